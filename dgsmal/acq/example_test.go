package acq_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/gp"
)

// process has seen one value, at x = 0.
func process() *gp.GP {
	g, err := gp.New(gp.RBF{Lengthscales: []float64{0.4}, Variance: 1}, [][]float64{{0}}, []float64{1}, 0, 1e-6)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

// To learn f, go far from the data. To learn its slope, stay beside it.
func Example() {
	g := process()
	data, _ := g.Data()
	for _, name := range []string{"fig", "dig"} {
		info, err := acq.Lookup(name)
		if err != nil {
			log.Fatal(err)
		}
		a := info.Build(g, acq.Settings{Noise: 1e-9})
		x, _, err := acq.Maximize(context.Background(), a, g.Dim(), data, rand.New(rand.NewPCG(1, 0)), acq.Search{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s chooses %.2f\n", name, x)
	}
	// Output:
	// fig chooses [1.00]
	// dig chooses [0.02]
}

// An acquisition of one's own: the variance reduction, weighted towards steep slopes.
func ExampleLocal() {
	steep := acq.Local(func(mean, _, drop float64) (value, dMean, dVariance, dDrop float64) {
		return mean * mean * drop, 2 * mean * drop, 0, mean * mean
	})
	a := steep(process(), acq.Settings{})
	grad := make([]float64, 1)
	value := a.Value(grad, []float64{0.4})
	fmt.Printf("value %.2f, gradient %.1f\n", value, grad)
	// Output: value 3.08, gradient [-24.3]
}

// The exact information gain about the squared slope, averaged over three nodes.
func ExampleReduction() {
	build := acq.Global(acq.Reduction(entropy.Sq))
	a := build(process(), acq.Settings{Nodes: [][]float64{{0.25}, {0.5}, {0.75}}})
	values := make([]float64, 2)
	a.Values(values, [][]float64{{0.1}, {0.9}})
	fmt.Printf("%.2f\n", values)
	// Output: [0.25 0.29]
}
