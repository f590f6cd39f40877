package ensemble

import (
	"maps"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
)

// plateaus says whether the output is clipped at its least and at its greatest value.
type plateaus struct{ Floor, Ceiling bool }

func (p plateaus) hold(y float64) bool { return p.Floor && y == 0 || p.Ceiling && y == 1 }

// fewValues is the most that an output can take and still show no shape between them.
const fewValues = 5

// plateaus finds the ends at which runs tie. Runs that share an input's value
// may tie for that reason alone, so two of them must differ in every continuous input.
func (d *Data) plateaus() plateaus {
	at := func(level float64) bool {
		var tied [][]float64
		for p, u := range d.X {
			if d.Y[p] == level {
				tied = append(tied, u)
			}
		}
		tied = slices.DeleteFunc(tied, d.onBound)
		for p, u := range tied {
			for _, other := range tied[:p] {
				if !d.shareValue(u, other) {
					return true
				}
			}
		}
		return false
	}
	// The ends of a staircase are steps like the others. As plateaus, they would say only on which side of the middle a run lies.
	if values := d.roundedValues(plateaus{}); 2 < len(values) && len(values) <= fewValues {
		return plateaus{}
	}
	return plateaus{at(0), at(1)}
}

func (d *Data) onBound(u []float64) bool {
	for i, m := range d.Marginals {
		if m.Levels() == 0 && (u[i] == 0 || u[i] == 1) {
			return true
		}
	}
	return false
}

// shareValue is also true if no input is continuous: ties are then no surprise.
func (d *Data) shareValue(a, b []float64) bool {
	continuous := false
	for i, m := range d.Marginals {
		if m.Levels() == 0 {
			if continuous = true; a[i] == b[i] {
				return true
			}
		}
	}
	return !continuous
}

// roundedValues returns the output's different values, in order, if they are counts or have few digits, and otherwise nil. The
// sign is that several values tie by chance: between replicates, or between runs that have no continuous value in common.
func (d *Data) roundedValues(flat plateaus) []float64 {
	runs := map[float64][][]float64{}
	for p, y := range d.Y {
		runs[y] = append(runs[y], d.X[p])
	}
	discrete := !slices.ContainsFunc(d.Marginals, func(m law.Marginal) bool { return m.Levels() == 0 })
	ties := 0
	for y, x := range runs {
		if !flat.hold(y) && slices.ContainsFunc(x[1:], func(u []float64) bool { return discrete || slices.Equal(u, x[0]) || !d.shareValue(u, x[0]) }) {
			ties++
		}
	}
	if ties < min(3, len(runs)) {
		return nil
	}
	return slices.Sorted(maps.Keys(runs))
}

// A cell is the outputs that may have been rounded to one value.
type cell struct{ from, to float64 }

// cellOf returns that of y, one of the values.
func cellOf(y float64, values []float64) cell {
	k, _ := slices.BinarySearch(values, y)
	half := 1.0
	for _, other := range values[max(k-1, 0):min(k+2, len(values))] {
		if other != y {
			half = min(half, math.Abs(other-y)/2)
		}
	}
	return cell{max(y-half, 0), min(y+half, 1)}
}
