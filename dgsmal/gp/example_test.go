package gp_test

import (
	"fmt"
	"log"
	"math"

	"example.com/gsa/dgsmal/gp"
)

// Eight values of sin 3x are enough to learn its slope, which is 3 cos 1.5 = 0.21 at x = 0.5.
func Example() {
	var x [][]float64
	var y []float64
	for i := range 8 {
		x = append(x, []float64{float64(i) / 7})
		y = append(y, math.Sin(3*x[i][0]))
	}
	g, err := gp.Fit(x, y, gp.FitOptions{})
	if err != nil {
		log.Fatal(err)
	}
	p := g.At([]float64{0.5})
	fmt.Printf("f = %.2f, slope = %.2f\n", p.Mean, p.SlopeMean[0])
	// Output: f = 1.00, slope = 0.21
}

// A second observation close to the first acts as a finite difference: it pins the slope down.
func ExamplePosterior_LookAhead() {
	kernel := gp.RBF{Lengthscales: []float64{0.2}, Variance: 1}
	g, err := gp.New(kernel, [][]float64{{0.5}}, []float64{0}, 0, 1e-6)
	if err != nil {
		log.Fatal(err)
	}
	for _, x := range []float64{0.51, 0.9} {
		now := g.At([]float64{x})
		next := now.LookAhead(now.Mean, 1e-6)
		fmt.Printf("at %.2f the slope's variance falls from %.2f to %.2f\n", x, now.SlopeVariance[0], next.SlopeVariance[0])
	}
	// Output:
	// at 0.51 the slope's variance falls from 24.94 to 0.05
	// at 0.90 the slope's variance falls from 23.17 to 23.13
}

func ExampleGP_Means() {
	x := [][]float64{{0, 0}, {1, 0}, {0, 1}, {1, 1}}
	y := []float64{0, 2, -1, 1} // 2 x₁ − x₂
	g, err := gp.New(gp.RBF{Lengthscales: []float64{20, 20}, Variance: 1000}, x, y, 0, 1e-8)
	if err != nil {
		log.Fatal(err)
	}
	var means gp.Matrix
	g.Means(&means, gp.Columns([][]float64{{0.2, 0.5}, {0.7, 0.1}}))
	fmt.Printf("f %.1f, slopes %.1f and %.1f\n", means.Row(0), means.Row(1), means.Row(2))
	// Output: f [-0.1 1.3], slopes [2.0 2.0] and [-1.0 -1.0]
}
