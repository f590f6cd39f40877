package measure

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Posterior is a distribution of functions, drawn in batches.
type Posterior interface {
	Batches() int
	// Draw returns the same random functions whenever it is given the same batch.
	Draw(batch int) Functions
	// Typical returns one function that the draws are near.
	Typical() Functions
}

// Plan says what to measure.
type Plan struct {
	Marginals []Marginal
	Groups    [][]int // sets of inputs to measure as one
	DGSMsOnly bool    // leave out the bounds and Sobol indices, which cost more
	Seed      uint64
	Workers   int
}

// Estimate is a posterior median with its 90% interval.
type Estimate struct{ Value, Lo, Hi float64 }

// Measures are those of one input or group; a group has no DGSMs.
type Measures struct {
	Raw, Abs, Sq        Estimate
	Bound, First, Total Estimate
}

// blockSize is the number of nodes for each batch of draws.
const blockSize = 256

// Measure returns the measures of each input, then of each group.
//
// Every batch is integrated over its own block of one long Sobol sequence. The
// typical function is integrated over every block, and its error on a block
// corrects that block's draws: intervals then show what is not known of the
// function, and not the coarseness of a block.
func (p Plan) Measure(ctx context.Context, posterior Posterior) ([]Measures, error) {
	d, batches := len(p.Marginals), posterior.Batches()
	nodes := Nodes(slices.Concat(p.Marginals, p.Marginals), batches*blockSize, rand.New(rand.NewPCG(p.Seed, 0)))
	draws, typical := make([][]integrals, batches), make([]integrals, batches)
	err := parallel.For(ctx, batches, p.Workers, func(_, batch int) {
		a, b := nodes.View(0, batch*blockSize, d, blockSize), vec.Matrix{}
		if !p.DGSMsOnly {
			b = nodes.View(d, batch*blockSize, d, blockSize)
		}
		draws[batch] = p.integrate(posterior.Draw(batch), a, b)
		typical[batch] = p.integrate(posterior.Typical(), a, b)[0]
	})
	if err != nil {
		return nil, err
	}
	return p.summarise(func(signed bool, pick func(integrals) float64) []float64 {
		return corrected(draws, typical, signed, pick)
	}), nil
}

// corrected returns one integral of every draw, with its block's error taken
// out: by a difference if it is signed, else by a ratio. 1/√blocks of the error
// is left in, to stand for the error of the whole sequence.
func corrected(draws [][]integrals, typical []integrals, signed bool, pick func(integrals) float64) []float64 {
	blocks := float64(len(typical))
	overall := 0.0
	for _, t := range typical {
		overall += pick(t) / blocks
	}
	var values []float64
	for b, batch := range draws {
		local := pick(typical[b])
		target := overall + (local-overall)/math.Sqrt(blocks)
		for _, draw := range batch {
			v := pick(draw)
			if signed {
				v += target - local
			} else if local > 0 {
				v *= target / local
			}
			values = append(values, v)
		}
	}
	return values
}

func (p Plan) summarise(collect func(signed bool, pick func(integrals) float64) []float64) []Measures {
	part := func(j, kind int) []float64 {
		return collect(kind == rawSlope || kind == firstVariance, func(in integrals) float64 { return in.parts[j][kind] })
	}
	measures := make([]Measures, len(p.Marginals)+len(p.Groups))
	for i := range p.Marginals {
		measures[i] = Measures{Raw: summary(part(i, rawSlope)), Abs: summary(part(i, absSlope)), Sq: summary(part(i, sqSlope))}
	}
	if p.DGSMsOnly {
		return measures
	}
	constants := make([]float64, len(p.Marginals))
	for i, m := range p.Marginals {
		constants[i] = m.poincare()
	}
	variance := collect(false, func(in integrals) float64 { return in.variance })
	for j := range measures {
		// A group's total index is at most the sum of its inputs' bounds.
		bound, first, total := make([]float64, len(variance)), part(j, firstVariance), part(j, totalVariance)
		for _, i := range p.members(j) {
			vec.Axpy(bound, constants[i], part(i, slopeEnergy))
		}
		for s, v := range variance {
			v = max(v, math.SmallestNonzeroFloat64) // a constant draw has shares of 0
			// Integration error must not break 0 ≤ first ≤ total ≤ min(1, bound).
			bound[s] /= v
			total[s] = min(total[s]/v, bound[s], 1)
			first[s] = min(max(first[s]/v, 0), total[s])
		}
		measures[j].Bound, measures[j].First, measures[j].Total = summary(bound), summary(first), summary(total)
	}
	return measures
}

// summary sorts the draws of one measure and returns their estimate.
func summary(draws []float64) Estimate {
	slices.Sort(draws)
	quantile := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, draws, nil) }
	return Estimate{Value: quantile(0.5), Lo: quantile(0.05), Hi: quantile(0.95)}
}

// SetDGSM puts in other estimates of the DGSMs. Their intervals widen to hold them.
func (m *Measures) SetDGSM(v DGSM) {
	m.Raw.set(v.Raw)
	m.Abs.set(v.Abs)
	m.Sq.set(v.Sq)
}

func (e *Estimate) set(value float64) { *e = Estimate{value, min(e.Lo, value), max(e.Hi, value)} }
