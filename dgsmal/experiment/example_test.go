package experiment_test

import (
	"context"
	"fmt"
	"log"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
)

// An acquisition of your own runs under a name, beside the built-in ones.
func ExampleGrid_Run() {
	branin, err := problems.Lookup("branin")
	if err != nil {
		log.Fatal(err)
	}
	grid := experiment.Grid{
		Problems: []problems.Problem{branin},
		Acqs:     []string{"qr", "mine"},
		Custom:   map[string]acq.Builder{"mine": acq.Local(acq.Reduction(entropy.AbsVariance))},
		Model:    "paper",
		Budget:   25,
		Seeds:    3,
	}
	results, err := grid.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range results {
		curve := s.Curves[experiment.RMSESq]
		first, last := curve[0], curve[len(curve)-1]
		fmt.Printf("%s: %d steps, error halved: %v\n", s.Acq, len(curve), last.Mean < first.Mean/2)
	}
	// Output:
	// qr: 21 steps, error halved: true
	// mine: 21 steps, error halved: true
}

// The seeds differ far more than the methods do, yet pairing shows the gain.
func ExampleDifference() {
	mine := []float64{0.21, 0.52, 0.33, 0.74}
	baseline := []float64{0.25, 0.55, 0.38, 0.78}
	fmt.Println(experiment.Mean(mine), "against", experiment.Mean(baseline))
	fmt.Println("difference:", experiment.Difference(mine, baseline))
	// Output:
	// 0.45 ± 0.23 against 0.49 ± 0.23
	// difference: -0.04 ± 0.0082
}

func ExampleNDCG() {
	truth := []float64{30, 20, 10}
	fmt.Printf("right order %.2f, reversed %.2f\n",
		experiment.NDCG([]float64{9, 2, 1}, truth), experiment.NDCG([]float64{1, 2, 9}, truth))
	// Output: right order 1.00, reversed 0.79
}
