// Package sobol generates scrambled Sobol points in the open unit cube.
//
// It uses Joe and Kuo's direction numbers and Matoušek's scramble: a random
// lower-triangular bit matrix and a random shift in each dimension. Every point
// is then uniform, and the first 2^m points keep their even spread.
package sobol

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
)

// MaxDim is the largest dimension of a Sequence.
const MaxDim = 1024

// precision is the number of bits in a coordinate. A sequence has 2^precision points.
const precision = 32

// Sequence is one random scramble of the Sobol sequence, in Gray-code order.
type Sequence struct {
	steps [precision][]uint32 // steps[k] is the kth direction number of every dimension
	first []uint32            // point 0
	next  []uint32            // the point that Next returns
	index uint32              // the index of next
}

// New returns a sequence in dim dimensions, scrambled with numbers drawn now
// from rng. It panics unless 0 ≤ dim ≤ MaxDim.
func New(dim int, rng *rand.Rand) *Sequence {
	if dim < 0 || dim > MaxDim {
		panic(fmt.Sprintf("sobol: dimension %d is outside 0 to %d", dim, MaxDim))
	}
	store := make([]uint32, (precision+2)*dim)
	s := &Sequence{first: store[:dim], next: store[dim : 2*dim]}
	for k := range s.steps {
		s.steps[k] = store[(k+2)*dim : (k+3)*dim]
	}
	table := directions()
	for j := range dim {
		scramble := randomTriangle(rng)
		for k, v := range &table[j] {
			s.steps[k][j] = scramble.apply(v)
		}
		s.first[j] = rng.Uint32()
	}
	copy(s.next, s.first)
	return s
}

// Next stores the next point in dst and returns it. A nil dst is allocated;
// any other must have the sequence's dimension, or Next panics.
func (s *Sequence) Next(dst []float64) []float64 {
	dst = s.destination(dst)
	s.index++
	step := s.steps[min(bits.TrailingZeros32(s.index), precision-1)]
	for j, x := range s.next {
		dst[j] = cellCentre(x)
		s.next[j] = x ^ step[j]
	}
	return dst
}

// At stores in dst the point with the given index, counted from 0 in the order
// of Next, and returns it. It leaves the sequence as it is, so goroutines may
// call it at once. dst is as for Next.
func (s *Sequence) At(dst []float64, index int) []float64 {
	dst = s.destination(dst)
	gray := uint32(index) ^ uint32(index)>>1
	for j, x := range s.first {
		for rest := gray; rest != 0; rest &= rest - 1 {
			x ^= s.steps[bits.TrailingZeros32(rest)][j]
		}
		dst[j] = cellCentre(x)
	}
	return dst
}

func (s *Sequence) destination(dst []float64) []float64 {
	if dst == nil {
		return make([]float64, len(s.first))
	}
	if len(dst) != len(s.first) {
		panic("sobol: destination has the wrong length")
	}
	return dst
}

// cellCentre is never 0 or 1, so quantile functions stay finite.
func cellCentre(x uint32) float64 {
	return (float64(x) + 0.5) / (1 << precision)
}

// triangle is an invertible bit matrix, stored by column, in which each bit
// affects only itself and the less significant ones.
type triangle [precision]uint32

func randomTriangle(rng *rand.Rand) (t triangle) {
	for b := range t {
		diagonal := uint32(1) << b
		t[b] = diagonal | rng.Uint32()&(diagonal-1)
	}
	return t
}

func (t *triangle) apply(v uint32) (product uint32) {
	for ; v != 0; v &= v - 1 {
		product ^= t[bits.TrailingZeros32(v)]
	}
	return product
}
