package acq

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"example.com/gsa/dgsmal/internal/vec"
)

// Beside a data point, an observation acts as a finite difference. It tells most about a
// slope when it lies along that input's axis, far enough to beat the noise and near enough
// to escape curvature: a spot far too small for Sobol points to hit in many dimensions.
// These are the distances tried, on a logarithmic scale.
const minOffset, maxOffset = 0.005, 0.3

// candidates are the points scored before any climbing: the Sobol ones, then those beside the data.
type candidates struct {
	points      [][]float64
	coordinates []float64 // the memory of the points
	values      []float64
	samples     int

	// For each point beside the data: its distance, and a number that is equal for points
	// that differ only in that.
	distances []float64
	rays      []int
}

// A start is a point to climb from, with the length of the first step.
type start struct {
	x           []float64
	value, step float64
}

// spareCandidates keeps their memory from one search to the next.
var spareCandidates = sync.Pool{New: func() any { return new(candidates) }}

// newCandidates returns candidates that the caller may put in spareCandidates when done.
func newCandidates(samples, dim int, data [][]float64, rng *rand.Rand) *candidates {
	// Each data point has a ray both ways along every axis, and two in random directions.
	perPoint := 2*dim + 2
	rays := rng.Perm(len(data) * perPoint)
	near := min(2*samples, 6*len(rays))
	c := spareCandidates.Get().(*candidates)
	c.resize(samples, near, dim)
	fillSobol(c.points[:samples], dim, rng)
	span := math.Log(maxOffset / minOffset)
	for k := range c.distances {
		c.distances[k] = rng.Float64()
	}
	vec.PolyExp(c.distances, c.distances, span, 0, maxOffset, 0, 0)
	for k, x := range c.points[samples:] {
		ray := rays[k%len(rays)]
		c.rays[k] = ray
		copy(x, data[ray/perPoint])
		displace(x, ray%perPoint, c.distances[k], rng)
	}
	return c
}

func (c *candidates) resize(samples, near, dim int) {
	count := samples + near
	c.samples, c.values = samples, resized(c.values, count)
	c.rays, c.distances = resized(c.rays, near), resized(c.distances, near)
	c.points, c.coordinates = resized(c.points, count), resized(c.coordinates, count*dim)
	for k := range c.points {
		c.points[k] = c.coordinates[k*dim : (k+1)*dim : (k+1)*dim]
	}
}

func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// displace moves x within the cube: up or down axis direction/2, or at random if there is no such axis.
func displace(x []float64, direction int, distance float64, rng *rand.Rand) {
	if axis := direction / 2; axis < len(x) {
		x[axis] += distance * float64(1-2*(direction%2))
	} else {
		sd := distance / math.Sqrt(float64(len(x)))
		for i := range x {
			x[i] += sd * rng.NormFloat64()
		}
	}
	for i, v := range x {
		if v < 0 || v > 1 {
			x[i] = clip(v)
		}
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
		if len(near) < count && !slices.Contains(rays, c.rays[k]) {
			rays = append(rays, c.rays[k])
			near = append(near, start{c.points[c.samples+k], c.values[c.samples+k], c.distances[k] / 4})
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
