package acq

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/numeric/lbfgsb"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/internal/vec"
)

// Search sets the effort of [Maximize]. The zero value is the paper's, on one goroutine.
type Search struct {
	// Samples is the number of Sobol points to score; zero means 512.
	// Up to twice as many are scored beside the data.
	Samples int
	// Restarts is the number of those points to climb from; zero means 20.
	Restarts int
	// Workers is the number of goroutines; zero means 1. The result does not depend on it.
	Workers int
}

// Maximize returns the best point that it finds in the unit cube of dim dimensions, and
// its score. It scores scrambled Sobol points and points beside the data, where information
// gain has narrow peaks, and climbs from the best of both kinds by box-constrained L-BFGS.
//
// Points whose score is not finite are passed over; it is an error if all are.
// If ctx ends first, Maximize returns its error.
func Maximize(ctx context.Context, a Acquisition, dim int, data [][]float64, rng *rand.Rand, search Search) ([]float64, float64, error) {
	if err := search.check(dim, data); err != nil {
		return nil, 0, err
	}
	climbers := []*climber{newClimber(a, dim)}
	restarts := cmp.Or(search.Restarts, 20)
	for len(climbers) < min(search.Workers, restarts) {
		climbers = append(climbers, newClimber(a.Clone(), dim))
	}

	pool := newCandidates(cmp.Or(search.Samples, 512), dim, data, rng)
	defer spareCandidates.Put(pool)
	const chunk = 192 // fixed, so that rounding is the same for any number of workers
	err := parallel.For(ctx, (len(pool.points)+chunk-1)/chunk, len(climbers), func(worker, task int) {
		from, to := task*chunk, min((task+1)*chunk, len(pool.points))
		climbers[worker].acquisition.Values(pool.values[from:to], pool.points[from:to])
	})
	if err != nil {
		return nil, 0, err
	}
	starts := pool.starts(restarts)
	if len(starts) == 0 {
		return nil, 0, errors.New("acq: the acquisition is not finite at any point tried")
	}
	err = parallel.For(ctx, len(starts), len(climbers), func(worker, task int) {
		climbers[worker].climb(ctx, &starts[task])
	})
	if err != nil {
		return nil, 0, err
	}
	best := slices.MaxFunc(starts, func(a, b start) int { return cmp.Compare(a.value, b.value) })
	return slices.Clone(best.x), best.value, nil
}

func (s Search) check(dim int, data [][]float64) error {
	if dim < 1 || dim > sobol.MaxDim {
		return fmt.Errorf("acq: the number of inputs must be from 1 to %d, not %d", sobol.MaxDim, dim)
	}
	if min(s.Samples, s.Restarts, s.Workers) < 0 {
		return fmt.Errorf("acq: the search's counts must not be negative: %+v", s)
	}
	for p, x := range data {
		if len(x) != dim {
			return fmt.Errorf("acq: data[%d] has %d inputs, not %d", p, len(x), dim)
		}
	}
	return nil
}

// A climber is one goroutine's acquisition and optimiser.
type climber struct {
	acquisition  Acquisition
	workspace    lbfgsb.Workspace
	lower, upper []float64
}

func newClimber(a Acquisition, dim int) *climber {
	return &climber{acquisition: a, lower: make([]float64, dim), upper: slices.Repeat([]float64{1}, dim)}
}

// climb moves a start uphill. One without a finite gradient stays as it is.
func (c *climber) climb(ctx context.Context, s *start) {
	loss := func(grad, x []float64) float64 {
		if ctx.Err() != nil {
			return math.NaN() // a wall, at which the optimiser soon gives up
		}
		value := c.acquisition.Value(grad, x)
		vec.Scale(grad, -1, grad)
		return -value
	}
	result := c.workspace.Minimize(loss, s.x, c.lower, c.upper, lbfgsb.Settings{FirstStep: s.step, ValueTolerance: 1e-7})
	if !math.IsInf(result.Value, 0) {
		s.value = -result.Value
	}
}
