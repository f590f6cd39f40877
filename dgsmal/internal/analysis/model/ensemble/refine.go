package ensemble

import (
	"context"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/numeric/progress"
	"example.com/gsa/dgsmal/internal/vec"
)

// refine returns the ensemble that has seen all the runs x and y, of which its own data are a part. Each member's
// own runs become inducing points: its GP is then a regression on a fixed number of features, whose cost is
// linear in the rows. Left-out predictions stay those of the ensemble as it was.
func (e Ensemble) refine(ctx context.Context, x [][]float64, y []float64, twins [][]int, seed uint64, workers int) (Ensemble, error) {
	means, sds := e.LeaveOut(twins)
	loose := stat.RSquaredFrom(means, e[0].data.Y, nil) < 0.98
	kept := max(4, 200_000/len(y))
	if loose { // tuning is dear
		kept = 4
	}
	e = e[:min(len(e), kept)]
	copies := (batches + len(e) - 1) / len(e)
	refined, failures := make(Ensemble, copies*len(e)), make([]error, len(e))
	err := parallel.For(ctx, len(e), workers, func(worker, k int) {
		rng := rand.New(rand.NewPCG(seed, uint64(k)))
		r, err := e[k].regress(progress.Step(ctx, worker, k, len(e)), x, y, loose, rng)
		for c := 0; c < copies && err == nil; c++ {
			refined[c*len(e)+k] = r.draw(rng)
		}
		failures[k] = err
	})
	for _, failure := range append(failures, err) {
		if failure != nil {
			return nil, failure
		}
	}
	refined[0].LeftOutMeans, refined[0].LeftOutSDs = means, sds
	return refined, nil
}

// regress fits all the runs. Where its own runs are predicted only loosely, they have also set its kernel
// loosely, so it competes with one that is tuned on more of them.
func (m *member) regress(ctx context.Context, x [][]float64, y []float64, loose bool, rng *rand.Rand) (*regression, error) {
	points, z := m.targets(x, y, false)
	if loose {
		rng.Shuffle(len(z), func(p, q int) { points[p], points[q], z[p], z[q] = points[q], points[p], z[q], z[p] })
		m = m.retuned(ctx, points, z)
	}
	r, err := newRegression(m)
	if err != nil {
		return nil, err
	}
	if !loose || m.Output.Warp == 0 {
		return r, r.fit(ctx, points, z)
	}
	// A warp biases the mean of noisy runs. One Gauss–Newton step takes that out.
	rows := min(len(z), 4*contestRows)
	if err := r.fit(progress.Part(ctx, 0, 0), points[:rows], z[:rows]); err != nil {
		return nil, err
	}
	points, z = new(r.with(r.weights)).targets(x, y, true)
	return r, r.fit(ctx, points, z)
}

// targets returns the runs' z. A run on a plateau says nothing new where the member puts it there already, and is left out.
// With tangent, the warp is replaced by its tangent at the member's prediction.
func (m *member) targets(x [][]float64, y []float64, tangent bool) (points [][]float64, z []float64) {
	out, f := m.Output, meanPath(m)
	for from := 0; from < len(y); from += blockRows {
		some := x[from:min(from+blockRows, len(y))]
		predicted := vec.NewMatrix(1, len(some))
		if tangent || out.plateaus != (plateaus{}) {
			f.Start(gp.Columns(some))
			f.Values(predicted)
		}
		for p, guess := range predicted.Row(0) {
			value, at := y[from+p], y[from+p]
			if out.hold(value) && guess == value {
				continue
			}
			if tangent {
				at = min(max(guess, 0), 1)
			}
			points, z = append(points, some[p]), append(z, (out.Warp.invert(at)+(value-at)/out.Warp.slopeAt(at)-out.Mean)/out.SD)
		}
	}
	return points, z
}
