package main

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/problems"
)

// dataSet is a problem's standardised values at random points of the unit cube, with the
// paper's model fitted to them.
type dataSet struct {
	x, testX [][]float64
	y, testY []float64
	fitted   *gp.GP
}

func newDataSet(problem string, points, testPoints, seed int) (*dataSet, error) {
	p, err := problems.Lookup(problem)
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(uint64(seed), 0))
	x, y := make([][]float64, points+testPoints), make([]float64, points+testPoints)
	own := make([]float64, len(p.Inputs))
	for c := range x {
		for i, input := range p.Inputs {
			x[c] = append(x[c], rng.Float64())
			own[i] = input.Lower + x[c][i]*(input.Upper-input.Lower)
		}
		y[c] = p.F(own)
	}
	mean, sd := stat.MeanStdDev(y[:points], nil)
	floats.AddConst(-mean, y)
	floats.Scale(1/sd, y)
	d := &dataSet{x: x[:points], y: y[:points], testX: x[points:], testY: y[points:]}
	d.fitted, err = gp.Fit(d.x, d.y, gp.FitOptions{})
	return d, err
}

// model holds the hyperparameters of a process with the RBF kernel.
type model struct {
	Lengthscales []float64 `json:"lengthscales"`
	Variance     float64   `json:"variance"`
	Mean         float64   `json:"mean"`
	Noise        float64   `json:"noise"`
}

func (d *dataSet) model() model {
	k := d.fitted.Kernel().(gp.RBF)
	return model{k.Lengthscales, k.Variance, d.fitted.Mean(), d.fitted.Noise() + d.fitted.Jitter()}
}

// judge returns a model's log posterior under the paper's priors, up to a constant, and the
// error of its predictions at the test points.
func (d *dataSet) judge(m model) (logPosterior, rmse float64, err error) {
	g, err := gp.New(gp.RBF{Lengthscales: m.Lengthscales, Variance: m.Variance}, d.x, d.y, m.Mean, m.Noise)
	if err != nil {
		return 0, 0, err
	}
	logPosterior = g.LogLikelihood() + math.Log(m.Variance) - 0.15*m.Variance
	for _, l := range m.Lengthscales {
		logPosterior += 2*math.Log(l) - 6*l
	}
	means, _ := g.Predict(d.testX)
	return logPosterior, d.rmse(means), nil
}

func (d *dataSet) rmse(means []float64) float64 {
	return floats.Distance(means, d.testY, 2) / math.Sqrt(float64(len(means)))
}
