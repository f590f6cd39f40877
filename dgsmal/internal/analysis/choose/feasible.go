package choose

import (
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/law"
)

// Feasible is an acquisition for a search of the whole cube, when runs cannot be just anywhere. For discrete
// and correlated inputs it takes the search's coordinate as a probability, and has no gradient there.
type Feasible struct {
	Score acq.Acquisition
	Law   law.Law
}

func (f Feasible) held(i int) bool { return f.Law.Marginals[i].Levels() > 0 || f.Law.Copula.Joins(i) }

// Needed reports whether any input is discrete or correlated.
func (f Feasible) Needed() bool {
	return f.Law.Copula != nil || slices.ContainsFunc(f.Law.Marginals, func(m law.Marginal) bool { return m.Levels() > 0 })
}

// Point returns the run that a point of the search stands for.
func (f Feasible) Point(x []float64) []float64 {
	u := slices.Clone(x)
	for i, p := range u {
		u[i] = min(max(p, 0.001), 0.999)
	}
	u = f.Law.Place(u)
	for i := range u {
		if u[i] = min(max(u[i], 0), 1); !f.held(i) {
			u[i] = x[i]
		}
	}
	return u
}

// Polish tries other values for each input that has no gradient, and returns the best run.
func (f Feasible) Polish(x []float64) []float64 {
	const most = 12
	for i, m := range f.Law.Marginals {
		if !f.held(i) {
			continue
		}
		count := most
		if m.Unordered() || m.Levels() > 0 && m.Levels() < most {
			count = m.Levels()
		}
		candidates := [][]float64{x}
		for k := range count {
			candidates = append(candidates, slices.Clone(x))
			candidates[k+1][i] = (float64(k) + 0.5) / float64(count)
		}
		values := make([]float64, len(candidates))
		f.Values(values, candidates)
		x = candidates[max(slices.Index(values, slices.Max(values)), 0)]
	}
	return f.Point(x)
}

// Value implements [acq.Acquisition].
func (f Feasible) Value(grad, x []float64) float64 {
	value := f.Score.Value(grad, f.Point(x))
	for i := range grad {
		if f.held(i) {
			grad[i] = 0
		}
	}
	return value
}

// Values implements [acq.Acquisition].
func (f Feasible) Values(dst []float64, points [][]float64) {
	runs := make([][]float64, len(points))
	for k, x := range points {
		runs[k] = f.Point(x)
	}
	f.Score.Values(dst, runs)
}

// Clone implements [acq.Acquisition].
func (f Feasible) Clone() acq.Acquisition { return Feasible{f.Score.Clone(), f.Law} }
