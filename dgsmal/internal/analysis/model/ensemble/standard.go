package ensemble

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

// standard maps an input's u to a v of about mean 0 and variance 1, which is what ridges see.
// A choice has one for each level, that says whether it is the one taken.
type standard struct {
	input          int
	centre, spread float64
	level          float64 // its u, or −1
}

// standards has one for each input, in their order, and then those for the choices' other levels.
func (d *Data) standards() []standard {
	var all, more []standard
	for i, m := range d.Marginals {
		switch n := float64(m.Levels()); {
		case m.NominalLevels() > 0:
			for level := range m.Levels() {
				more = append(more, standard{i, 1 / n, math.Sqrt(n-1) / n, float64(level) / (n - 1)})
			}
			all, more = append(all, more[len(more)-1]), more[:len(more)-1]
		case n > 0:
			all = append(all, standard{i, 0.5, math.Sqrt((n + 1) / (12 * (n - 1))), -1})
		default:
			all = append(all, standard{i, m.Quantile(0.5), m.Spread() / (1.6 * sqrt3), -1})
		}
	}
	return append(all, more...)
}

func (s standard) applyAll(dst, u []float64) {
	for k := range dst {
		value := u[k]
		if s.level >= 0 {
			if value = 0; math.Abs(u[k]-s.level) < 1e-6 {
				value = 1
			}
		}
		dst[k] = (value - s.centre) / s.spread
	}
}

// standardised returns the v of points that stand in columns.
func standardised(standards []standard, u vec.Matrix) vec.Matrix {
	v := vec.NewMatrix(len(standards), u.Cols)
	for row, s := range standards {
		s.applyAll(v.Row(row), u.Row(s.input))
	}
	return v
}
