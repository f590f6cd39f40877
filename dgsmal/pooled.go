package dgsmal

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/vec"
)

// pooledFit is of the modelled part of the series; what the components leave out is reported beside it.
func (s *subject) pooledFit() *Fit {
	fit, sum := &Fit{Runs: s.models[0].checked.Runs}, floats.Sum(s.weights)
	for k, m := range s.models {
		fit.R2 += s.weights[k] / sum * m.checked.R2
		fit.Coverage += s.weights[k] / sum * m.checked.Coverage
		fit.Noise += m.checked.Noise * m.checked.Noise
	}
	fit.Noise = math.Sqrt(fit.Noise)
	return fit
}

func (s *subject) pooledMeasures() []measure.Measures {
	draws := len(s.models[0].measured.Variances)
	variances, sum := make([][]float64, len(s.models)), make([]float64, draws)
	for k, m := range s.models {
		ratio := m.scale / s.models[0].scale
		variances[k] = floats.ScaleTo(make([]float64, draws), ratio*ratio, m.measured.Variances)
		floats.AddConst(1e-100, variances[k])
		floats.Add(sum, variances[k])
	}
	pooled := make([]measure.Measures, len(s.models[0].measured.Parts))
	for j := range pooled {
		pool := func(of func(measure.Measures) []float64) ([]float64, measure.Estimate) {
			shares := make([]float64, draws)
			for k, m := range s.models {
				if own := of(m.measured.Parts[j]); own != nil {
					vec.MulAdd(shares, own, variances[k])
				}
			}
			floats.Div(shares, sum)
			return shares, measure.Summary(shares)
		}
		p := &pooled[j]
		p.Firsts, p.First = pool(func(m measure.Measures) []float64 { return m.Firsts })
		p.Totals, p.Total = pool(func(m measure.Measures) []float64 { return m.Totals })
		p.Shapleys, p.Shapley = pool(func(m measure.Measures) []float64 { return m.Shapleys })
	}
	return pooled
}

// pooledMoments returns a series' mean over its steps, and the root of their mean variance.
// What the components leave out is known only as it was in the runs: a what-if may remove it, or pick one side of it.
func (s *subject) pooledMoments(whatIf bool) (mean, sd *Estimate) {
	level, unit := stat.Mean(s.basis.Mean, nil), s.models[0].scale
	mean = &Estimate{level, level, level}
	variances := make([]float64, len(s.models[0].measured.Variances))
	for k, m := range s.models {
		weight, own := stat.Mean(s.basis.Shapes[k], nil), scaled(m.measured.Mean, m.offset, m.scale)
		*mean = scaled(measure.Estimate(*mean), weight*own.Value, 1)
		mean.widen(math.Abs(weight) * (own.Hi - own.Lo) / 2)
		floats.AddScaled(variances, (m.scale/unit)*(m.scale/unit)/float64(s.basis.Steps), m.measured.Variances)
	}
	variance, rest := measure.Summary(variances), math.Sqrt(stat.Mean(s.basis.Rest, nil))
	if whatIf {
		mean.widen(z90 * rest)
	} else {
		mean.widen(z90 * rest / math.Sqrt(float64(len(s.models[0].data.Y))))
	}
	return mean, &Estimate{unit * math.Sqrt(variance.Value), unit * math.Sqrt(variance.Lo), math.Hypot(unit*math.Sqrt(variance.Hi), rest)}
}

// leftOutNow returns the share that the components may miss in a what-if, whose variance can be far under that of the runs.
func (s *subject) leftOutNow() float64 {
	first, modelled := s.models[0], 0.0
	for _, m := range s.models {
		modelled += m.measured.Variance * (m.scale / first.scale) * (m.scale / first.scale)
	}
	missed := s.basis.LeftOut * stat.PopVariance(first.data.Y, nil) / s.weights[0]
	missed *= 1 + z90*math.Sqrt(2/float64(len(first.data.Y))) // the sampling error of a variance
	return max(s.basis.LeftOut, missed/(missed+modelled+1e-100))
}
