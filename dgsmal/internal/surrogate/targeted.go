package surrogate

import (
	"math"
	"math/rand/v2"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/vec"
)

// targetNodes is the number of nodes that each member integrates over.
const targetNodes = 64

// Targeted returns the acquisition that aims at the squared DGSMs. Members
// integrate over different nodes, so that no single node attracts runs.
func (e Ensemble) Targeted(law measure.Law, rng *rand.Rand) acq.Acquisition {
	nodes := law.Nodes(len(e)*targetNodes, rng)
	parts := make([]acq.Acquisition, len(e))
	for k := range e {
		m := &e[k]
		parts[k] = m.onUnitCube(newTarget(m, nodes.View(0, k*targetNodes, nodes.Rows, targetNodes)))
	}
	return Sum(parts)
}

// target is one member's expected drop in the variance of its squared DGSMs.
type target struct {
	lookAhead *gp.Global
	nodes     int
	// For each slope at each node: its weight c²/nodes, with c the warps'
	// stretch of that slope, and that weight times its mean.
	weights, weightedMeans []float64
	worth                  []float64 // of the variance of each input's DGSM
	partials               []float64
}

func newTarget(m *member, nodes vec.Matrix) *target {
	d, count := nodes.Rows, nodes.Cols
	warped := vec.NewMatrix(d, count)
	for i, w := range m.warps {
		w.applyAll(warped.Row(i), nodes.Row(i))
	}
	t := &target{
		lookAhead: m.gp.Global(warped, m.gp.Noise()), nodes: count,
		weights: make([]float64, d*count), weightedMeans: make([]float64, d*count), partials: make([]float64, d*count),
		worth: make([]float64, d),
	}
	var posterior gp.Matrix
	m.gp.Means(&posterior, warped)
	means, variances := t.lookAhead.Slopes()
	dgsms := make([]float64, d)
	terms, v := m.states[0].terms, standardised(m.standards, nodes)
	outputSlopes, ridgeSlopes, scratch := posterior.Row(0), make([]float64, count), make([]float64, termScratch*count)
	addTerms(outputSlopes, terms, v, scratch)
	for c, z := range outputSlopes {
		_, outputSlopes[c] = m.output.value(z)
	}
	for i, w := range m.warps {
		if nominal(m.data.Marginals[i]) > 0 { // it is learnt along with the slopes at each of its levels
			continue
		}
		clear(ridgeSlopes)
		addTermSlopes(ridgeSlopes, 1/m.standards[i].spread, i, terms, v, scratch)
		for c, outputSlope := range outputSlopes {
			k, inputSlope := i*count+c, w.slopeAt(warped.Row(i)[c])
			stretch, mean := outputSlope*inputSlope, means[k]+ridgeSlopes[c]/inputSlope
			t.weights[k] = stretch * stretch / float64(count)
			t.weightedMeans[k] = t.weights[k] * mean
			dgsms[i] += t.weights[k] * (mean*mean + variances[k])
		}
	}
	// Dividing by the DGSM lies between absolute error, which would serve only
	// the top input, and relative error, which would chase negligible ones.
	norm := math.Sqrt(vec.Dot(dgsms, dgsms))
	for i, dgsm := range dgsms {
		if dgsm > 0 {
			t.worth[i] = 1 / (norm * (dgsm + norm/100))
		}
	}
	return t
}

// score returns Σ_i worth_i·(4(∫μ_i h_i)² + 2(∫h_i²)²) and, unless partials is nil, its derivatives in h.
func (t *target) score(partials, shifts []float64) float64 {
	total := 0.0
	for i, worth := range t.worth {
		from, to := i*t.nodes, (i+1)*t.nodes
		h, weighted := shifts[from:to], t.partials[from:to]
		vec.Mul(weighted, h, t.weights[from:to])
		along, drop := vec.Dot(h, t.weightedMeans[from:to]), vec.Dot(h, weighted)
		total += worth * (4*along*along + 2*drop*drop)
		if partials != nil {
			vec.Scale(partials[from:to], 8*worth*drop, weighted)
			vec.Axpy(partials[from:to], 8*worth*along, t.weightedMeans[from:to])
		}
	}
	return total
}

func (t *target) Value(grad, x []float64) float64 {
	if grad == nil {
		return t.score(nil, t.lookAhead.At(x))
	}
	value := t.score(t.partials, t.lookAhead.At(x))
	t.lookAhead.Pullback(grad, t.partials)
	return value
}

func (t *target) Values(dst []float64, points [][]float64) {
	for len(points) > 0 {
		size := min(len(points), t.lookAhead.BlockSize())
		shifts := t.lookAhead.Block(points[:size])
		for c := range size {
			dst[c] = t.score(nil, shifts.Row(c))
		}
		dst, points = dst[size:], points[size:]
	}
}

func (t *target) Clone() acq.Acquisition {
	clone := *t
	clone.lookAhead, clone.partials = t.lookAhead.Clone(), make([]float64, len(t.partials))
	return &clone
}
