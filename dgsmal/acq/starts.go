package acq

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Beside a data point, an observation acts as a finite difference. It tells most about a
// slope when it lies along that input's axis, far enough to beat the noise and near enough
// to escape curvature: a spot far too small for Sobol points to hit in many dimensions.
// These are the distances tried, on a logarithmic scale.
const minOffset, maxOffset = 0.005, 0.3

// candidates are the points scored before any climbing: the Sobol ones, then those beside the data.
type candidates struct {
	points  [][]float64
	values  []float64
	samples int
	beside  []offset // of each point after the Sobol ones
}

// An offset says how a candidate lies beside the data.
type offset struct {
	ray      int // equal for candidates that differ only in their distance
	distance float64
}

// A start is a point to climb from, with the length of the first step.
type start struct {
	x           []float64
	value, step float64
}

func newCandidates(samples, dim int, data [][]float64, rng *rand.Rand) *candidates {
	// Each data point has a ray both ways along every axis, and two in random directions.
	perPoint := 2*dim + 2
	rays := rng.Perm(len(data) * perPoint)
	near := min(2*samples, 6*len(rays))
	c := &candidates{
		points: newPoints(samples+near, dim), values: make([]float64, samples+near),
		samples: samples, beside: make([]offset, near),
	}
	fillSobol(c.points[:samples], dim, rng)
	for k, x := range c.points[samples:] {
		ray := rays[k%len(rays)]
		distance := minOffset * math.Exp(math.Log(maxOffset/minOffset)*rng.Float64())
		c.beside[k] = offset{ray, distance}
		copy(x, data[ray/perPoint])
		displace(x, ray%perPoint, distance, rng)
	}
	return c
}

// displace moves x within the cube: up or down axis direction/2, or at random if there is no such axis.
func displace(x []float64, direction int, distance float64, rng *rand.Rand) {
	if axis := direction / 2; axis < len(x) {
		x[axis] += distance * float64(1-2*(direction%2))
	} else {
		for i := range x {
			x[i] += distance * rng.NormFloat64() / math.Sqrt(float64(len(x)))
		}
	}
	for i, v := range x {
		x[i] = clip(v)
	}
}

// starts returns up to count of the best candidates with finite scores. Half come from
// beside the data, one a ray at most, so that neither kind crowds the other out.
func (c *candidates) starts(count int) []start {
	var (
		far, near []start
		rays      []int
	)
	for _, k := range best(c.values[c.samples:], 3*count) {
		if o := c.beside[k]; len(near) < count && !slices.Contains(rays, o.ray) {
			rays = append(rays, o.ray)
			near = append(near, start{c.points[c.samples+k], c.values[c.samples+k], o.distance / 4})
		}
	}
	for _, k := range best(c.values[:c.samples], count) {
		far = append(far, start{c.points[k], c.values[k], 0.05})
	}
	fromNear := min(len(near), max(count/2, count-len(far)))
	if count == 1 && len(near) > 0 && len(far) > 0 && near[0].value > far[0].value {
		fromNear = 1
	}
	// The first start wins a tie, and where the score is flat, exploring is the better bet.
	return append(far[:min(len(far), count-fromNear)], near[:fromNear]...)
}

// best returns the indices of up to count of the highest finite values, highest first.
func best(values []float64, count int) []int {
	var top []int
	for k, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) || len(top) == count && v <= values[top[count-1]] {
			continue
		}
		at, _ := slices.BinarySearchFunc(top, v, func(j int, v float64) int { return cmp.Or(cmp.Compare(v, values[j]), -1) })
		top = slices.Insert(top[:min(len(top), count-1)], at, k)
	}
	return top
}
