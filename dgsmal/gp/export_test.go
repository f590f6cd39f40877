package gp

// Loss returns what Fit minimises, for values that are already standardised.
func Loss(x [][]float64, y []float64, opts FitOptions) func(grad, params []float64) float64 {
	return newEvidence(x, y, opts).loss
}
