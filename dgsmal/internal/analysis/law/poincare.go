package law

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"
)

const poincareCells = 800

// poincareConstant returns the least C with Var g ≤ C·E[g′²] under a density p
// on [lower, upper]: 1/λ₁, the first non-zero eigenvalue of (p g′)′ = −λ p g
// with g′ = 0 at both ends, by finite volumes. Only ratios of p appear, so the
// density needs no normalising and may be tiny.
func poincareConstant(lower, upper float64, logDensity func(float64) float64) float64 {
	const cells = poincareCells
	h := (upper - lower) / cells
	diagonal, beside := make([]float64, cells), make([]float64, cells-1)
	for j := range beside {
		wall := lower + float64(j+1)*h
		left := math.Exp(logDensity(wall) - logDensity(wall-h/2))
		right := math.Exp(logDensity(wall) - logDensity(wall+h/2))
		diagonal[j] += left
		diagonal[j+1] += right
		beside[j] = -math.Sqrt(left * right)
	}
	gonum.Implementation{}.Dsterf(cells, diagonal, beside)
	return h * h / diagonal[1]
}
