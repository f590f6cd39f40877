package judge

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Check says how well a model predicts each run when that run is left out.
type Check struct {
	Runs     int     `json:"runs"`     // the runs that the model was fitted on
	R2       float64 `json:"r2"`       // 1 − Σ error² / Σ (y − ȳ)²
	Coverage float64 `json:"coverage"` // the share of runs within their 90% interval
	Noise    float64 `json:"noise"`    // the noise's standard deviation, stated or detected; 0 if none
}

// Fitted is a component that has been fitted and measured.
type Fitted struct {
	*model.Component
	Fit      model.Fit
	Measured *question.Measured
	// AsRun holds the measures under the runs' own distribution, if Measured is of a what-if. Those say which runs are twins.
	AsRun []question.Measures
}

// A Checker checks a fit. The plan is the one that it was measured by.
type Checker func(ctx context.Context, f Fitted, space law.Space, plan question.Plan) (Check, error)

// LeftOut returns what the other runs predict of each, in the user's units.
func (f Fitted) LeftOut() []question.Estimate {
	means, sds := f.Fit.LeaveOut(f.twins())
	predictions := make([]question.Estimate, len(means))
	for p, mean := range means {
		predictions[p] = question.Estimate{Value: mean, Lo: mean - z90*sds[p], Hi: mean + z90*sds[p]}.Scaled(f.Offset, f.Scale)
	}
	return predictions
}

const z90 = question.Z90

func (f Fitted) twins() [][]int {
	if f.Exhaustive { // there is no other point to predict, so a run's neighbours and replicates may vouch for it
		return nil
	}
	parts, totals := f.Measured.Parts, make([]float64, len(f.Marginals))
	if f.AsRun != nil {
		parts = f.AsRun
	}
	for j := range totals {
		totals[j] = parts[j].Total.Value
	}
	return runs.Twins(f.X, f.Marginals, totals)
}

// LeaveOneOut is the [Checker] that leaves out each run in turn, with its twins.
func LeaveOneOut(_ context.Context, f Fitted, _ law.Space, _ question.Plan) (Check, error) {
	predicted, covered := make([]float64, len(f.Y)), 0
	for p, e := range f.LeftOut() {
		predicted[p] = (e.Value - f.Offset) / f.Scale
		if observed := f.Offset + f.Scale*f.Y[p]; e.Lo <= observed && observed <= e.Hi {
			covered++
		}
	}
	return Check{
		Runs: len(f.EveryRun().Y), R2: stat.RSquaredFrom(predicted, f.Y, nil),
		Coverage: float64(covered) / float64(len(f.Y)), Noise: f.Scale * f.Fit.Noise(),
	}, nil
}

// LeaveFamiliesOut is [LeaveOneOut], with its R² lowered to that of fits that have never seen the runs they predict. That is
// for designs such as Saltelli's, whose runs come in families: a whole family shapes the hyperparameters too much to be weighted out.
func LeaveFamiliesOut(ctx context.Context, f Fitted, space law.Space, plan question.Plan) (Check, error) {
	check, err := LeaveOneOut(ctx, f, space, plan)
	if err != nil || space.HasDiscrete() { // whose runs are twins by nature
		return check, err
	}
	family, count := families(f.twins())
	if count < 2 || 2*count > len(family) || count > 40 {
		return check, nil
	}
	folds, predicted := min(count, 5), make([]float64, len(family))
	for fold := range folds {
		var seen, fresh []int
		for p := range f.X {
			if family[p]%folds == fold {
				fresh = append(fresh, p)
			} else {
				seen = append(seen, p)
			}
		}
		means, err := f.predict(ctx, plan, seen, fresh)
		if err != nil {
			return check, err
		}
		for k, p := range fresh {
			predicted[p] = means[k].Value
		}
	}
	check.R2 = min(check.R2, stat.RSquaredFrom(predicted, f.Y, nil))
	return check, nil
}

// predict returns what a new fit of some runs says of others.
func (f Fitted) predict(ctx context.Context, plan question.Plan, seen, fresh []int) ([]question.Estimate, error) {
	y := runs.Pick(f.Y, seen)
	if slices.Min(y) == slices.Max(y) {
		return slices.Repeat([]question.Estimate{{Value: y[0]}}, len(fresh)), nil
	}
	fit, err := f.Sketch(ctx, runs.Pick(f.X, seen), y)
	if err != nil {
		return nil, err
	}
	return plan.Means(ctx, fit.Posterior(plan.DrawSeed), gp.Columns(runs.Pick(f.X, fresh)), 1)
}

// families numbers the runs so that each has the number of its first twin, and returns how many numbers there are.
func families(twins [][]int) (family []int, count int) {
	for p, some := range twins {
		if len(some) > 0 && slices.Min(some) < p {
			family = append(family, family[slices.Min(some)])
		} else {
			family, count = append(family, count), count+1
		}
	}
	return family, count
}

// Pool returns a subject's check from those of its components. It is of the modelled part of a series.
func Pool(checks []*Check, weights []float64) *Check {
	pooled, sum := &Check{Runs: checks[0].Runs}, floats.Sum(weights)
	for k, check := range checks {
		pooled.R2 += weights[k] / sum * check.R2
		pooled.Coverage += weights[k] / sum * check.Coverage
		pooled.Noise += check.Noise * check.Noise
	}
	pooled.Noise = math.Sqrt(pooled.Noise)
	return pooled
}
