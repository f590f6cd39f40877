package vec

import (
	"math"
	"math/rand/v2"
	"testing"
)

// rowOperands are random arguments for any routine over rows.
type rowOperands struct {
	a, b    Matrix
	y, u, v []float64 // y has an element for each column; u and v have one for each row
}

func TestRowRoutinesOfEveryShape(t *testing.T) {
	type operands = *rowOperands
	type shape int
	const (
		perColumn shape = iota // terms are summed over the rows
		perRow
		whole
	)
	routines := []struct {
		name  string
		shape shape
		adds  bool
		run   func(dst *Matrix, o operands)
		term  func(o operands, i, j int, a float64) float64
	}{
		{"SquaredDistances", perColumn, false, func(d *Matrix, o operands) { SquaredDistances(d.Data, &o.a, o.u, o.v) },
			func(o operands, i, _ int, a float64) float64 { return o.v[i] * (a - o.u[i]) * (a - o.u[i]) }},
		{"ColumnDots", perColumn, false, func(d *Matrix, o operands) { ColumnDots(d.Data, &o.a, &o.b) },
			func(o operands, i, j int, a float64) float64 { return a * o.b.Row(i)[j] }},
		{"Polynomials", perColumn, false, func(d *Matrix, o operands) { Polynomials(d.Data, &o.a, o.y) },
			func(o operands, i, j int, a float64) float64 { return a * math.Pow(o.y[j], float64(o.a.Rows-1-i)) }},
		{"RowNorms", perRow, false, func(d *Matrix, o operands) { RowNorms(d.Data, &o.a) },
			func(_ operands, _, _ int, a float64) float64 { return a * a }},
		{"MulDiffRows", whole, false, func(d *Matrix, o operands) { MulDiffRows(d, o.y, &o.a, o.u, o.v) },
			func(o operands, i, j int, a float64) float64 { return o.v[i] * (a - o.u[i]) * o.y[j] }},
		{"AddMulDiffRows", whole, true, func(d *Matrix, o operands) { AddMulDiffRows(d, o.y, &o.a, o.u, o.v) },
			func(o operands, i, j int, a float64) float64 { return o.v[i] * (a - o.u[i]) * o.y[j] }},
		{"CombineRows", whole, false, func(d *Matrix, o operands) { CombineRows(d, o.u, &o.a, o.v, o.y) },
			func(o operands, i, j int, a float64) float64 { return o.u[i]*a + o.v[i]*o.y[j] }},
	}
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		random := func(rows, cols int) Matrix { return newFenced(rng, rows, cols, rng.IntN(4)).Matrix }
		for _, routine := range routines {
			for _, n := range widths() {
				for m := range 12 {
					o := &rowOperands{random(m, n), random(m, n), random(1, n).Row(0), random(1, m).Row(0), random(1, m).Row(0)}
					size := [...][2]int{perColumn: {1, n}, perRow: {1, m}, whole: {m, n}}[routine.shape]
					got, want := newFenced(rng, size[0], size[1], m%4), NewMatrix(size[0], size[1])
					for i := range m {
						if routine.adds {
							copy(want.Row(i), got.Row(i))
						}
						for j, a := range o.a.Row(i) {
							want.Data[[...]int{perColumn: j, perRow: i, whole: i*n + j}[routine.shape]] += routine.term(o, i, j, a)
						}
					}
					routine.run(&got.Matrix, o)
					checkEqual(t, routine.name, got.Matrix, want)
					got.checkFence(t)
				}
			}
		}
	})
}
