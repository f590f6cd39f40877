package dgsmal_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"example.com/gsa/dgsmal"
)

// The period of a pendulum depends on its length, a little on its swing, and not on its mass.
func Example() {
	inputs := dgsmal.Inputs{dgsmal.Uniform("length", 0.9, 1.1), dgsmal.Uniform("swing", 0, 0.8), dgsmal.Uniform("mass", 1, 5)}
	period := func(x []float64) float64 { return 2 * math.Pi * math.Sqrt(x[0]/9.81) * (1 + x[1]*x[1]/16) }
	result, err := dgsmal.Run(context.Background(), inputs, period, dgsmal.Options{Budget: 20})
	if err != nil {
		log.Fatal(err)
	}
	for _, input := range result.Outputs[0].Ranked() {
		fmt.Printf("%s: %s, %.1f of the variance\n", input.Name, input.Role, input.SobolTotal.Value)
	}
	// Output:
	// length: matters, 0.9 of the variance
	// swing: matters, 0.1 of the variance
	// mass: negligible, 0.0 of the variance
}

// A Learner hands out runs in batches, here of four, to be computed anywhere.
func ExampleLearner() {
	ctx := context.Background()
	learner, err := dgsmal.NewLearner(dgsmal.Inputs{dgsmal.Normal("a", 0, 1), dgsmal.Triangular("b", 0, 1, 0.5)}, dgsmal.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for range 4 {
		points, err := learner.Ask(ctx, 4)
		if err != nil {
			log.Fatal(err)
		}
		for _, x := range points {
			if err := learner.Tell(x, 3*x[0]-2*x[1]); err != nil {
				log.Fatal(err)
			}
		}
	}
	result, err := learner.Result(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, input := range result.Outputs[0].Inputs {
		fmt.Printf("%s: mean slope %.1f\n", input.Name, input.Raw.Value)
	}
	// Output:
	// a: mean slope 3.0
	// b: mean slope -2.0
}

func ExampleAnalyze() {
	var x, y [][]float64
	for _, width := range []float64{1, 1.3, 1.7, 2} {
		for _, height := range []float64{0, 1, 2, 3} {
			x, y = append(x, []float64{width, height}), append(y, []float64{width * height})
		}
	}
	inputs := dgsmal.Inputs{dgsmal.Uniform("width", 1, 2), dgsmal.Uniform("height", 0, 3)}
	result, err := dgsmal.Analyze(context.Background(), inputs, x, y, dgsmal.Options{Outputs: []string{"area"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, input := range result.Outputs[0].Inputs {
		fmt.Printf("%s: squared DGSM %.1f\n", input.Name, input.Sq.Value)
	}
	// Output:
	// width: squared DGSM 3.0
	// height: squared DGSM 2.3
}
