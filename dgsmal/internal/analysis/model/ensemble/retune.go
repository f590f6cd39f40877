package ensemble

import (
	"context"
	"math"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// A kernel is tuned by so many small regressions, and then tried against the member's own by a larger one.
const (
	tuningTries, tuningRows, tuningPoints = 80, 2000, 200
	contestRows                           = 4000
)

// leastNoise is a variance of z, well under that of a loose fit.
const leastNoise = 1e-3

// retuned returns the member with one smooth term of all the inputs, tuned on shuffled runs, or else as it is if that is likelier.
func (m *member) retuned(ctx context.Context, x [][]float64, z []float64) *member {
	ctx = progress.Part(ctx, 0, 0)
	regress := func(k *kernel, points, rows int) *regression {
		next, rows := *m, min(rows, len(z))
		at, residuals := m.gp.Data()
		if fitted, err := gp.New(k, spaced(at, points), spaced(residuals, points), 0, leastNoise); err == nil {
			next.setGP(fitted)
			if r, err := newRegression(&next); err == nil && r.fit(ctx, x[:rows], z[:rows]) == nil && !math.IsNaN(r.evidence) {
				return r
			}
		}
		return &regression{member: m, evidence: math.Inf(-1)}
	}
	own := m.Kernel
	best := regress(climb(own, func(k *kernel) float64 { return regress(k, tuningPoints, tuningRows).evidence }), m.gp.Len(), contestRows)
	if rival := regress(own, m.gp.Len(), contestRows); best.evidence <= rival.evidence {
		return m
	}
	logSlope := 0.0
	for _, y := range m.data.Y {
		logSlope += math.Log(m.Output.Warp.slopeAt(y)) / float64(len(m.data.Y))
	}
	if best.Noise = m.data.Noise; best.Noise == 0 {
		best.Noise = math.Sqrt(best.variance) * m.Output.SD * math.Exp(logSlope)
	}
	return best.member
}

// spaced returns up to count items from all along a list, which may be sorted.
func spaced[T any](all []T, count int) []T {
	some := make([]T, min(count, len(all)))
	for k := range some {
		some[k] = all[k*len(all)/len(some)]
	}
	return some
}

// climb raises a score by changing one thing at a time. The inputs that are inert in own start gently, and change together.
func climb(own *kernel, score func(*kernel) float64) *kernel {
	k := &kernel{Offset: own.Offset, Scales: [maxTerms]float64{4}, Factors: slices.Clone(own.Factors), Terms: slices.Repeat([]termSet{1}, len(own.Terms))}
	var acting, inert []int
	for i, terms := range own.Terms {
		if terms == 0 {
			inert = append(inert, i)
		} else {
			acting = append(acting, i)
		}
	}
	for i := range k.Factors {
		f := &k.Factors[i]
		if f.Weight = min(0.3, 2/float64(len(acting))); own.Terms[i] == 0 {
			f.Weight = min(0.05, 0.2/float64(len(inert)))
		}
		if f.Levels == 0 {
			f.Shape, f.Length = gaussian, 0.6
		}
	}
	moves := []move{func(k *kernel, by float64) { k.Scales[0] *= by * by }, reweigh(acting...), stretch(acting...)}
	if len(inert) > 0 {
		moves = append(moves, reweigh(inert...))
	}
	for _, kind := range []func(...int) move{reweigh, stretch} {
		for _, i := range acting {
			moves = append(moves, kind(i))
		}
	}
	best, steps := score(k), slices.Repeat([]float64{2}, len(moves))
	for try, j, turned := 0, 0, false; try < tuningTries; try++ {
		next := *k
		next.Factors = slices.Clone(k.Factors)
		moves[j](&next, steps[j])
		if value := score(&next); value > best {
			k, best, turned = &next, value, true
		} else if steps[j], turned = 1/steps[j], !turned; !turned {
			j = (j + 1) % len(moves)
		}
	}
	return k
}

// A move changes a kernel, by more the further a factor is from 1.
type move func(k *kernel, by float64)

func reweigh(inputs ...int) move {
	return func(k *kernel, by float64) {
		for _, i := range inputs {
			w := &k.Factors[i].Weight
			*w = min(by**w/(1+(by-1)**w), maxWeight) // multiplies the odds
		}
	}
}

func stretch(inputs ...int) move {
	return func(k *kernel, by float64) {
		for _, i := range inputs {
			if k.Factors[i].Levels == 0 {
				k.Factors[i].Length *= math.Sqrt(by)
			}
		}
	}
}
