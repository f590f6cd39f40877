package model

import (
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/vec"
)

// Sum returns the sum of acquisitions, with a weight for each unless there are none.
func Sum(parts []acq.Acquisition, weights ...float64) acq.Acquisition {
	if len(parts) == 1 {
		return parts[0]
	}
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(parts))
	}
	return &sum{parts: parts, weights: weights}
}

type sum struct {
	parts            []acq.Acquisition
	weights, scratch []float64
}

func (s *sum) room(n int) []float64 {
	s.scratch = slices.Grow(s.scratch[:0], n)
	return s.scratch[:n]
}

func (s *sum) Value(grad, x []float64) float64 {
	var own []float64
	if grad != nil {
		own = s.room(len(grad))
	}
	clear(grad)
	total := 0.0
	for k, part := range s.parts {
		total += s.weights[k] * part.Value(own, x)
		vec.Axpy(grad, s.weights[k], own)
	}
	return total
}

func (s *sum) Values(dst []float64, points [][]float64) {
	dst, own := dst[:len(points)], s.room(len(points))
	clear(dst)
	for k, part := range s.parts {
		part.Values(own, points)
		vec.Axpy(dst, s.weights[k], own)
	}
}

func (s *sum) Clone() acq.Acquisition {
	parts := make([]acq.Acquisition, len(s.parts))
	for k, part := range s.parts {
		parts[k] = part.Clone()
	}
	return &sum{parts: parts, weights: s.weights}
}
