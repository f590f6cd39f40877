package table

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestNamesStayTextAndReadBack(t *testing.T) {
	for _, name := range []string{
		"=1+1", "+x", "-x", "@SUM(A1)", "'=x", "007", "1e3", "1-2", "MAR1", "TRUE", "NaN", "#x", "% open", "x'", "'x",
		`5" pipe`, "a;b", "a, b", "débit µ", "wall size", "total", "date", "sep=;", "m",
	} {
		var out strings.Builder
		if err := Write(&out, []string{name, "y"}, [][]float64{{0.1, 2}, {0.3, math.NaN()}}); err != nil {
			t.Fatal(err)
		}
		records, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
		if err != nil || strings.ContainsAny(records[0][0][:1], "=+-@01") {
			t.Errorf("%q is written as %q, %v", name, out.String(), err)
		}
		runs, err := parseRuns(textFile(out.String()), nil, Options{Inputs: uniform(name)})
		if err != nil || show(runs) != "["+name+"] [y] [[0.1] [0.3]] [[2] [NaN]]" {
			t.Errorf("%q reads back as %v, %v", name, runs, err)
		}
	}
}

func TestNumbersReadBackExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	draw := func() float64 {
		if rng.IntN(2) == 0 {
			return float64(rng.IntN(20000)) / 1000 // looks like thousands
		}
		return rng.NormFloat64() * math.Pow(10, float64(rng.IntN(600)-300))
	}
	for range 200 {
		values := make([][]float64, 1+rng.IntN(5))
		for i := range values {
			values[i] = []float64{draw(), draw(), math.Mod(draw(), 1e150)}
		}
		var out strings.Builder
		if err := Write(&out, []string{"a", "b", "y"}, values); err != nil {
			t.Fatal(err)
		}
		runs, err := parseRuns(textFile(out.String()), nil, Options{Inputs: ab})
		if err != nil || len(runs.X) != len(values) {
			t.Fatalf("%v, %v", runs, err)
		}
		for i, want := range values {
			if got := append(runs.X[i], runs.Y[i]...); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
}
