package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/vec"
)

const (
	batches      = draw.Batches // the members take turns
	batchSize    = draw.BatchSize
	featureCount = 128
)

// Posterior returns the ensemble as a distribution of functions.
func (e Ensemble) Posterior(seed uint64) draw.Posterior {
	return posterior{e, seed, batches, batchSize}
}

type posterior struct {
	ensemble      Ensemble
	seed          uint64
	batches, size int
}

func (p posterior) Batches() int { return p.batches }

func (p posterior) Typical() draw.Functions { return meanPath(&p.ensemble[0]) }

func (p posterior) Draw(batch int) draw.Functions {
	return drawPaths(&p.ensemble[batch%len(p.ensemble)], p.size, rand.New(rand.NewPCG(p.seed, uint64(batch))))
}

// paths are functions drawn from one member's posterior by Matheron's rule: a
// draw from the prior, made of Fourier features, plus the kernel rows that
// bend it through the data. It implements [draw.Functions], and keeps the
// products at the nodes so that moving one input costs only that input's factor.
type paths struct {
	*member
	*room
	kernel       *kernel
	runs         gp.Matrix // warped, one row per input
	features     features
	constants    []float64
	cosines      vec.Matrix // each path's weight on each cosine,
	sines        vec.Matrix // on each sine,
	kernelRows   vec.Matrix // and on each run's kernel row
	scaled       vec.Matrix
	nodes        vec.Matrix // warped
	v            vec.Matrix // the nodes as ridges see them
	scratch      []float64
	stale        bool       // cos and sin lag behind phases
	outputSlopes vec.Matrix // dy/dz, if sloped
	sloped       bool
	acts         []bool
	// The input and the nodes that undo belongs to.
	undoInput int
	undoNodes []float64
}

// room is the large memory of some paths, which others can use afterwards.
type room struct {
	products         [maxTerms]vec.Matrix
	phases, cos, sin vec.Matrix
	factors          []vec.Matrix // of each input in the kernel, between the runs and the nodes
	undo             vec.Matrix   // the factor that the last move replaced, since the next often takes it back
	a, c             vec.Matrix   // scratch, one row per run
}

var rooms = sync.Pool{New: func() any { return new(room) }}

// Release ends the paths' use, and passes their room on.
func (p *paths) Release() {
	rooms.Put(p.room)
	p.room = nil
}

func newPaths(m *member, f features, count int) *paths {
	x, _ := m.gp.Data()
	r := rooms.Get().(*room)
	r.factors = slices.Grow(r.factors[:0], len(m.Warps))[:len(m.Warps)]
	return &paths{
		acts: m.acting(count), member: m, kernel: m.Kernel, runs: gp.Columns(x), features: f,
		room:       r,
		constants:  make([]float64, count),
		cosines:    vec.NewMatrix(count, len(f.amplitudes)),
		sines:      vec.NewMatrix(count, len(f.amplitudes)),
		kernelRows: vec.NewMatrix(count, len(x)),
	}
}

// acting says which inputs the first so many paths depend on.
func (m *member) acting(paths int) []bool {
	acts := make([]bool, len(m.Warps))
	for row, standard := range m.standards {
		i := standard.input
		acts[i] = acts[i] || m.Kernel.Terms[i] != 0 || slices.ContainsFunc(m.States[:min(paths, len(m.States))], func(s state) bool {
			return slices.ContainsFunc(s.Terms, func(t term) bool { return t.uses(row) })
		})
	}
	return acts
}

// state returns the state behind a path; they take turns.
func (m *member) state(path int) *state { return &m.States[path%len(m.States)] }

// relativeSD returns a path's prior standard deviation, over that of the member's GP.
func (m *member) relativeSD(path int) float64 {
	return math.Sqrt(m.state(path).Variance / m.States[0].Variance)
}

