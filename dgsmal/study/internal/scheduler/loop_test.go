package scheduler

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/journal/journaltest"
)

func TestAnOutageStopsAFunctionAndCostsNoBudget(t *testing.T) {
	j := journaltest.New(t, journal.Settings{Budget: 12})
	s := Study{
		Journal: j,
		Next: func(context.Context, int) ([][]float64, error) {
			return [][]float64{{float64((len(j.Evaluations) + 1) % 2), float64((len(j.Evaluations)+1)*7%13) / 100}}, nil
		},
		Settled: func(context.Context) (bool, error) { return false, nil },
	}
	var order []int
	brokenFrom := func(first int) func([]float64) ([]float64, error) {
		return func(x []float64) ([]float64, error) {
			// Twice 7 is 1, modulo 13, which gives back the id.
			if order = append(order, int(math.Round(100*x[1]))*2%13); len(order) >= first {
				return nil, errors.New("no licence")
			}
			return x[:1], nil
		}
	}
	if failures, _ := errors.AsType[Breakdown](RunFunction(t.Context(), s, brokenFrom(4))); len(failures) != 5 || len(order) != 8 {
		t.Fatalf("stopped at %d failures in %d runs, want 5 in 8", len(failures), len(order))
	}
	if err := RunFunction(t.Context(), s, brokenFrom(99)); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(order[8:]); got != "[9 4 5 6 7 8 10 11 12]" || len(j.Where((*journal.Evaluation).Succeeded)) != 12 {
		t.Errorf("then it ran %s", got)
	}
}
