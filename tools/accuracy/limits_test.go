package main

import (
	"math"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/population"
)

// The true chance is checked on other points, and the rival must find it on a smooth simulator.
func TestALimitAndItsRival(t *testing.T) {
	if testing.Short() {
		t.Skip("integrates a simulator")
	}
	records, err := cache(t.TempDir()).chances(t.Context(), 1, []string{rival})
	if err != nil {
		t.Fatal(err)
	}
	s, r := population.New(1), records[0]
	var y []float64
	for _, x := range s.Draw(100_000) {
		y = append(y, s.F(x))
	}
	if share := population.Share(y, r.Limit); math.Abs(share-r.Truth) > 0.001 || math.Abs(r.Truth-limitChance) > 1e-4 || r.relativeError() > 0.2 {
		t.Errorf("%g of random points pass, and the record is %+v", share, r)
	}
}

func TestTheTableOfChances(t *testing.T) {
	made := func(value, hi, seconds float64) chanceRecord {
		return chanceRecord{limitCase{Truth: 0.01}, population.Everyday, dgsmal.Estimate{Value: value, Lo: 0.005, Hi: hi}, false, seconds}
	}
	var text strings.Builder
	printChances(markdown{&text}, []string{aimed, unaimed, rival}, [][]chanceRecord{
		{made(0.011, 0.02, 3), made(0.02, 0.03, 2), made(0.012, 0, 0)},
		{made(0.006, 0.007, 3), made(0.02, 0.03, 2), made(0.002, 0, 0)},
	})
	const want = "| all | aimed | 2 | 0.250 ± 0.150 | 0.100 | 0.200 ± 0.139 | 0.500 ± 0.000 | 0.500 ± 0.000 | 50% | 0.200 | 0% | 1.500 ± 0.000 |"
	if !strings.Contains(text.String(), want) {
		t.Errorf("no %q in\n%s", want, &text)
	}
}
