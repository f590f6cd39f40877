package ensemble

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Auto is the default model.
type Auto struct{ restorer }

// Fit implements [model.Family].
func (Auto) Fit(ctx context.Context, job model.Job) (model.Fit, error) {
	e, err := Sample(ctx, Data(job.Data), efforts[job.Effort], job.Seed, job.Workers)
	if job.Effort == model.Sketch {
		return sketch{e}, err
	}
	return e, err
}

// A sketch has few members. Each draws all its functions in one batch, which is cheaper.
type sketch struct{ Ensemble }

func (s sketch) Posterior(seed uint64) draw.Posterior {
	count := (len(s.Ensemble) + 3) / 4 * 4
	return posterior{s.Ensemble, seed, count, batches * batchSize / count}
}

// Refine implements [model.Refiner].
func (Auto) Refine(ctx context.Context, fit model.Fit, job model.Job, all model.Data) (model.Fit, error) {
	twins := runs.Twins(job.X, job.Marginals, slices.Repeat([]float64{1}, len(job.Marginals)))
	return fit.(Ensemble).refine(ctx, all.X, all.Y, twins, job.Seed, job.Workers)
}
