package measure

import "example.com/gsa/dgsmal/internal/vec"

// Recoding lets functions of one set of marginals be measured under another.
type Recoding struct {
	Old, New []Marginal
	Places   []int     // of each new input among the old
	Held     []float64 // the u of each old input that the new ones leave out
	// Convert takes a new input's value to the old one's, which differs for a choice with other levels.
	Convert func(input int, x float64) float64
}

// Posterior returns the functions in the new inputs' coordinates.
func (r Recoding) Posterior(old Posterior) Posterior { return recodedPosterior{old, r} }

type recodedPosterior struct {
	Posterior
	recoding Recoding
}

func (p recodedPosterior) Draw(batch int) Functions {
	return &recoded{Functions: p.Posterior.Draw(batch), Recoding: p.recoding}
}

func (p recodedPosterior) Typical() Functions {
	return &recoded{Functions: p.Posterior.Typical(), Recoding: p.recoding}
}

type recoded struct {
	Functions
	Recoding
	nodes, stretches vec.Matrix // the old u, and its slope in the new
}

func (f *recoded) place(input int, to []float64) []float64 {
	from, old, row := f.New[input], f.Old[f.Places[input]], f.nodes.Row(f.Places[input])
	for k, u := range to {
		// The model knows a logarithmic input only above 0. This is far outside its runs in any case.
		if row[k] = old.Unit(f.Convert(input, from.Value(u))); !(row[k] > -10) {
			row[k] = -10
		}
		f.stretches.Row(input)[k] = old.UnitSlope(row[k]) / from.UnitSlope(u)
	}
	return row
}

func (f *recoded) Start(nodes vec.Matrix) {
	f.nodes.Resize(len(f.Old), nodes.Cols)
	f.stretches.Resize(len(f.New), nodes.Cols)
	for i, u := range f.Held {
		for k := range nodes.Cols {
			f.nodes.Row(i)[k] = u
		}
	}
	for input := range f.New {
		f.place(input, nodes.Row(input))
	}
	f.Functions.Start(f.nodes)
}

func (f *recoded) Move(input int, to []float64) {
	f.Functions.Move(f.Places[input], f.place(input, to))
}

func (f *recoded) Ignores(input int) bool { return f.Functions.Ignores(f.Places[input]) }

func (f *recoded) Slopes(dst vec.Matrix, input int) {
	f.Functions.Slopes(dst, f.Places[input])
	for s := range dst.Rows {
		vec.Mul(dst.Row(s), dst.Row(s), f.stretches.Row(input))
	}
}
