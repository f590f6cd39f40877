package dgsmal_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

// dig stays beside the runs that it has. A pair can afford a new place, since it brings its own neighbour.
func TestPairsGoToNewPlacesTogether(t *testing.T) {
	inputs := dgsmal.Inputs{dgsmal.Uniform("x", 0, 1)}
	for _, together := range []int{1, 2} {
		learner, err := dgsmal.NewLearner(inputs, dgsmal.Options{Model: "paper", Acq: "dig-pairs", Init: 6})
		if err != nil {
			t.Fatal(err)
		}
		tell := func(x []float64) {
			if err := learner.Tell(x, math.Sin(40*x[0])); err != nil {
				t.Fatal(err)
			}
		}
		for _, x := range []float64{0, 0.03, 0.06, 0.09, 0.12, 0.15} {
			tell([]float64{x})
		}
		var pair []float64
		for len(pair) < 2 {
			points, err := learner.Ask(t.Context(), together)
			if err != nil {
				t.Fatal(err)
			}
			for _, x := range points {
				tell(x)
				pair = append(pair, x[0])
			}
		}
		if slices.Min(pair) < 0.17 || math.Abs(pair[0]-pair[1]) > 0.01 {
			t.Errorf("asked for %d at a time, the pair is %v", together, pair)
		}
	}
}

func TestPairsServeTheDefaultModelWithFailuresAndChoices(t *testing.T) {
	if testing.Short() {
		t.Skip("takes over a second")
	}
	inputs := dgsmal.Inputs{dgsmal.Uniform("x", 0.1, 1), dgsmal.Choice("kind", "a", "b"), dgsmal.Uniform("z", 0, 1)}
	f := func(x []float64) float64 { return 1/x[0] + x[1] + math.Sqrt(0.8-x[2]) }
	for _, name := range []string{"dig-pairs", "dig-joint"} {
		model, err := dgsmal.RunModel(t.Context(), inputs, f, dgsmal.Options{Acq: name, Init: 11, Budget: 14})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		x, _ := model.Runs()
		for k, point := range x {
			repeats := slices.ContainsFunc(x[:k], func(earlier []float64) bool { return floats.Equal(earlier, point) })
			if repeats || point[1] != math.Round(point[1]) {
				t.Errorf("%s: run %d is at %v", name, k+1, point)
			}
		}
		if model.Result().Failed == 0 {
			t.Errorf("%s: no run failed", name)
		}
	}
}
