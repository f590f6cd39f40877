package ensemble

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/vec"
)

// The paper's priors on each lengthscale and on the kernel's share of the output's variance.
var (
	paperLengthscale = gp.Gamma{Shape: 3, Rate: 6}
	paperVariance    = gp.Gamma{Shape: 2, Rate: 0.15}
)

// Paper is the paper's model: one GP with an RBF kernel, and its most probable hyperparameters.
type Paper struct{ restorer }

// Fit implements [model.Family]. The rough fit is that GP, and only looks ahead; the others have draws.
func (Paper) Fit(ctx context.Context, job model.Job) (model.Fit, error) {
	fitted, err := gp.Fit(job.X, job.Y, gp.FitOptions{
		Lengthscale: paperLengthscale,
		Variance:    paperVariance,
		Noise:       job.Noise * job.Noise / stat.Variance(job.Y, nil),
	})
	if err != nil {
		return nil, err
	}
	p := mostProbable{Ensemble{plainMember(fitted, (*Data)(&job.Data))}}
	if job.Effort == model.Rough {
		return p, nil
	}
	return p.neighbours(ctx, job.Seed)
}

// MeanSlopes sets dst to the posterior mean of the paper's rough fit at the nodes, with its slopes in the rows below.
func (Paper) MeanSlopes(dst *vec.Matrix, rough model.Fit, nodes vec.Matrix) {
	rough.(mostProbable).gp().Means(dst, nodes)
}

type mostProbable struct{ Ensemble }

func (p mostProbable) gp() *gp.GP { return p.Ensemble[0].gp }

// Score takes slopes in the problem's own units, as the paper does.
func (p mostProbable) Score(goal model.Goal, rng *rand.Rand) (acq.Acquisition, error) {
	units := acq.Settings{OutputScale: goal.OutputScale}
	for _, marginal := range goal.Law.Marginals {
		units.InputScales = append(units.InputScales, 1/marginal.UnitSlope(0.5))
	}
	return p.score(goal, units, rng)
}

// neighbours draws hyperparameters from their posterior under the paper's
// priors, by a random walk from the most probable ones. The paper has no
// intervals; these give it some.
func (p mostProbable) neighbours(ctx context.Context, seed uint64) (Ensemble, error) {
	x, y := p.gp().Data()
	fitted, rng := p.gp().Kernel().(gp.RBF), rand.New(rand.NewPCG(seed, 0))
	current, logPosterior := fitted, p.logPosterior(fitted, x, y)
	stepsEach := min(max(2e6/(len(y)*len(y)*len(x[0])), 4), 40)
	stepSize := 0.5 / math.Sqrt(float64(len(x[0])+1))
	ensemble := make(Ensemble, batches)
	for k := range ensemble {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for range stepsEach {
			next := perturb(current, stepSize*math.Exp(-3*rng.Float64()*rng.Float64()), rng)
			if value := p.logPosterior(next, x, y); value-logPosterior > -rng.ExpFloat64() {
				current, logPosterior = next, value
			}
		}
		fitted, err := gp.New(asProduct(current), x, y, p.gp().Mean(), p.gp().Noise())
		if err != nil {
			return nil, err
		}
		ensemble[k] = p.Ensemble[0]
		ensemble[k].setGP(fitted)
	}
	return ensemble, nil
}

// logPosterior is the density of the kernel's log hyperparameters, up to a constant.
func (p mostProbable) logPosterior(k gp.RBF, x [][]float64, y []float64) float64 {
	fitted, err := gp.New(k, x, y, p.gp().Mean(), p.gp().Noise())
	if err != nil {
		return math.Inf(-1) // no GP has these values, so the walk stays where it is
	}
	logPrior := func(prior gp.Gamma, v float64) float64 {
		return distuv.Gamma{Alpha: prior.Shape, Beta: prior.Rate}.LogProb(v) + math.Log(v)
	}
	total := fitted.LogLikelihood() + logPrior(paperVariance, k.Variance/stat.Variance(y, nil))
	for _, length := range k.Lengthscales {
		total += logPrior(paperLengthscale, length)
	}
	return total
}

func perturb(k gp.RBF, size float64, rng *rand.Rand) gp.RBF {
	next := gp.RBF{Variance: k.Variance * math.Exp(2*size*rng.NormFloat64())}
	for _, length := range k.Lengthscales {
		next.Lengthscales = append(next.Lengthscales, length*math.Exp(size*rng.NormFloat64()))
	}
	return next
}

// asProduct writes an RBF kernel as a single term, which paths can be drawn from.
func asProduct(rbf gp.RBF) *kernel {
	k := &kernel{Scales: [maxTerms]float64{rbf.Variance}}
	for _, length := range rbf.Lengthscales {
		k.Factors, k.Terms = append(k.Factors, factor{Shape: gaussian, Length: length, Weight: maxWeight}), append(k.Terms, 1)
	}
	return k
}