// meanPath returns the member's posterior mean, taken through its warps.
func meanPath(m *member) *paths {
	p := newPaths(m, features{frequencies: vec.NewMatrix(0, len(m.Warps))}, 1)
	copy(p.kernelRows.Row(0), m.gp.Weights())
	if _, own := m.gp.Data(); !slices.Equal(own, m.States[0].Residuals) { // refined members share a GP
		m.gp.Solve(p.kernelRows.Row(0), m.States[0].Residuals)
	}
	p.constants[0] = m.gp.Mean() + p.kernel.Offset*vec.Sum(p.kernelRows.Row(0))
	return p
}

func drawPaths(m *member, count int, rng *rand.Rand) *paths {
	p := newPaths(m, drawFeatures(m.Kernel, featureCount, rng), count)
	for s := range count {
		sd := m.relativeSD(s)
		p.constants[s] = m.gp.Mean() + sd*p.features.constant*rng.NormFloat64()
		for f, amplitude := range p.features.amplitudes {
			p.cosines.Row(s)[f], p.sines.Row(s)[f] = sd*amplitude*rng.NormFloat64(), sd*amplitude*rng.NormFloat64()
		}
	}
	p.startPhases(p.runs)
	p.prior(p.kernelRows)
	noise := math.Sqrt(m.gp.Noise() + m.gp.Jitter())
	for s := range count {
		row := p.kernelRows.Row(s)
		for r, z := range m.state(s).Residuals {
			row[r] = z - row[r] - m.relativeSD(s)*noise*rng.NormFloat64()
		}
		m.gp.Solve(row, row)
		p.constants[s] += p.kernel.Offset * vec.Sum(row)
	}
	return p
}

func (p *paths) Len() int { return len(p.constants) }

func (p *paths) Ignores(input int) bool { return !p.acts[input] }

func (p *paths) startPhases(nodes vec.Matrix) {
	for _, m := range []*vec.Matrix{&p.phases, &p.cos, &p.sin} {
		m.Resize(len(p.features.amplitudes), nodes.Cols)
	}
	clear(p.phases.Data)
	vec.AddMatMul(p.phases, 1, p.features.frequencies, nodes)
	p.stale = true
}

func (p *paths) Start(nodes vec.Matrix) {
	p.nodes.Resize(nodes.Rows, nodes.Cols)
	p.v.Resize(len(p.standards), nodes.Cols)
	p.scratch = slices.Grow(p.scratch[:0], termScratch*nodes.Cols)[:termScratch*nodes.Cols]
	for _, m := range []*vec.Matrix{&p.a, &p.undo, &p.c} {
		m.Resize(p.runs.Cols, nodes.Cols)
	}
	for g, scale := range p.kernel.Scales {
		if scale > 0 {
			p.products[g].Resize(p.runs.Cols, nodes.Cols)
			fill(p.products[g].Data, scale)
		}
	}
	for i := range nodes.Rows {
		p.place(i, nodes.Row(i))
		if p.kernel.Terms[i] != 0 {
			p.factors[i].Resize(p.runs.Cols, nodes.Cols)
			p.kernel.Factors[i].values(p.factors[i].Data, p.distances(i))
			p.updateProducts(i, vec.Mul)
		}
	}
	p.startPhases(p.nodes)
	p.sloped, p.undoInput = false, -1
}

func (p *paths) Move(input int, to []float64) {
	if p.sloped = false; p.kernel.Terms[input] == 0 {
		p.place(input, to)
		return
	}
	p.updateProducts(input, vec.Div)
	p.updatePhases(input, -1)
	from := append(p.scratch[:0], p.nodes.Row(input)...)
	p.place(input, to)
	p.factors[input], p.undo = p.undo, p.factors[input]
	if p.undoInput != input || !slices.Equal(p.undoNodes, p.nodes.Row(input)) {
		p.kernel.Factors[input].values(p.factors[input].Data, p.distances(input))
	}
	p.undoInput, p.undoNodes = input, append(p.undoNodes[:0], from...)
	p.updateProducts(input, vec.Mul)
	p.updatePhases(input, 1)
	p.stale = true
}

func (p *paths) place(input int, u []float64) {
	p.Warps[input].applyAll(p.nodes.Row(input), u)
	for row, s := range p.standards {
		if s.input == input {
			s.applyAll(p.v.Row(row), u)
		}
	}
}

