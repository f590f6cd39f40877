package dgsmal

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/law"
)

// Surface is an output, or a step of a series, over a grid of one or two inputs.
type Surface struct {
	Output string
	Inputs Inputs      // the one or two that vary
	Axes   [][]float64 // their values
	// Values[a][b] is at Axes[0][a] and Axes[1][b]. With one input, b is only 0.
	Values [][]Estimate
	// At is the point that a slice goes through. It is nil for an effect.
	At []float64
	// Held says for people where a slice holds the others, as in "wood = oak": first
	// those that were given, then the rest by rank. It leaves out fixed inputs.
	Held     []string
	Warnings []string
}

// Slice returns an output along one or two inputs, with the others as given or at their
// medians. The output's name may be empty if there is only one, or that of a step in [Model.ValueNames].
func (m *Model) Slice(ctx context.Context, output string, at At, inputs ...string) (*Surface, error) {
	x, err := m.Point(at)
	if err != nil {
		return nil, err
	}
	p, node, err := m.prepare([][]float64{x})
	if err != nil {
		return nil, err
	}
	s, err := m.surface(ctx, output, inputs, node, [...]int{41, 25})
	if err != nil {
		return nil, err
	}
	s.At, s.Warnings = x, append(s.Warnings, p.Warnings...)
	s.Held = m.held(s, at)
	return s, nil
}

func (m *Model) held(s *Surface, at At) []string {
	t, _ := m.target(s.Output) // the surface is of it
	var given, rest []string
	for _, r := range m.output(t.name, t.subject.Known()).Ranked() {
		i, _ := m.input(r.Name) // the result has the model's inputs
		in := m.inputs[i]
		if in.Fixed() || slices.Contains(s.Inputs, in) {
			continue
		}
		if text := in.Name + " = " + in.cell(s.At[i]).Text; at[in.Name] != nil {
			given = append(given, text)
		} else {
			rest = append(rest, text)
		}
	}
	return append(given, rest...)
}

// Effect returns an output along one or two inputs, averaged over the others.
// The output is named as for [Model.Slice].
func (m *Model) Effect(ctx context.Context, output string, inputs ...string) (*Surface, error) {
	s, err := m.surface(ctx, output, inputs, m.analysis.Space.Nodes(128/max(len(inputs), 1), rand.New(rand.NewPCG(m.opts.Seed, 0))), [...]int{21, 11})
	if err == nil && m.analysis.Space.Copula != nil {
		s.Warnings = append(s.Warnings, "an effect varies its inputs whatever the others are, so with correlated inputs it includes unlikely points")
	}
	return s, err
}

// surface averages over the others' nodes. steps holds the length of an axis, for one input and for two.
func (m *Model) surface(ctx context.Context, output string, inputs []string, others gp.Matrix, steps [2]int) (*Surface, error) {
	t, err := m.target(output)
	if err != nil {
		return nil, err
	}
	if _, repeated := firstRepeat(inputs); len(inputs) < 1 || len(inputs) > 2 || repeated {
		return nil, fmt.Errorf("want one input or two different ones, not %q", inputs)
	}
	s, space, cells := &Surface{Output: t.name}, m.analysis.Space, 1
	var rows []int
	reach := m.reach()
	for _, name := range inputs {
		j, err := m.free(name)
		if err != nil {
			return nil, err
		}
		axis := axisOf(space.Marginals[j], steps[len(inputs)-1])
		if slices.ContainsFunc(axis, func(x float64) bool { return !reach.Covers(j, x) }) {
			s.Warnings = append(s.Warnings, fmt.Sprintf("the runs do not cover all of %q, so part of this is extrapolated", name))
		}
		s.Inputs, s.Axes, rows, cells = append(s.Inputs, m.inputs[space.Free[j]]), append(s.Axes, axis), append(rows, j), cells*len(axis)
	}
	var nodes gp.Matrix
	nodes.Resize(others.Rows, cells*others.Cols)
	across := cells / len(s.Axes[0])
	for cell := range cells {
		for j := range others.Rows {
			row := nodes.Row(j)[cell*others.Cols:][:others.Cols]
			copy(row, others.Row(j))
			if k := slices.Index(rows, j); k >= 0 {
				copy(row, slices.Repeat([]float64{space.Marginals[j].Unit(s.Axes[k][[]int{cell / across, cell % across}[k]])}, len(row)))
			}
		}
	}
	found, err := m.analysis.Means(ctx, t.subject, nodes, others.Cols)
	if err != nil {
		return nil, err
	}
	values := make([]Estimate, cells)
	for cell := range values {
		values[cell] = Estimate(found.At(cell, t.step))
	}
	s.Values = slices.Collect(slices.Chunk(values, across))
	return s, nil
}

// axisOf spans an input's bounds, or the central 98% of it where it has none.
func axisOf(m law.Marginal, steps int) (axis []float64) {
	from, to := 0.0, 1.0
	if m.OpenEnds()[0] {
		from = m.Quantile(0.01)
	}
	if m.OpenEnds()[1] {
		to = m.Quantile(0.99)
	}
	if m.Unordered() {
		steps = m.Levels()
	}
	for k := range steps {
		axis = append(axis, m.Value(from+(to-from)*float64(k)/float64(steps-1)))
	}
	return slices.Compact(axis)
}
