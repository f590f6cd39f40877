package draw

import (
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// Recode returns functions of one space's coordinates in those of another, which has the same inputs with other
// distributions. Whatever is asked of them is then a what-if.
func Recode(p Posterior, from, to law.Space) Posterior {
	return recodedPosterior{p, recoding{from, to, to.Places(from)}}
}

type recoding struct {
	from, to law.Space
	places   []int // of each new input among the old
}

type recodedPosterior struct {
	Posterior
	recoding recoding
}

func (p recodedPosterior) Draw(batch int) Functions {
	return &recoded{Functions: p.Posterior.Draw(batch), recoding: p.recoding}
}

func (p recodedPosterior) Typical() Functions {
	return &recoded{Functions: p.Posterior.Typical(), recoding: p.recoding}
}

type recoded struct {
	Functions
	recoding
	nodes, stretches vec.Matrix // the old u, and its slope in the new
}

func (f *recoded) place(input int, to []float64) []float64 {
	now, old, row := f.to.Marginals[input], f.from.Marginals[f.places[input]], f.nodes.Row(f.places[input])
	for k, u := range to {
		// The model knows a logarithmic input only above 0. This is far outside its runs in any case.
		if row[k] = old.Unit(f.to.Translate(f.to.Free[input], now.Value(u), f.from)); !(row[k] > -10) {
			row[k] = -10
		}
		f.stretches.Row(input)[k] = old.UnitSlope(row[k]) / now.UnitSlope(u)
	}
	return row
}

func (f *recoded) Start(nodes vec.Matrix) {
	f.nodes.Resize(len(f.from.Free), nodes.Cols)
	f.stretches.Resize(len(f.places), nodes.Cols)
	for j, i := range f.from.Free {
		if slices.Contains(f.places, j) {
			continue
		}
		held := max(f.from.Marginals[j].Unit(f.to.Translate(i, f.to.Inputs[i].Value, f.from)), -10)
		for k := range nodes.Cols {
			f.nodes.Row(j)[k] = held
		}
	}
	for input := range f.places {
		f.place(input, nodes.Row(input))
	}
	f.Functions.Start(f.nodes)
}

func (f *recoded) Move(input int, to []float64) {
	f.Functions.Move(f.places[input], f.place(input, to))
}

func (f *recoded) Ignores(input int) bool { return f.Functions.Ignores(f.places[input]) }

func (f *recoded) Slopes(dst vec.Matrix, input int) {
	f.Functions.Slopes(dst, f.places[input])
	for s := range dst.Rows {
		vec.Mul(dst.Row(s), dst.Row(s), f.stretches.Row(input))
	}
}
