package dgsmal_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
)

// follow runs Branin, and returns the points, the outputs and the answer.
func follow(t *testing.T, opts dgsmal.Options) (x [][]float64, y []float64, l *dgsmal.Learner) {
	t.Helper()
	branin := problem(t, "branin")
	opts.TestProblem = true
	l = must(dgsmal.NewLearner(branin.Inputs, opts))(t)
	for range opts.Budget {
		point := must(l.Ask(t.Context(), 1))(t)[0]
		x, y = append(x, point), append(y, branin.F(point))
		if err := l.Tell(point, y[len(y)-1]); err != nil {
			t.Fatal(err)
		}
	}
	return x, y, l
}

func TestPublishedKeepsTheFirstScaling(t *testing.T) {
	statistical(t)
	for init, first := range map[int]int{0: 5, 3: 3, 7: 7} {
		x, y, paper := follow(t, dgsmal.Options{Model: "paper", Acq: "dvr", Budget: 12, Init: init})
		same, _, published := follow(t, dgsmal.Options{Model: "published", Acq: "dvr", Budget: 12, Init: init})
		if !reflect.DeepEqual(x, same) {
			t.Fatal("the scaling changed the choice of points")
		}
		r := stat.StdDev(y[:first], nil) / stat.StdDev(y, nil)
		if math.Abs(r-1) < 0.02 {
			t.Fatalf("r = %v would show nothing", r)
		}
		want, got := must(paper.DGSMs(t.Context()))(t)[0], must(published.DGSMs(t.Context()))(t)[0]
		plain, stale := must(paper.Result(t.Context()))(t).Outputs[0], must(published.Result(t.Context()))(t).Outputs[0]
		for i, s := range stale.Inputs {
			wantNear(t, "raw", got.Raw[i]/want.Raw[i], r, 1e-6)
			wantNear(t, "absolute", got.Abs[i]/want.Abs[i], r, 1e-6)
			wantNear(t, "squared", got.Sq[i]/want.Sq[i], r*r, 1e-6)
			wantNear(t, "the result's raw", s.Raw.Value/want.Raw[i], r, 1e-6)
			wantNear(t, "the result's absolute, lower end", s.Abs.Lo/plain.Inputs[i].Abs.Lo, r, 1e-6)
			wantNear(t, "the result's squared, upper end", s.Sq.Hi/plain.Inputs[i].Sq.Hi, r*r, 1e-6)
			wantNear(t, "total index", s.SobolTotal.Value, plain.Inputs[i].SobolTotal.Value, 0)
		}
	}
}

func TestPublishedRestartsSobol(t *testing.T) {
	plain, _, _ := follow(t, dgsmal.Options{Model: "paper", Acq: "qr", Budget: 21})
	x, _, _ := follow(t, dgsmal.Options{Model: "published", Acq: "qr", Budget: 21})
	if !reflect.DeepEqual(x[:5], plain[:5]) || slices.Equal(x[5], plain[5]) || slices.Equal(x[5], x[0]) {
		t.Errorf("the first six points are %v, and without the restart %v", x[:6], plain[:6])
	}
	// A sequence's first 16 points have one in each sixteenth of every range.
	for i, in := range problem(t, "branin").Inputs {
		strata := map[int]bool{}
		for _, point := range x[5:] {
			strata[int(16*(point[i]-in.Lower)/(in.Upper-in.Lower))] = true
		}
		if len(strata) != 16 {
			t.Errorf("the new points fill %d sixteenths of %s", len(strata), in.Name)
		}
	}
}

func TestPublishedIsOnlyForTestProblems(t *testing.T) {
	opts := dgsmal.Options{Model: "published"}
	_, err := dgsmal.Run(t.Context(), cube(2), plane, opts)
	wantError(t, err, "only for test problems")
	x, y := table(10, 2, plane)
	_, err = dgsmal.Analyze(t.Context(), cube(2), x, y, opts)
	wantError(t, err, "only for test problems")
	if slices.Contains(dgsmal.Models(), "published") {
		t.Error("Models offers it")
	}
}
