package tell

import (
	"cmp"
	"math"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// hasOwnIDs reports whether the rows are old runs that number themselves. One of
// them may lie near the point with its id by chance, but not most.
func (t *teller) hasOwnIDs(rows []Row) bool {
	votes := 0
	for _, row := range rows {
		if e := t.Numbered(row.ID); e != nil && len(row.X) == len(t.Inputs) && runvalues.AnyPresent(row.X) {
			if votes++; t.resembles(e.X, row.X) {
				votes -= 2
			}
		}
	}
	return votes > 0
}

// repeatsDiffer reports whether two rows have the same inputs and other outputs.
func repeatsDiffer(rows []Row) bool {
	outputs := map[uint64][]float64{}
	for _, row := range rows {
		if runvalues.Complete(row.X) && runvalues.AnyPresent(row.Y) {
			point := runvalues.Key(row.X)
			for i, v := range outputs[point] {
				if i < len(row.Y) && runvalues.Present(v) && runvalues.Present(row.Y[i]) && !runvalues.Same(v, row.Y[i]) {
					return true
				}
			}
			outputs[point] = row.Y
		}
	}
	return false
}

func (t *teller) storedRows() (rows []Row) {
	for _, e := range t.Evaluations {
		rows = append(rows, Row{X: e.X, Y: e.Y})
	}
	return rows
}

// isAbout reports whether a row with the outputs y is about the evaluation whose id it has.
func (t *teller) isAbout(row Row, y []float64, e *journal.Evaluation) bool {
	complete, near := runvalues.Complete(row.X), !t.foreign && t.resembles(e.X, row.X)
	switch {
	case t.samePoint(e.X, row.X):
		return true
	case complete && !near && slices.ContainsFunc(t.Evaluations, func(other *journal.Evaluation) bool { return t.samePoint(other.X, row.X) }):
		return false
	case row.Replace && e.Stage == journal.Finished:
		return true
	}
	return near && (e.Stage == journal.Asked || row.Replace || !complete)
}

// resembles reports whether told may be x as it was really set: every input came
// near, or some input was set exactly.
func (t *teller) resembles(x, told []float64) bool {
	near := true
	for i, v := range told {
		in := t.Inputs[i]
		if in.Fixed() || !runvalues.Present(v) {
			continue
		}
		if in.Dist == dgsmal.DistChoice || in.Dist == dgsmal.DistInteger && v == x[i] { // many runs share a level
			near = near && v == x[i]
			continue
		}
		lower, upper := deck.Reach(in)
		distance := math.Abs(v-x[i]) / (upper - lower)
		if in.Dist == dgsmal.DistLogUniform || in.Dist == dgsmal.DistLogNormal {
			distance = min(distance, math.Abs(math.Log(max(v, 0)/x[i])/math.Log(upper/lower)))
		}
		if distance < 1e-6 && x[i] > lower && x[i] < upper { // many runs share a bound
			return true
		}
		near = near && distance <= 0.1
	}
	return near
}

// samePoint reports whether told is x as a program might print it: to six
// digits, provided that those resolve the input's spread. NaN matches anything.
func (t *teller) samePoint(x, told []float64) bool {
	for i, v := range told {
		in := t.Inputs[i]
		tolerance := 1e-5 * math.Abs(x[i])
		if spread := cmp.Or(in.SD, in.Scale, in.Upper-in.Lower); spread > 0 && in.Dist != dgsmal.DistLogNormal {
			tolerance = min(tolerance, 1e-3*spread)
		}
		if math.Abs(v-x[i]) > tolerance {
			return false
		}
	}
	return true
}
