package dgsmal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/measure"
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

// Predict returns what runs at the points would give; the intervals include any noise.
func (m *Model) Predict(ctx context.Context, points ...[]float64) (*Predictions, error) {
	p, nodes, err := m.prepare(points)
	if err != nil {
		return nil, err
	}
	p.Names = m.ValueNames()
	return p, m.predictEach(p, 1, true, func(fitted *model) ([]measure.Estimate, error) {
		return m.l.plan(fitted).Means(ctx, m.l.posterior(fitted), nodes, 1)
	})
}

// Slopes returns each output's slope in each input that is not fixed. That of a
// whole number is the step to the next one, or at its top from the one before. That of a choice is 0.
func (m *Model) Slopes(ctx context.Context, points ...[]float64) (*Predictions, error) {
	p, nodes, err := m.prepare(points)
	if err != nil {
		return nil, err
	}
	for _, output := range m.ValueNames() {
		for j := range m.l.space.free {
			p.Names = append(p.Names, fmt.Sprintf("d(%s)/d(%s)", output, m.l.space.name(j)))
		}
	}
	return p, m.predictEach(p, len(m.l.space.free), false, func(fitted *model) ([]measure.Estimate, error) {
		return m.l.plan(fitted).Slopes(ctx, m.l.posterior(fitted), nodes)
	})
}

// prepare checks the points, and returns them on the unit cube.
func (m *Model) prepare(points [][]float64) (*Predictions, gp.Matrix, error) {
	if len(points) == 0 {
		return nil, gp.Matrix{}, errors.New("there is no point to predict at")
	}
	p, space := &Predictions{Inputs: m.Inputs(), Values: make([][]Estimate, len(points))}, m.l.space
	var unit [][]float64
	for k, x := range points {
		if err := space.check(x); err != nil {
			return nil, gp.Matrix{}, &PointError{k, err}
		}
		u := space.toUnit(x)
		if j := slices.IndexFunc(u, func(v float64) bool { return !(math.Abs(v) < 10) }); j >= 0 {
			return nil, gp.Matrix{}, &PointError{k, fmt.Errorf("input %q is %g, far beyond anything that the runs tell of; check its units", space.name(j), x[space.free[j]])}
		}
		p.X, unit = append(p.X, slices.Clone(x)), append(unit, u)
	}
	p.Warnings = m.outside(points)
	return p, gp.Columns(unit), nil
}

// outside warns of the inputs in which points leave the runs behind.
func (m *Model) outside(points [][]float64) (warnings words.List) {
	for i, in := range m.l.space.inputs {
		j, count := slices.Index(m.l.space.free, i), 0
		for _, x := range points {
			if j < 0 && x[i] != in.Lower || j >= 0 && !m.covers(j, x[i]) {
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
			marginal := m.l.space.Marginals[j]
			warnings.Add("%q is outside the runs' range, %.4g to %.4g, at %s, so the model extrapolates there", in.Name, marginal.Value(m.lowest[j]), marginal.Value(m.highest[j]), some)
		}
	}
	return warnings
}

// predictEach appends every subject's estimates. ask returns so many for each point, of values or else of slopes.
func (m *Model) predictEach(p *Predictions, each int, values bool, ask func(*model) ([]measure.Estimate, error)) error {
	for _, s := range m.l.subjects() {
		if s.usable == 0 {
			return fmt.Errorf("output %q has no value in any run, so nothing can be predicted of it", s.name)
		}
		parts, err := s.askModels(len(p.X)*each, values, values, ask)
		if err != nil {
			return err
		}
		for point := range p.X {
			if s.basis == nil {
				p.Values[point] = append(p.Values[point], parts[0][point*each:][:each]...)
				continue
			}
			for step := range s.basis.Steps {
				for j := range each {
					p.Values[point] = append(p.Values[point], s.basis.combine(step, values, func(k int) Estimate { return parts[k][point*each+j] }))
				}
			}
		}
	}
	return nil
}

// askModels returns so many estimates from each model, in the user's units.
func (s *subject) askModels(count int, values, withNoise bool, ask func(*model) ([]measure.Estimate, error)) (parts [][]Estimate, err error) {
	for _, fitted := range s.models {
		found := make([]measure.Estimate, count)
		if fitted.varies() {
			if found, err = ask(fitted); err != nil {
				return nil, err
			}
		}
		parts = append(parts, fitted.inUnits(found, values, withNoise))
	}
	return parts, nil
}

// inUnits takes values or slopes to the user's units, and allows for the model's misfit and for noise.
func (m *model) inUnits(found []measure.Estimate, values, withNoise bool) []Estimate {
	// A posterior is surer of single points than it should be; this is set on the open trials.
	const stretch, ofMisfit = 1.05, 0.3
	estimates, offset, extra := make([]Estimate, len(found)), 0.0, 0.0
	if values {
		offset = m.offset
	}
	if withNoise && m.varies() {
		fit, variance := m.checked, m.scale*m.scale*stat.Variance(m.data.Y, nil)
		extra = math.Hypot(z90*fit.Noise, ofMisfit*math.Sqrt(min(max(1-fit.R2-harmless-fit.Noise*fit.Noise/variance, 0), 1)*variance))
	}
	for k, e := range found {
		estimates[k] = scaled(e, offset, m.scale).stretched(stretch)
		estimates[k].widen(extra)
	}
	return estimates
}

// combine returns a step's value or slope from those of the components, whose errors are taken as independent.
func (b *basis) combine(step int, value bool, component func(k int) Estimate) Estimate {
	var centre, spread float64
	if value {
		centre, spread = b.Mean[step], z90*z90*b.Rest[step]
	}
	for k, shape := range b.Shapes {
		e := component(k)
		half := shape[step] * (e.Hi - e.Lo) / 2
		centre, spread = centre+shape[step]*e.Value, spread+half*half
	}
	return Estimate{centre, centre - math.Sqrt(spread), centre + math.Sqrt(spread)}
}

// Quantiles returns those of an output under the inputs' distributions. The output's name may be empty if there is only one.
func (m *Model) Quantiles(ctx context.Context, output string, probabilities ...float64) ([]Estimate, error) {
	t, err := m.target(output)
	if err != nil {
		return nil, err
	}
	if t.subject.basis != nil {
		return nil, fmt.Errorf("%q is a step of a series; for its distribution, make it an output of its own", output)
	}
	fitted := t.subject.models[0]
	if k := slices.IndexFunc(probabilities, func(p float64) bool { return !(p >= 0.001 && p <= 0.999) }); k >= 0 {
		return nil, fmt.Errorf("a quantile's probability must be from 0.001 to 0.999, not %g", probabilities[k])
	}
	// Where a quantile falls in a gap between values, the result's Distribution has the lower one.
	below := make([]float64, len(probabilities))
	for k, p := range probabilities {
		below[k] = math.Nextafter(p, 0)
	}
	found, err := m.l.plan(fitted).Quantiles(ctx, m.l.posterior(fitted), below)
	return fitted.inUnits(found, true, false), err
}
