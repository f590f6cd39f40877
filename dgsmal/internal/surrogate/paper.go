package surrogate

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/vec"
)

// The paper's priors on each lengthscale and on the kernel's share of the output's variance.
var (
	paperLengthscale = gp.Gamma{Shape: 3, Rate: 6}
	paperVariance    = gp.Gamma{Shape: 2, Rate: 0.15}
)

// Paper is the paper's model: one GP with an RBF kernel and its most probable hyperparameters.
type Paper struct{ member }

// FitPaper fits the paper's model.
func FitPaper(data Data) (Paper, error) {
	fitted, err := gp.Fit(data.X, data.Y, gp.FitOptions{
		Lengthscale: paperLengthscale,
		Variance:    paperVariance,
		Noise:       data.Noise * data.Noise / stat.Variance(data.Y, nil),
	})
	return Paper{member{gp: fitted, warps: make([]warp, data.dim()), output: outputScale{sd: 1}, noise: data.Noise}}, err
}

// Ensemble returns the model as an ensemble of one.
func (p Paper) Ensemble() Ensemble { return Ensemble{p.member} }

// DGSMs returns the DGSMs of the posterior mean, averaged over the nodes.
func (p Paper) DGSMs(marginals []measure.Marginal, nodes vec.Matrix, scratch *vec.Matrix) []measure.DGSM {
	p.gp.Means(scratch, nodes)
	dgsms := make([]measure.DGSM, len(marginals))
	for i, m := range marginals {
		dgsms[i] = m.Average(scratch.Row(1+i), nodes.Row(i))
	}
	return dgsms
}

// Neighbours draws hyperparameters from their posterior under the paper's
// priors, by a random walk from the most probable ones. The paper has no
// intervals; these give it some.
func (p Paper) Neighbours(ctx context.Context, seed uint64) (Ensemble, error) {
	x, y := p.gp.Data()
	fitted, rng := p.gp.Kernel().(gp.RBF), rand.New(rand.NewPCG(seed, 0))
	current, logPosterior := fitted, p.logPosterior(fitted, x, y)
	stepsEach := min(max(2e6/(len(y)*len(y)*len(p.warps)), 4), 40)
	stepSize := 0.5 / math.Sqrt(float64(len(p.warps)+1))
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
		var err error
		ensemble[k] = p.member
		if ensemble[k].gp, err = gp.New(asProduct(current), x, y, p.gp.Mean(), p.gp.Noise()); err != nil {
			return nil, err
		}
	}
	return ensemble, nil
}

// logPosterior is the density of the kernel's log hyperparameters, up to a constant.
func (p Paper) logPosterior(k gp.RBF, x [][]float64, y []float64) float64 {
	fitted, err := gp.New(k, x, y, p.gp.Mean(), p.gp.Noise())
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
	k := &kernel{scales: [maxTerms]float64{rbf.Variance}}
	for _, length := range rbf.Lengthscales {
		k.factors, k.terms = append(k.factors, factor{gaussian, length, maxWeight}), append(k.terms, 1)
	}
	return k
}
