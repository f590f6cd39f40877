package dgsmal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/words"
)

// Predictions are a model's values or slopes at some points.
type Predictions struct {
	Inputs Inputs
	X      [][]float64
	// Names has those of [Model.ValueNames], or for slopes one such as "d(lift)/d(angle)" for each of those and each input.
	Names    []string
	Values   [][]Estimate // for each point, one for each name
	Warnings []string
}

// A PointError says why a model cannot predict at one of the points given.
type PointError struct {
	Place int // among the points, from 0
	Err   error
}

func (e *PointError) Error() string { return fmt.Sprintf("point %d: %v", e.Place+1, e.Err) }

func (e *PointError) Unwrap() error { return e.Err }

// Predict returns what runs at the points would give; the intervals include any noise. They keep
// to a bound that the runs come up against and never pass: 0 from either side, or 1 or 100 from below.
func (m *Model) Predict(ctx context.Context, points ...[]float64) (*Predictions, error) {
	return collect(m.PredictRows(ctx, points...))
}

// Slopes returns each output's slope in each input that is not fixed. That of a
// whole number is the step to the next one, or at its top from the one before. That of a choice is 0.
func (m *Model) Slopes(ctx context.Context, points ...[]float64) (*Predictions, error) {
	return collect(m.SlopeRows(ctx, points...))
}

// Rows returns the estimates at one of the points, by its place among them.
type Rows func(point int) []Estimate

// PredictRows is [Model.Predict] for more values than memory holds, as of a long series at many points. It leaves Values to the rows.
func (m *Model) PredictRows(ctx context.Context, points ...[]float64) (*Predictions, Rows, error) {
	p, nodes, err := m.prepare(points)
	if err != nil {
		return nil, nil, err
	}
	p.Names = m.ValueNames()
	rows, err := m.rows(ctx, nodes, 1, m.analysis.Predict)
	return p, rows, err
}

// SlopeRows is [Model.PredictRows] for [Model.Slopes].
func (m *Model) SlopeRows(ctx context.Context, points ...[]float64) (*Predictions, Rows, error) {
	p, nodes, err := m.prepare(points)
	if err != nil {
		return nil, nil, err
	}
	for _, output := range m.ValueNames() {
		for j := range m.analysis.Space.Free {
			p.Names = append(p.Names, fmt.Sprintf("d(%s)/d(%s)", output, m.analysis.Space.Input(j).Name))
		}
	}
	rows, err := m.rows(ctx, nodes, nodes.Rows, m.analysis.Slopes)
	return p, rows, err
}

func collect(p *Predictions, rows Rows, err error) (*Predictions, error) {
	for point := 0; err == nil && point < len(p.X); point++ {
		p.Values = append(p.Values, rows(point))
	}
	return p, err
}

// prepare checks the points, and returns them on the unit cube.
func (m *Model) prepare(points [][]float64) (*Predictions, gp.Matrix, error) {
	if len(points) == 0 {
		return nil, gp.Matrix{}, errors.New("there is no point to predict at")
	}
	p, space := &Predictions{Inputs: m.Inputs()}, m.analysis.Space
	var unit [][]float64
	for k, x := range points {
		if err := m.inputs.check(x); err != nil {
			return nil, gp.Matrix{}, &PointError{k, err}
		}
		u := space.ToUnit(x)
		if j := slices.IndexFunc(u, func(v float64) bool { return !(math.Abs(v) < 10) }); j >= 0 {
			return nil, gp.Matrix{}, &PointError{k, fmt.Errorf("input %q is %g, far beyond anything that the runs tell of; check its units", space.Input(j).Name, x[space.Free[j]])}
		}
		p.X, unit = append(p.X, slices.Clone(x)), append(unit, u)
	}
	p.Warnings = append(m.outside(points), m.amongFailures(unit)...)
	return p, gp.Columns(unit), nil
}

// outside warns of the inputs in which points leave the runs behind.
func (m *Model) outside(points [][]float64) (warnings words.List) {
	reach := m.reach()
	for i, in := range m.inputs {
		j, count := slices.Index(m.analysis.Space.Free, i), 0
		for _, x := range points {
			if j < 0 && x[i] != in.Lower || j >= 0 && !reach.Covers(j, x[i]) {
				count++
			}
		}
		switch some := words.Count(count, "point"); {
		case count == 0:
		case j < 0:
			warnings.Add("%q was fixed at %s in the runs, so its other value at %s is ignored", in.Name, in.Format(in.Lower), some)
		case in.Dist == DistChoice:
			warnings.Add("no run has the level of %q that is asked for at %s, so the model only guesses there", in.Name, some)
		default:
			marginal := m.analysis.Space.Marginals[j]
			warnings.Add("%q is outside the runs' range, %.4g to %.4g, at %s, so the model extrapolates there", in.Name, marginal.Value(reach.Lowest[j]), marginal.Value(reach.Highest[j]), some)
		}
	}
	return warnings
}

// amongFailures warns of the outputs that runs near the points failed to give.
func (m *Model) amongFailures(unit [][]float64) (warnings words.List) {
	for _, s := range m.analysis.Subjects {
		if failing := runs.FailingOf(s.Output, m.analysis.Runs, m.analysis.Seed); failing != nil {
			if among := len(slices.DeleteFunc(slices.Clone(unit), func(u []float64) bool { return !failing.At(u) })); among > 0 {
				warnings.Add("runs near %s failed to give %q, so the model extrapolates there, and a run may fail too", words.Count(among, "point"), s.Name)
			}
		}
	}
	return warnings
}

// rows joins every subject's estimates, of which ask returns so many for each point.
func (m *Model) rows(ctx context.Context, nodes gp.Matrix, each int, ask func(context.Context, *analysis.Subject, gp.Matrix) (analysis.Local, error)) (_ Rows, err error) {
	found, width := make([]analysis.Local, len(m.analysis.Subjects)), 0
	for k, s := range m.analysis.Subjects {
		if found[k], err = ask(ctx, s, nodes); err != nil {
			return nil, err
		}
		width += s.Steps * each
	}
	return func(point int) []Estimate {
		row := make([]Estimate, 0, width)
		for k, s := range m.analysis.Subjects {
			for step := range s.Steps {
				for j := range each {
					row = append(row, Estimate(found[k].At(point*each+j, step)))
				}
			}
		}
		return row
	}, nil
}
