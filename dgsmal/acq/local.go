package acq

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/gp"
)

// Local returns the acquisition that sums a score over the slopes at the candidate itself.
// A value and gradient cost O(n²d).
func Local(score Score) Builder {
	return func(g *gp.GP, s Settings) Acquisition {
		return ofSlopes(g, s, sumOverSlopes(score, s.slopeScales(g.Dim())))
	}
}

func ofSlopes(g *gp.GP, s Settings, score localScore) Acquisition {
	noise := s.noise(g)
	return newLocal(g.Dim()+1, func() *gp.Local { return g.Local(noise) }, score)
}

// localInformation sums ½ log(variance/(variance − drop)) over the slopes. It takes one logarithm,
// of the product of the ratios, which it keeps as its excess over 1 so that small gains stay exact.
func localInformation(g *gp.GP, s Settings) Acquisition {
	_ = s.slopeScales(g.Dim()) // checked, though the gain has no units
	return ofSlopes(g, s, func(dst []float64, m, partials gp.Moments) {
		for c := range dst {
			sum, excess := 0.0, 0.0
			for at := len(dst) + c; at < len(m.Drop); at += len(dst) {
				precision := 1 / (m.Variance[at] - m.Drop[at])
				ratio := m.Drop[at] * precision
				if excess = excess*(1+ratio) + ratio; excess > 1e100 {
					sum, excess = sum+math.Log(excess), 0
				}
				if partials.Drop != nil {
					partials.Variance[at], partials.Drop[at] = -ratio/m.Variance[at]/2, precision/2
				}
			}
			dst[c] = (sum + math.Log1p(excess)) / 2
		}
	})
}

// ofValue returns the acquisition that scores f at the candidate and ignores the slopes.
func ofValue(score valueScore) Builder {
	return func(g *gp.GP, s Settings) Acquisition {
		noise, scale := g.LocalValue(s.noise(g)).Noise(), s.outputScale()
		unit := scale * scale
		return newLocal(1, func() *gp.Local { return g.LocalValue(noise) }, func(dst []float64, m, partials gp.Moments) {
			for c, variance := range m.Variance {
				value, dVariance := score(unit*variance, unit*noise)
				dst[c] = value
				if partials.Variance != nil {
					partials.Variance[c] = unit * dVariance
				}
			}
		})
	}
}

// A localScore sets dst to the scores of a block of points from their moments. Unless
// partials is empty, it also sets there those partial derivatives that are not always zero.
type localScore func(dst []float64, m, partials gp.Moments)

func sumOverSlopes(score Score, scales []float64) localScore {
	return func(dst []float64, m, partials gp.Moments) {
		clear(dst)
		at := len(dst) // the moments of f come first
		for _, scale := range scales {
			unit := scale * scale
			for c := range dst {
				value, dMean, dVariance, dDrop := score(scale*m.Mean[at], unit*m.Variance[at], unit*m.Drop[at])
				dst[c] += value
				if partials.Mean != nil {
					partials.Mean[at], partials.Variance[at], partials.Drop[at] = scale*dMean, unit*dVariance, unit*dDrop
				}
				at++
			}
		}
	}
}

type local struct {
	newLookAhead func() *gp.Local
	score        localScore

	lookAhead *gp.Local
	partials  gp.Moments
	value     [1]float64
}

func newLocal(quantities int, newLookAhead func() *gp.Local, score localScore) *local {
	zeros := func() []float64 { return make([]float64, quantities) }
	return &local{
		newLookAhead: newLookAhead, score: score, lookAhead: newLookAhead(),
		partials: gp.Moments{Mean: zeros(), Variance: zeros(), Drop: zeros()},
	}
}

func (a *local) Clone() Acquisition { return newLocal(len(a.partials.Mean), a.newLookAhead, a.score) }

func (a *local) Value(grad, x []float64) float64 {
	a.score(a.value[:], a.lookAhead.At(x), a.partials)
	if grad != nil {
		a.lookAhead.Pullback(grad, a.partials)
	}
	return a.value[0]
}

func (a *local) Values(dst []float64, points [][]float64) {
	for block := range slices.Chunk(points, a.lookAhead.BlockSize()) {
		a.score(dst[:len(block)], a.lookAhead.Block(block), gp.Moments{})
		dst = dst[len(block):]
	}
}
