package trials

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Truth has an entry for each input. DGSMs are in the inputs' own units, and nil where they are not finite or not known.
type Truth struct {
	Total []float64 `json:"total"`         // the total Sobol index
	Sq    []float64 `json:"sq,omitempty"`  // E[(∂f/∂xᵢ)²]
	Abs   []float64 `json:"abs,omitempty"` // E|∂f/∂xᵢ|

	// Their standard errors.
	TotalSE []float64 `json:"total_se"`
	SqSE    []float64 `json:"sq_se,omitempty"`
	AbsSE   []float64 `json:"abs_se,omitempty"`

	Points int `json:"points"` // the base points behind it
}

//go:embed truths.json
var storedText []byte

var stored = sync.OnceValue(func() (truths map[string]Truth) {
	if err := json.Unmarshal(storedText, &truths); err != nil {
		panic("trials: truths.json is damaged: " + err.Error())
	}
	return truths
})

// HasTruth reports whether one is stored. A new simulator's can take an hour to compute.
func (t Trial) HasTruth() bool { return stored()[t.Name].Total != nil }

// Truth returns the stored truth, which callers share and must not change. It panics if there is none.
func (t Trial) Truth() Truth {
	truth, ok := stored()[t.Name]
	if !ok {
		panic("trials: no truth is stored for " + t.Name)
	}
	return truth
}

// Integrate computes the truth from the function itself, on n Sobol points in each of several scrambles,
// whose spread gives the standard errors. Total indices are Jansen's, and slopes are central differences.
func (t Trial) Integrate(n, scrambles int, withSlopes bool) (Truth, error) {
	var changes, sq, abs [][]float64
	var variances []float64
	for scramble := range scrambles {
		// Studies use small seeds, and must not share points with the truth.
		pairs, err := Points(slices.Concat(t.Inputs, t.Inputs), n, 1<<32+uint64(scramble))
		if err != nil {
			return Truth{}, err
		}
		change, variance := t.jansen(pairs)
		if !(variance > 0) || math.IsInf(variance, 0) || floats.HasNaN(change) {
			return Truth{}, fmt.Errorf("%s is constant, or not finite everywhere", t.Name)
		}
		changes, variances = append(changes, change), append(variances, variance)
		if withSlopes {
			s, a := t.slopes(pairs)
			sq, abs = append(sq, s), append(abs, a)
		}
	}
	truth := Truth{Points: n * scrambles}
	truth.Total, truth.TotalSE = ratios(changes, variances)
	if withSlopes {
		ones := slices.Repeat([]float64{1}, scrambles)
		truth.Sq, truth.SqSE = ratios(sq, ones)
		truth.Abs, truth.AbsSE = ratios(abs, ones)
	}
	return truth, nil
}

// jansen returns E[(f(a) − f(a with b's input i))²]/2 for each input, and Var f. Each pair holds a, then b.
func (t Trial) jansen(pairs [][]float64) (changes []float64, variance float64) {
	d := len(t.Inputs)
	changes = make([]float64, d)
	var values []float64
	for _, pair := range pairs {
		a, b := pair[:d], pair[d:]
		base := t.F(a)
		values = append(values, base)
		for i, kept := range a {
			a[i] = b[i]
			moved := t.F(a)
			a[i], values = kept, append(values, moved)
			changes[i] += square(moved-base) / float64(2*len(pairs))
		}
	}
	return changes, stat.PopVariance(values, nil)
}

func (t Trial) slopes(pairs [][]float64) (sq, abs []float64) {
	d := len(t.Inputs)
	sq, abs = make([]float64, d), make([]float64, d)
	for i, in := range t.Inputs {
		step := 1e-6 * (Quantile(in, 0.75) - Quantile(in, 0.25))
		for _, pair := range pairs {
			x, kept := pair[:d], pair[i]
			x[i] = kept + step
			above := t.F(x)
			x[i] = kept - step
			slope := (above - t.F(x)) / (2 * step)
			x[i] = kept
			sq[i] += slope * slope / float64(len(pairs))
			abs[i] += math.Abs(slope) / float64(len(pairs))
		}
	}
	return sq, abs
}

// ratios returns, for each input, the mean of its numerators over that of the denominators, and its standard error.
func ratios(numerators [][]float64, denominators []float64) (values, errors []float64) {
	n, denominator := len(denominators), stat.Mean(denominators, nil)
	column := make([]float64, n)
	for i := range numerators[0] {
		for k := range column {
			column[k] = numerators[k][i]
		}
		value := stat.Mean(column, nil) / denominator
		floats.AddScaled(column, -value, denominators)
		values, errors = append(values, value), append(errors, stat.StdDev(column, nil)/denominator/math.Sqrt(float64(n)))
	}
	return values, errors
}
