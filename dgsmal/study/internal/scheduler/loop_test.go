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

// scattered returns a study of 12 points, which no input sets apart.
func scattered(t *testing.T) Study {
	j := journaltest.New(t, journal.Settings{Budget: 12})
	return Study{
		Journal: j,
		Next: func(context.Context, int) ([][]float64, error) {
			return [][]float64{{float64((len(j.Evaluations) + 1) % 2), float64((len(j.Evaluations)+1)*7%13) / 100}}, nil
		},
		Settled: func(context.Context) (bool, error) { return false, nil },
	}
}

func TestAnOutageStopsAFunctionAndCostsNoBudget(t *testing.T) {
	s := scattered(t)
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
	if failures, _ := errors.AsType[Breakdown](RunFunction(t.Context(), s, brokenFrom(4))); len(failures) != 5 || fmt.Sprint(order) != "[1 2 3 4 5 6 7 8 3]" {
		t.Fatalf("stopped at %d failures after the calls %v", len(failures), order)
	}
	if err := RunFunction(t.Context(), s, brokenFrom(99)); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(order[9:]); got != "[9 4 5 6 7 8 10 11 12]" || len(s.Where((*journal.Evaluation).Succeeded)) != 12 {
		t.Errorf("then it ran %s", got)
	}
}

func TestAStreakAtBadPointsDoesNotStopAFunction(t *testing.T) {
	s, calls := scattered(t), 0
	for range 2 {
		err := RunFunction(t.Context(), s, func(x []float64) ([]float64, error) {
			if calls++; int(math.Round(100*x[1]))*2%13 > 3 {
				return nil, errors.New("diverged")
			}
			return x[:1], nil
		})
		if err != nil || len(s.Evaluations) != 12 || calls != 14 { // two of those are checks
			t.Errorf("%d calls made %d evaluations; %v", calls, len(s.Evaluations), err)
		}
	}
}