// distances returns those along an input between runs and nodes, in p.a.
func (p *paths) distances(input int) []float64 {
	for r, x := range p.runs.Row(input) {
		vec.AbsDiff(p.a.Row(r), p.nodes.Row(input), x)
	}
	return p.a.Data
}

func (p *paths) updateProducts(input int, operation func(dst, x, y []float64)) {
	for g, product := range p.products {
		if p.kernel.Terms[input].has(g) {
			operation(product.Data, product.Data, p.factors[input].Data)
		}
	}
}

func (p *paths) updatePhases(input int, sign float64) {
	for f := range p.phases.Rows {
		if omega := p.features.frequencies.Row(f)[input]; omega != 0 {
			vec.Axpy(p.phases.Row(f), sign*omega, p.nodes.Row(input))
		}
	}
}

// prior sets dst to the paths without their kernel rows.
func (p *paths) prior(dst vec.Matrix) {
	if p.stale {
		vec.SinCos(p.sin.Data, p.cos.Data, p.phases.Data)
		p.stale = false
	}
	for s, constant := range p.constants {
		fill(dst.Row(s), constant)
	}
	vec.AddMatMul(dst, 1, p.cosines, p.cos)
	vec.AddMatMul(dst, 1, p.sines, p.sin)
}

func (p *paths) Values(dst vec.Matrix) {
	p.prior(dst)
	for g, product := range p.products {
		if p.kernel.Scales[g] > 0 {
			vec.AddMatMul(dst, 1, p.kernelRows, product)
		}
	}
	p.outputSlopes.Resize(dst.Rows, dst.Cols)
	for s := range dst.Rows {
		values, slopes := dst.Row(s), p.outputSlopes.Row(s)
		addTerms(values, p.state(s).Terms, p.v, p.scratch)
		p.Output.values(values, slopes, p.scratch[:len(values)])
	}
	p.sloped = true
}

func (p *paths) Slopes(dst vec.Matrix, input int) {
	if !p.sloped {
		p.Values(dst)
	}
	for s := range dst.Rows {
		clear(dst.Row(s))
	}
	if p.kernel.Terms[input] != 0 {
		p.addFeatureSlopes(dst, input, 1, p.sines, p.cos)
		p.addFeatureSlopes(dst, input, -1, p.cosines, p.sin)
		p.addKernelSlopes(dst, input)
		stretch := p.a.Row(0)
		p.Warps[input].slopesAt(stretch, p.nodes.Row(input))
		for s := range dst.Rows {
			vec.Mul(dst.Row(s), dst.Row(s), stretch)
		}
	}
	for s := range dst.Rows {
		addTermSlopes(dst.Row(s), 1/p.standards[input].spread, input, p.state(s).Terms, p.v, p.scratch)
		vec.Mul(dst.Row(s), dst.Row(s), p.outputSlopes.Row(s))
	}
}

func (p *paths) addFeatureSlopes(dst vec.Matrix, input int, sign float64, weights, waves vec.Matrix) {
	p.scaled.Resize(weights.Rows, weights.Cols)
	for s := range weights.Rows {
		scaled := p.scaled.Row(s)
		for f, w := range weights.Row(s) {
			scaled[f] = w * p.features.frequencies.Row(f)[input]
		}
	}
	vec.AddMatMul(dst, sign, p.scaled, waves)
}

func (p *paths) addKernelSlopes(dst vec.Matrix, input int) {
	p.kernel.Factors[input].slopeRatios(p.a.Data, p.distances(input))
	vec.Div(p.a.Data, p.a.Data, p.factors[input].Data)
	for r, x := range p.runs.Row(input) {
		vec.MulDiff(p.a.Row(r), p.a.Row(r), p.nodes.Row(input), x, 1)
	}
	clear(p.c.Data)
	for g, product := range p.products {
		if p.kernel.Terms[input].has(g) {
			vec.MulAdd(p.c.Data, p.a.Data, product.Data)
		}
	}
	vec.AddMatMul(dst, 1, p.kernelRows, p.c)
}
