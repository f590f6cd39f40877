package acq

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// pairInformation scores two runs: the gain from both about each slope at each of them, summed.
// It gives them at least the process's own noise. With less on both, they would lie too close for the next fit to use.
func pairInformation(g *gp.GP, s Settings) Acquisition {
	_ = s.slopeScales(g.Dim()) // checked, though the gain has no units
	return newPairGain(g, g.LocalValue(max(s.noise(g), g.Noise())).Noise())
}

type pairGain struct {
	gp       *gp.GP
	noise    float64
	joint    *gp.Joint
	partials gp.Matrix
}

func newPairGain(g *gp.GP, noise float64) *pairGain {
	return &pairGain{gp: g, noise: noise, joint: g.Joint(), partials: vec.NewMatrix(2+g.Dim(), 2+g.Dim())}
}

func (a *pairGain) Clone() Acquisition { return newPairGain(a.gp, a.noise) }

func (a *pairGain) Values(dst []float64, points [][]float64) { oneByOne(a, dst, points) }

func (a *pairGain) Value(grad, x []float64) float64 {
	d := a.gp.Dim()
	clear(grad)
	first := a.gain(a.joint.At(x[:d], x[d:]), grad != nil)
	if grad != nil {
		a.joint.Pullback(grad[:d], grad[d:], a.partials)
	}
	second := a.gain(a.joint.At(x[d:], x[:d]), grad != nil)
	if grad != nil {
		a.joint.Pullback(grad[d:], grad[:d], a.partials)
	}
	return first + second
}

// gain sums over the slopes at one of the two points. It conditions on the run there, and then on the other.
func (a *pairGain) gain(covariance gp.Matrix, withPartials bool) (sum float64) {
	last := covariance.Rows - 1
	own, other := covariance.Row(0), covariance.Row(last)
	ownVariance := own[0] + a.noise
	shared := own[last] / ownVariance
	otherVariance := max(other[last]-shared*own[last], 0) + a.noise
	least := a.noise / (ownVariance + other[last]) // of a slope's variance that two such runs can leave
	if withPartials {
		clear(a.partials.Data)
	}
	for q := 1; q < last; q++ {
		variance, fresh := covariance.Row(q)[q], other[q]-shared*own[q]
		drop := min(own[q]*own[q]/ownVariance+fresh*fresh/otherVariance, (1-max(least, minRemaining))*variance)
		left := variance - drop
		sum += math.Log1p(drop/left) / 2
		if !withPartials {
			continue
		}
		// What is left is the variance of the sum with these weights: the two runs' best guess at the slope, less the slope.
		quantities := [3]int{0, last, q}
		weights := [3]float64{own[q]/ownVariance - shared*fresh/otherVariance, fresh / otherVariance, -1}
		for k, row := range quantities {
			for l, column := range quantities {
				a.partials.Row(row)[column] -= weights[k] * weights[l] / left / 2
			}
		}
		a.partials.Row(q)[q] = -drop / left / variance / 2
	}
	return sum
}

// withLatest scores a run as the second of a pair, whose first is the process's last
// point. Without any, it is the centre of the cube.
func withLatest(pair Builder) Builder {
	return func(g *gp.GP, s Settings) Acquisition {
		latest := slices.Repeat([]float64{0.5}, g.Dim())
		if x, _ := g.Data(); len(x) > 0 {
			latest = x[len(x)-1]
		}
		return Partnered(pair(g, s), latest)
	}
}

// Partnered turns an acquisition of pairs into one of single points, each paired with partner.
func Partnered(pair Acquisition, partner []float64) Acquisition {
	return &member{pair: pair, both: slices.Concat(partner, partner), grad: make([]float64, 2*len(partner))}
}

// A member scores one point of a pair.
type member struct {
	pair       Acquisition
	both, grad []float64
	twice      bool // the partner is the point itself
}

func (m *member) Clone() Acquisition {
	return &member{pair: m.pair.Clone(), both: slices.Clone(m.both), grad: slices.Clone(m.grad), twice: m.twice}
}

func (m *member) Values(dst []float64, points [][]float64) { oneByOne(m, dst, points) }

func (m *member) Value(grad, x []float64) float64 {
	if 2*len(x) != len(m.both) {
		panic("acq: a point's length is not the number of inputs")
	}
	if copy(m.both, x); m.twice {
		copy(m.both[len(x):], x)
	}
	if grad == nil {
		return m.pair.Value(nil, m.both)
	}
	value := m.pair.Value(m.grad, m.both)
	if copy(grad, m.grad); m.twice {
		vec.Axpy(grad, 1, m.grad[len(x):])
	}
	return value
}

// MaximizePair is [Maximize] for an acquisition of pairs of points, each with dim inputs. It searches
// all their coordinates at once. Besides Sobol pairs it tries the kinds that have narrow peaks:
// two close points anywhere, and the best single point with one beside itself or beside the data.
func MaximizePair(ctx context.Context, pair Acquisition, dim int, data [][]float64, rng *rand.Rand, search Search) (points [2][]float64, value float64, err error) {
	if err := search.check(dim, data); err != nil {
		return points, 0, err
	}
	alone := &member{pair: pair, both: make([]float64, 2*dim), grad: make([]float64, 2*dim), twice: true}
	single, _, err := Maximize(ctx, alone, dim, data, rng, search)
	if err != nil {
		return points, 0, err
	}
	anywhere := newPoints(1+len(data), dim)
	fillSobol(anywhere, dim, rng)
	var anchors [][]float64
	for k, x := range slices.Concat(data, [][]float64{single}) {
		anchors = append(anchors, slices.Concat(single, x), slices.Concat(anywhere[k], anywhere[k]))
	}
	both, value, err := Maximize(ctx, pair, 2*dim, anchors, rng, search)
	if err != nil {
		return points, 0, err
	}
	return [2][]float64{both[:dim:dim], both[dim:]}, value, nil
}
