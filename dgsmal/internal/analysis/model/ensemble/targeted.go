package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/vec"
)

// targetNodes is the number of nodes that each member integrates over.
const targetNodes = 64

// Targeted returns the acquisition that aims at the squared DGSMs. Members
// integrate over different nodes, so that no single node attracts runs.
func (e Ensemble) Targeted(inputs law.Law, rng *rand.Rand) acq.Acquisition {
	nodes := inputs.Nodes(len(e)*targetNodes, rng)
	var parts []acq.Acquisition
	for k := range e {
		m := &e[k]
		if part := newTarget(m, nodes.View(0, k*targetNodes, nodes.Rows, targetNodes)); part != nil {
			parts = append(parts, m.onUnitCube(part))
		}
	}
	return model.Sum(parts)
}

// withoutInert returns the inputs that the member's GP depends on, and the same GP of those alone, or nil if there is none.
func (m *member) withoutInert() (active []int, narrow *gp.GP) {
	whole, ok := m.gp.Kernel().(*kernel)
	if !ok { // the paper's kernel has every input
		for i := range m.Warps {
			active = append(active, i)
		}
		return active, m.gp
	}
	k := &kernel{Offset: whole.Offset, Scales: whole.Scales}
	for i, terms := range whole.Terms {
		if terms != 0 {
			active, k.Terms, k.Factors = append(active, i), append(k.Terms, terms), append(k.Factors, whole.Factors[i])
		}
	}
	if len(active) == len(whole.Terms) || len(active) == 0 {
		return active, m.gp
	}
	x, y := m.gp.Data()
	points := make([][]float64, len(x))
	for p := range x {
		points[p] = pickInputs(nil, x[p], active)
	}
	narrow, err := gp.New(k, points, y, m.gp.Mean(), m.gp.Noise())
	if err != nil { // its matrix is the same, so only rounding can fail it
		return nil, nil
	}
	return active, narrow
}

func pickInputs(dst, x []float64, inputs []int) []float64 {
	dst = dst[:0]
	for _, i := range inputs {
		dst = append(dst, x[i])
	}
	return dst
}

// target is one member's expected drop in the variance of its squared DGSMs.
type target struct {
	lookAhead *gp.Global
	active    []int // the inputs that it has
	nodes     int
	// For each slope at each node: its weight c²/nodes, with c the warps'
	// stretch of that slope, and that weight times its mean.
	weights, weightedMeans []float64
	worth                  []float64 // of the variance of each input's DGSM
	partials               []float64
	points                 [][]float64 // scratch
}

// newTarget returns nil if the member's GP has nothing to learn.
func newTarget(m *member, nodes vec.Matrix) *target {
	active, narrow := m.withoutInert()
	d, count := len(active), nodes.Cols
	if d == 0 {
		return nil
	}
	warped := vec.NewMatrix(d, count)
	for a, i := range active {
		m.Warps[i].applyAll(warped.Row(a), nodes.Row(i))
	}
	t := &target{
		lookAhead: narrow.Global(warped, narrow.Noise()), active: active, nodes: count,
		weights: make([]float64, d*count), weightedMeans: make([]float64, d*count), partials: make([]float64, d*count),
		worth: make([]float64, d),
	}
	var posterior gp.Matrix
	narrow.Means(&posterior, warped)
	means, variances := t.lookAhead.Slopes()
	dgsms, squares := make([]float64, d), 0.0
	terms, v := m.States[0].Terms, standardised(m.standards, nodes)
	outputSlopes, ridgeSlopes, scratch := posterior.Row(0), make([]float64, count), make([]float64, termScratch*count)
	addTerms(outputSlopes, terms, v, scratch)
	for c, z := range outputSlopes {
		_, outputSlopes[c] = m.Output.value(z)
	}
	for i, w := range m.Warps {
		if m.data.Marginals[i].NominalLevels() > 0 { // it is learnt along with the slopes at each of its levels
			continue
		}
		clear(ridgeSlopes)
		addTermSlopes(ridgeSlopes, 1/m.standards[i].spread, i, terms, v, scratch)
		a := slices.Index(active, i)
		if a < 0 {
			vec.Mul(ridgeSlopes, ridgeSlopes, outputSlopes)
			squares += math.Pow(vec.Dot(ridgeSlopes, ridgeSlopes)/float64(count), 2)
			continue
		}
		for c, outputSlope := range outputSlopes {
			k, inputSlope := a*count+c, w.slopeAt(warped.Row(a)[c])
			stretch, mean := outputSlope*inputSlope, means[k]+ridgeSlopes[c]/inputSlope
			t.weights[k] = stretch * stretch / float64(count)
			t.weightedMeans[k] = t.weights[k] * mean
			dgsms[a] += t.weights[k] * (mean*mean + variances[k])
		}
	}
	// Dividing by the DGSM lies between absolute error, which would serve only
	// the top input, and relative error, which would chase negligible ones.
	norm := math.Sqrt(squares + vec.Dot(dgsms, dgsms))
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
	x = t.narrowed(x)[0]
	if grad == nil {
		return t.score(nil, t.lookAhead.At(x))
	}
	value, own := t.score(t.partials, t.lookAhead.At(x)), make([]float64, len(x))
	t.lookAhead.Pullback(own, t.partials)
	clear(grad)
	for a, i := range t.active {
		grad[i] = own[a]
	}
	return value
}

func (t *target) narrowed(points ...[]float64) [][]float64 {
	for len(t.points) < len(points) {
		t.points = append(t.points, nil)
	}
	for c, x := range points {
		t.points[c] = pickInputs(t.points[c], x, t.active)
	}
	return t.points[:len(points)]
}

func (t *target) Values(dst []float64, points [][]float64) {
	for len(points) > 0 {
		size := min(len(points), t.lookAhead.BlockSize())
		shifts := t.lookAhead.Block(t.narrowed(points[:size]...))
		for c := range size {
			dst[c] = t.score(nil, shifts.Row(c))
		}
		dst, points = dst[size:], points[size:]
	}
}

func (t *target) Clone() acq.Acquisition {
	clone := *t
	clone.points = nil
	clone.lookAhead, clone.partials = t.lookAhead.Clone(), make([]float64, len(t.partials))
	return &clone
}
