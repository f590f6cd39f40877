package question

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

func (p Plan) summariseDGSMs(s sample) []Measures {
	sqWeights := p.relativeWeights(s)
	weights := make([]float64, len(sqWeights))
	vec.Sqrt(weights, sqWeights)
	measures := make([]Measures, len(p.Marginals)+len(p.Groups))
	for i := range p.Marginals {
		m := &measures[i]
		raw, abs := s.part(i, rawSlope), s.part(i, absSlope)
		for k, size := range abs { // integration error must not break |raw| ≤ abs
			raw[k] = min(max(raw[k], -size), size)
		}
		m.Raw, m.Abs, m.Sq = summary(raw, weights), summary(abs, weights), summary(s.part(i, sqSlope), sqWeights)
	}
	return measures
}

// relativeWeights weighs each draw by one over the size of its unit-free
// squared DGSMs. The median under these weights has the least expected relative
// error; the plain one is drawn upward by wild draws where little is known.
func (p Plan) relativeWeights(s sample) []float64 {
	sizes := make([]float64, len(s.noise))
	for i := range p.Marginals {
		energy := s.part(i, slopeEnergy)
		vec.MulAdd(sizes, energy, energy)
	}
	vec.Sqrt(sizes, sizes)
	floor := summary(sizes, nil).Value/20 + 1e-100 // so that a flat draw does not take all the weight
	for k, size := range sizes {
		sizes[k] = 1 / (size + floor)
	}
	return sizes
}

func (p Plan) summariseShares(measured *Measured, s sample) {
	measures := measured.Parts
	constants := make([]float64, len(p.Marginals))
	for i, m := range p.Marginals {
		constants[i] = m.Poincare()
	}
	variance := s.corrected(false, func(in integrals) float64 { return in.variance })
	measured.Variance, measured.Variances = Summary(variance).Value, variance
	for j := range measures {
		// A group's total index is at most the sum of its inputs' bounds.
		bound, first, total := make([]float64, len(variance)), s.part(j, firstVariance), s.part(j, totalVariance)
		for _, i := range p.members(j) {
			vec.Axpy(bound, constants[i], s.part(i, slopeEnergy))
		}
		for k, v := range variance {
			v = max(v, 1e-100) // a flat draw has shares of 0
			// Integration error must not break 0 ≤ first ≤ total ≤ min(1, bound).
			total[k] = min(total[k]/v, 1)
			bound[k] = max(bound[k]/v, total[k])
			if first[k] = min(max(first[k]/v, 0), 1); p.Copula == nil { // an input can stand in for those that it is correlated with
				first[k] = min(first[k], total[k])
			}
		}
		measures[j].Bound, measures[j].First, measures[j].Total = summary(bound, nil), summary(first, nil), summary(total, nil)
		measures[j].Firsts, measures[j].Totals = first, total
	}
	if p.Copula != nil {
		p.summariseShapleys(measures, s)
	}
}

// summariseShapleys scales each draw's effects to a sum of 1, which takes out the error that they share.
func (p Plan) summariseShapleys(measures []Measures, s sample) {
	sums := make([]float64, len(s.noise))
	for i := range p.Marginals {
		measures[i].Shapleys = s.part(i, shapleyVariance)
		vec.Add(sums, sums, measures[i].Shapleys)
	}
	for i := range p.Marginals {
		draws := measures[i].Shapleys
		for k, sum := range sums {
			draws[k] = min(max(draws[k]/max(sum, 1e-100), 0), 1)
		}
		measures[i].Shapley = Summary(draws)
	}
}

func (m *Measured) summariseOutput(s sample) {
	m.Mean = Summary(s.corrected(true, func(in integrals) float64 { return in.mean }))
	variance := Summary(m.Variances)
	m.SD = Estimate{math.Sqrt(variance.Value), math.Sqrt(variance.Lo), math.Sqrt(variance.Hi)}
}
