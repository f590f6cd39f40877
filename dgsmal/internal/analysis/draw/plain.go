package draw

import (
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// A Func is a function on the unit cube.
type Func func(u []float64) float64

// The size of a posterior: so many batches, of so many functions.
const Batches, BatchSize = 32, 8

// Plain returns the posterior of a model that draws ordinary functions one at a time. typical is one that
// they lie near, such as their mean. Slopes come from central differences.
func Plain(seed uint64, typical Func, sample func(rng *rand.Rand) Func) Posterior {
	return plain{seed, typical, sample}
}

type plain struct {
	seed    uint64
	typical Func
	sample  func(rng *rand.Rand) Func
}

func (p plain) Batches() int { return Batches }

func (p plain) Typical() Functions { return &funcs{each: []Func{p.typical}} }

func (p plain) Draw(batch int) Functions {
	f, rng := &funcs{}, rand.New(rand.NewPCG(p.seed, uint64(batch)))
	for range BatchSize {
		f.each = append(f.each, p.sample(rng))
	}
	return f
}

type funcs struct {
	each   []Func
	points [][]float64
}

func (f *funcs) Len() int { return len(f.each) }

func (f *funcs) Ignores(int) bool { return false }

func (f *funcs) Start(nodes vec.Matrix) {
	f.points = slices.Collect(slices.Chunk(make([]float64, nodes.Rows*nodes.Cols), nodes.Rows))
	for i := range nodes.Rows {
		f.Move(i, nodes.Row(i))
	}
}

func (f *funcs) Move(input int, to []float64) {
	for k, u := range f.points {
		u[input] = to[k]
	}
}

func (f *funcs) Values(dst vec.Matrix) {
	for s, each := range f.each {
		for k, u := range f.points {
			dst.Row(s)[k] = each(u)
		}
	}
}

func (f *funcs) Slopes(dst vec.Matrix, input int) {
	const step = 1e-6
	for s, each := range f.each {
		for k, u := range f.points {
			at := u[input]
			u[input] = at + step
			above := each(u)
			u[input] = at - step
			dst.Row(s)[k] = (above - each(u)) / (2 * step)
			u[input] = at
		}
	}
}
