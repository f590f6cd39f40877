package surrogate

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/vec"
)

// The paper's priors on each lengthscale and on the kernel's share of the output's variance.
var (
	paperLengthscale = gp.Gamma{Shape: 3, Rate: 6}
	paperVariance    = gp.Gamma{Shape: 2, Rate: 0.15}
)

const (
	// PaperInitial is the size of the paper's initial design.
	PaperInitial = 5
	// paperNodes is the number of nodes that the paper integrates DGSMs over.
	paperNodes = 10_000
)

// paperFamily makes the paper's model. Its nodes serve every step of a study.
type paperFamily struct {
	Study
	nodes, slopes vec.Matrix
}

func (*paperFamily) Protocol() Protocol {
	return Protocol{Initial: PaperInitial, Literal: true, Caveat: "The paper's model gives every input some effect, so it overrates weak ones."}
}

func (f *paperFamily) Fit(data Data, seed uint64) Model {
	return &paperModel{family: f, data: data, seed: seed}
}

// paperModel is one GP with an RBF kernel and its most probable hyperparameters.
type paperModel struct {
	family *paperFamily
	data   Data
	seed   uint64

	member
	thorough Ensemble
}

func (p *paperModel) fit() error {
	if p.gp != nil {
		return nil
	}
	fitted, err := gp.Fit(p.data.X, p.data.Y, gp.FitOptions{
		Lengthscale: paperLengthscale,
		Variance:    paperVariance,
		Noise:       p.data.Noise * p.data.Noise / stat.Variance(p.data.Y, nil),
	})
	p.member = plainMember(fitted, &p.data)
	return err
}

func (p *paperModel) Rough(context.Context) (Ensemble, error) {
	err := p.fit()
	return Ensemble{p.member}, err
}

func (p *paperModel) Thorough(ctx context.Context) (Ensemble, error) {
	err := p.fit()
	if err == nil && p.thorough == nil {
		p.thorough, err = p.neighbours(ctx)
	}
	return p.thorough, err
}

// Score takes slopes in the problem's own units, as the paper does.
func (p *paperModel) Score(ctx context.Context, goal Goal, rng *rand.Rand) (acq.Acquisition, error) {
	fit, err := p.Rough(ctx)
	if err != nil {
		return nil, err
	}
	units := acq.Settings{OutputScale: goal.OutputScale}
	for _, marginal := range p.family.Marginals {
		units.InputScales = append(units.InputScales, 1/marginal.UnitSlope(0.5))
	}
	return fit.score(goal, p.family.Law, units, rng)
}

// Measures has the paper's values for the DGSMs.
func (p *paperModel) Measures(ctx context.Context, plan measure.Plan) (*measure.Measured, error) {
	measures, err := measureDraws(ctx, p, plan)
	if err != nil {
		return nil, err
	}
	values, err := p.DGSMs(ctx, plan)
	for j, v := range values {
		measures.Parts[j].SetDGSM(v)
	}
	return measures, err
}

// DGSMs returns those of the posterior mean.
func (p *paperModel) DGSMs(context.Context, measure.Plan) ([]measure.DGSM, error) {
	if err := p.fit(); err != nil {
		return nil, err
	}
	f := p.family
	if f.nodes.Rows == 0 {
		f.nodes = f.Nodes(paperNodes, f.Rand)
	}
	p.gp.Means(&f.slopes, f.nodes)
	dgsms := make([]measure.DGSM, len(f.Marginals))
	for i, m := range f.Marginals {
		dgsms[i] = m.Average(f.slopes.Row(1+i), f.nodes.Row(i))
	}
	return dgsms, nil
}

// neighbours draws hyperparameters from their posterior under the paper's
// priors, by a random walk from the most probable ones. The paper has no
// intervals; these give it some.
func (p *paperModel) neighbours(ctx context.Context) (Ensemble, error) {
	x, y := p.gp.Data()
	fitted, rng := p.gp.Kernel().(gp.RBF), rand.New(rand.NewPCG(p.seed, 0))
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
func (p *paperModel) logPosterior(k gp.RBF, x [][]float64, y []float64) float64 {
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
		k.factors, k.terms = append(k.factors, factor{shape: gaussian, length: length, weight: maxWeight}), append(k.terms, 1)
	}
	return k
}
