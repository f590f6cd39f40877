package problems

import (
	"example.com/gsa/dgsmal"
)

// This is the paper's variant of Morris's function, not the textbook one: a
// term is strong when its lowest index is small, rather than all of them. It is
// linear in each of 20 warped inputs w_i in [−1, 1].

const morrisDim = 20

func morris() Problem {
	inputs := cube(morrisDim, 0, 1)
	return Problem{
		Name:    "morris",
		Summary: "the paper's variant of Morris's function: 20 inputs with strong interactions",
		Inputs:  inputs,
		F: func(x []float64) float64 {
			var slopes [morrisDim]float64
			return morrisPolynomial(slopes[:], x)
		},
		Truth: cached(func() dgsmal.DGSM {
			// ∂f/∂w_i does not depend on x_i, so each mean is a product of two.
			// That of the warp's slope is exact, which spares the steep ones
			// from being sampled. Every warp rises by 2.
			truth := integrate(inputs, func(slopes, x []float64) { morrisPolynomial(slopes, x) })
			for i := range inputs {
				meanSquare := 4.0
				if morrisCurved(i) {
					meanSquare = square(0.22) / 3 * (1/0.001 - 1/1.331)
				}
				truth.Raw[i] *= 2
				truth.Abs[i] *= 2
				truth.Sq[i] *= meanSquare
			}
			return truth
		}),
	}
}

func morrisCurved(i int) bool { return i == 2 || i == 4 || i == 6 }

// morrisPolynomial returns f(x) and stores its slopes along the warped inputs.
func morrisPolynomial(slopes, x []float64) (y float64) {
	var w [morrisDim]float64
	for i := range w {
		w[i] = 2*x[i] - 1
		if morrisCurved(i) {
			w[i] = 2.2*x[i]/(x[i]+0.1) - 1
		}
		slopes[i] = 20
		if i >= 10 {
			slopes[i] = alternating(i + 1)
		}
		y += slopes[i] * w[i]
	}
	y += morrisPairs(slopes, &w) + morrisTriples(slopes, &w)
	slopes[0] += 5 * w[1] * w[2] * w[3]
	slopes[1] += 5 * w[0] * w[2] * w[3]
	slopes[2] += 5 * w[0] * w[1] * w[3]
	slopes[3] += 5 * w[0] * w[1] * w[2]
	return y + 5*w[0]*w[1]*w[2]*w[3]
}

// morrisPairs returns the terms in w_i w_j, i < j, and adds their slopes.
func morrisPairs(slopes []float64, w *[morrisDim]float64) (y float64) {
	for i := range w {
		var partners float64
		for j := i + 1; j < morrisDim; j++ {
			weight := -15.0
			if i >= 6 {
				weight = alternating(i + j)
			}
			partners += weight * w[j]
			slopes[j] += weight * w[i]
		}
		slopes[i] += partners
		y += partners * w[i]
	}
	return y
}

// morrisTriples returns the terms −10 w_i w_j w_k, i < j < k, with i among the
// first five, and adds their slopes.
func morrisTriples(slopes []float64, w *[morrisDim]float64) (y float64) {
	for i := range 5 {
		var sum, pairs float64 // of the inputs after i
		for _, later := range w[i+1:] {
			pairs += sum * later
			sum += later
		}
		for j := i + 1; j < morrisDim; j++ {
			slopes[j] -= 10 * w[i] * (sum - w[j])
		}
		slopes[i] -= 10 * pairs
		y -= 10 * w[i] * pairs
	}
	return y
}

// alternating is (−1)ⁿ.
func alternating(n int) float64 { return float64(1 - 2*(n&1)) }
