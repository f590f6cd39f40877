package question

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// trialsPerBlock bounds the work for the first-order indices, and again for the Shapley effects.
// Up to eight inputs, each is tried at every node.
const trialsPerBlock = 8 * blockSize

// A sharer estimates gains: how much more of the variance is explained once some inputs are learnt.
//
// A gain is half the mean product of two changes in the output, as in Owen's estimator of small indices. Both swap
// those inputs' surprises between a and b, and hold what was known before; what is still unknown is a's in
// one and b's in the other. Its error is in proportion to the inputs' effect, so small gains need few nodes.
type sharer struct {
	Plan
	all       []*integrand
	block     block
	rng       *rand.Rand
	acting    []int     // the inputs that some function depends on, in order
	strengths []float64 // of each of those: roughly, the mean squared slope in its normal score
	points    vec.Matrix
}

func newSharer(p Plan, all []*integrand, b block) *sharer {
	s := &sharer{Plan: p, all: all, block: b, rng: rand.New(rand.NewPCG(b.seed, 0))}
	for i := range p.Marginals {
		if !slices.ContainsFunc(all, func(f *integrand) bool { return !f.Ignores(i) }) {
			continue
		}
		strength := 1e-4 // an effect that no node has shown must keep its chance
		for _, f := range all {
			for _, in := range f.integrals {
				if in.variance > 0 {
					strength += in.parts[i][totalVariance] / (in.variance * p.Copula.Freedom(i) * float64(f.Len()))
				}
			}
		}
		s.acting, s.strengths = append(s.acting, i), append(s.strengths, strength)
	}
	return s
}

// relevant reports whether an input may tell anything of the functions.
func (s *sharer) relevant(input int) bool {
	_, acts := slices.BinarySearch(s.acting, input)
	return acts || s.Copula.Joins(input)
}

// scores returns those of the acting inputs at one node.
func (s *sharer) scores(c law.Cloud, node int) []float64 {
	z := make([]float64, len(s.acting))
	for k, i := range s.acting {
		z[k] = c.Z.Data[i*c.Z.Stride+node]
	}
	return z
}

// A lesson is the learning of an input or group, with a row of [law.Copula.Learn]'s results for each of its inputs.
type lesson struct {
	part           int
	pulls, changes vec.Matrix
}

// A trial is a lesson at one node.
type trial struct {
	part, node int
	shift      []float64 // of the acting inputs' scores, from a's surprises to b's
	chance     float64   // that it was picked
}

// pick returns so many trials at most, in the lessons' order, at the nodes that start at from. A trial's chance grows with the
// change that it is likely to make. It counts by one over that chance, as Horvitz and Thompson have it, so gains are unbiased.
func (s *sharer) pick(lessons []lesson, from, most int) (trials []trial) {
	sizes, squares := vec.NewMatrix(len(lessons), lessons[0].changes.Cols), make([]float64, len(s.acting))
	for k, l := range lessons {
		row := sizes.Row(k)
		for m := range l.pulls.Rows {
			vec.Mul(squares, l.pulls.Row(m), l.pulls.Row(m))
			// The root lies between the same absolute error for all lessons and the same relative one.
			reach := math.Sqrt(vec.Dot(squares, s.strengths))
			for n, change := range l.changes.Row(m) {
				row[n] += reach * (0.1 + change*change) // a small change can still cross a jump
			}
		}
	}
	toChances(sizes.Data, most)
	due := s.rng.Float64() // systematic sampling gives each lesson its share to within one trial
	for k, l := range lessons {
		for n, chance := range sizes.Row(k) {
			if due -= chance; due >= 0 {
				continue
			}
			due++
			shift := make([]float64, len(s.acting))
			for m := range l.pulls.Rows {
				vec.Axpy(shift, l.changes.Row(m)[n], l.pulls.Row(m))
			}
			trials = append(trials, trial{l.part, from + n, shift, chance})
		}
	}
	return trials
}

// toChances scales sizes to add up to nearly total, with none above 1.
func toChances(sizes []float64, total int) {
	for spare := true; spare; {
		room, rest := float64(total), 0.0
		for _, size := range sizes {
			if size == 1 {
				room--
			} else {
				rest += size
			}
		}
		cutOff := 0.0
		for k, size := range sizes {
			if size != 1 && size > 0 {
				scaled := size / rest * room
				sizes[k], cutOff = min(scaled, 1), cutOff+max(scaled-1, 0)
			}
		}
		spare = cutOff > 0.01*float64(total)
	}
}

// try adds each trial to the gain of its part. bases has a row of scores for each, with a's values of what was known
// before and the rest from b. Without it nothing was known, so those points are b's own.
func (s *sharer) try(trials []trial, kind int, bases vec.Matrix) {
	n, sets := len(trials), 2
	if n == 0 {
		return
	}
	if bases.Rows > 0 {
		sets++
	}
	// The points stand side by side: a with b's surprises, the base with a's surprises, and the base.
	s.points.Resize(len(s.Marginals), sets*n)
	clear(s.points.Data)
	for k, i := range s.acting {
		row, a, b := s.points.Row(i), s.block.a.Z.Row(i), s.block.b.Z.Row(i)
		for t, trial := range trials {
			base := b[trial.node]
			if bases.Rows > 0 {
				base = bases.Data[t*bases.Stride+k]
				row[2*n+t] = base
			}
			row[t], row[n+t] = a[trial.node]+trial.shift[k], base-trial.shift[k]
		}
		s.block.fromScores[i]()(row)
	}
	for _, f := range s.all {
		found := draw.Evaluate(f, s.points)
		for r := range f.integrals {
			in, values := &f.integrals[r], found.Row(r)
			for t, trial := range trials {
				at, moved, base := f.atA.Row(r)[trial.node], values[t], f.atB.Row(r)[trial.node]
				if bases.Rows > 0 {
					base = values[2*n+t]
				}
				share := in.share(at, moved, s.block.weights, trial.node)
				in.parts[trial.part][kind] += share * (at - moved) * (values[n+t] - base) / (trial.chance * blockSize)
			}
		}
	}
}
