package question

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/vec"
)

// Findings is what has been measured of an output or a series, in the user's units.
type Findings struct {
	Parts     []Measures // the inputs, and then the groups; a series has only their indices
	Mean, SD  Estimate   // of a series: averaged over its steps, and the root of their mean variance
	Quantiles []Estimate // at 5%, 50% and 95%
	Pairs     []Pair
	// Steps holds each input's total index at each step of a series, and nil where that does not vary.
	Steps [][]Estimate
	// LeftOut is the share of a series' variance that its components miss.
	LeftOut float64
}

// Span extends the intervals of the moments and the measures to hold their like in other findings.
func (f *Findings) Span(other *Findings) {
	all := func(f *Findings) []*Estimate {
		list := []*Estimate{&f.Mean, &f.SD}
		for j := range f.Parts {
			m := &f.Parts[j]
			list = append(list, &m.Raw, &m.Abs, &m.Sq, &m.Bound, &m.First, &m.Total, &m.Shapley)
		}
		return list
	}
	theirs := all(other)
	for k, e := range all(f) {
		e.Span(*theirs[k])
	}
}

// Gather puts together the measures of a subject's components.
func Gather(s *model.Subject, measured []*Measured) *Findings {
	if s.Series {
		f := &Findings{Parts: pooledIndices(s, measured), LeftOut: s.Basis.LeftOut}
		f.Mean, f.SD = pooledMoments(s, measured)
		return f
	}
	c, m := s.Components[0], measured[0]
	f := &Findings{Parts: slices.Clone(m.Parts), Mean: m.Mean.Scaled(c.Offset, c.Scale), SD: m.SD.Scaled(0, c.Scale)}
	for j := range f.Parts {
		f.Parts[j].ScaleSlopes(c.Scale)
	}
	return f
}

// pooledIndices weighs the components' indices by their variances, which is the same as weighing the steps' by theirs.
func pooledIndices(s *model.Subject, measured []*Measured) []Measures {
	draws := len(measured[0].Variances)
	variances, sum := make([][]float64, len(measured)), make([]float64, draws)
	for k, m := range measured {
		ratio := s.Components[k].Scale / s.Components[0].Scale
		variances[k] = floats.ScaleTo(make([]float64, draws), ratio*ratio, m.Variances)
		floats.AddConst(1e-100, variances[k])
		floats.Add(sum, variances[k])
	}
	pooled := make([]Measures, len(measured[0].Parts))
	for j := range pooled {
		pool := func(of func(Measures) []float64) ([]float64, Estimate) {
			if of(measured[0].Parts[j]) == nil {
				return nil, Estimate{}
			}
			shares := make([]float64, draws)
			for k, m := range measured {
				vec.MulAdd(shares, of(m.Parts[j]), variances[k])
			}
			floats.Div(shares, sum)
			// An input may be inert in all components at once, which their independent draws never show.
			e, least := Summary(shares), 0.0
			for k, m := range measured {
				least += Summary(of(m.Parts[j])).Lo * vec.Sum(variances[k]) / vec.Sum(sum)
			}
			e.Lo = min(e.Lo, least)
			return shares, e
		}
		p := &pooled[j]
		p.Firsts, p.First = pool(func(m Measures) []float64 { return m.Firsts })
		p.Totals, p.Total = pool(func(m Measures) []float64 { return m.Totals })
		p.Shapleys, p.Shapley = pool(func(m Measures) []float64 { return m.Shapleys })
	}
	return pooled
}

func pooledMoments(s *model.Subject, measured []*Measured) (mean, sd Estimate) {
	level, unit := stat.Mean(s.Basis.Mean, nil), s.Components[0].Scale
	mean = Estimate{level, level, level}
	variances := make([]float64, len(measured[0].Variances))
	for k, c := range s.Components {
		weight, own := stat.Mean(s.Basis.Shapes[k], nil), measured[k].Mean.Scaled(c.Offset, c.Scale)
		mean = mean.Scaled(weight*own.Value, 1)
		mean.AddError(math.Abs(weight) * (own.Hi - own.Lo) / 2)
		floats.AddScaled(variances, (c.Scale/unit)*(c.Scale/unit)/float64(s.Steps), measured[k].Variances)
	}
	variance := Summary(variances)
	return mean, Estimate{unit * math.Sqrt(variance.Value), unit * math.Sqrt(variance.Lo), unit * math.Sqrt(variance.Hi)}
}
