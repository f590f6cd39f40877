package gp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/numeric/lbfgsb"
	"example.com/gsa/dgsmal/internal/vec"
)

// FitOptions chooses the model that [Fit] fits. The zero value is that of Belakaria et al.
// Variances here are shares of the sample variance of y, and lengthscales are in the units
// of x: the default prior is for the unit cube, and is stretched to
// each input's range if the points plainly do not fill that cube.
type FitOptions struct {
	// Matern selects the kernel [Matern52] in place of [RBF].
	Matern bool
	// Lengthscale is the prior on each lengthscale; nil means Gamma{3, 6}.
	Lengthscale Prior
	// Variance is the prior on the kernel's variance; nil means Gamma{2, 0.15}.
	Variance Prior
	// Noise is the fixed variance of the observations' noise; zero means 1e-6.
	Noise float64
	// ExtraNoise, unless nil, is the prior on further noise variance, which is fitted.
	ExtraNoise Prior
}

// The limits of the fitted hyperparameters, far outside what data on the unit cube supports.
const (
	minLengthscale, maxLengthscale = 1e-4, 1e4
	minVariance, maxVariance       = 1e-6, 1e6
	minExtraNoise, maxExtraNoise   = 1e-12, 10
)

// Fit returns the process whose lengthscales, variance and constant mean are most probable
// given the values y at the points x. The process is in the units of y. The same data
// always gives the same result. Each step of the search costs O(n³ + n²d).
func Fit(x [][]float64, y []float64, opts FitOptions) (*GP, error) {
	if len(x) == 0 || len(x[0]) == 0 {
		return nil, errors.New("gp: a fit needs at least one point with at least one input")
	}
	if err := checkData(x, y, len(x[0])); err != nil {
		return nil, err
	}
	spans := opts.spans(x)
	opts, err := opts.withDefaults()
	if err != nil {
		return nil, err
	}
	standard, center, scale := standardize(y)
	unit := scale * scale
	if !allFinite(center, unit*maxVariance) || unit < 1e-280 {
		return nil, fmt.Errorf("gp: the spread of y, %.3g, is too extreme to square: rescale it", scale)
	}
	e := newEvidence(divided(x, spans), standard, opts)
	params := e.maximize()
	if params == nil {
		return nil, errors.New("gp: the covariance matrix is not positive definite for any starting hyperparameters: scale x to the unit cube")
	}
	lengthscales, variance, noise := e.unpack(params)
	for i, span := range spans {
		lengthscales[i] *= span
	}
	var kernel Kernel = RBF{lengthscales, variance * unit}
	if opts.Matern {
		kernel = Matern52{lengthscales, variance * unit}
	}
	return New(kernel, x, y, center+scale*e.mean, noise*unit)
}

// spans returns each input's range if the default prior would not suit x as it is, and otherwise nil.
func (o FitOptions) spans(x [][]float64) []float64 {
	columns, natural := Columns(x), false
	spans := make([]float64, columns.Rows)
	for i := range spans {
		lowest, highest := slices.Min(columns.Row(i)), slices.Max(columns.Row(i))
		if spans[i] = highest - lowest; spans[i] < 1e-100 || spans[i] > 1e100 { // constant, or too extreme to square
			spans[i] = 1
		} else if lowest < -1 || highest > 2 || spans[i] < 0.05 && len(x) > 4 {
			natural = true
		}
	}
	if !natural || o.Lengthscale != nil {
		return nil
	}
	return spans
}

func divided(x [][]float64, spans []float64) [][]float64 {
	if spans == nil {
		return x
	}
	scaled := make([][]float64, len(x))
	for p := range x {
		scaled[p] = floats.DivTo(make([]float64, len(spans)), x[p], spans)
	}
	return scaled
}

func (o FitOptions) withDefaults() (FitOptions, error) {
	if o.Lengthscale == nil {
		o.Lengthscale = Gamma{Shape: 3, Rate: 6}
	}
	if o.Variance == nil {
		o.Variance = Gamma{Shape: 2, Rate: 0.15}
	}
	o.Noise = cmp.Or(o.Noise, 1e-6)
	if !allFinite(o.Noise) || o.Noise < 0 {
		return o, fmt.Errorf("gp: the noise variance must be finite and at least 0, not %v", o.Noise)
	}
	for _, prior := range []Prior{o.Lengthscale, o.Variance, o.ExtraNoise} {
		if prior != nil && math.IsNaN(prior.typical()) {
			return o, fmt.Errorf("gp: the parameters of the prior %#v must be positive and finite", prior)
		}
	}
	return o, nil
}

// standardize returns (y − center)/scale with mean 0 and sample variance 1.
// Constant values keep the scale 1.
func standardize(y []float64) (standard []float64, center, scale float64) {
	standard = make([]float64, len(y))
	spread := slices.Max(y) - slices.Min(y)
	if spread == 0 {
		return standard, y[0], 1
	}
	center = vec.Sum(y) / float64(len(y))
	for p, v := range y {
		standard[p] = (v - center) / spread
	}
	sd := math.Sqrt(vec.Dot(standard, standard) / float64(len(y)-1))
	vec.Scale(standard, 1/sd, standard)
	return standard, center, sd * spread
}

// maximize returns the best parameters found from a few fixed starts, or nil if none of
// them can be evaluated. It leaves e.mean at its best value for them.
func (e *evidence) maximize() []float64 {
	var (
		workspace lbfgsb.Workspace
		best      []float64
		lowest    = math.Inf(1)
		lower     = e.pack(minLengthscale, minVariance, minExtraNoise)
		upper     = e.pack(maxLengthscale, maxVariance, maxExtraNoise)
		settings  = lbfgsb.Settings{FirstStep: 0.5, GradientTolerance: 1e-4, ValueTolerance: 1e-9}
	)
	for _, params := range e.starts() {
		if result := workspace.Minimize(e.loss, params, lower, upper, settings); result.Value < lowest {
			best, lowest = params, result.Value
		}
	}
	if best != nil {
		e.loss(make([]float64, len(best)), best)
	}
	return best
}

// starts covers the usual rival explanations of few data: a smooth function, a wiggly one
// and, if the noise is fitted, a smooth one under much noise.
func (e *evidence) starts() [][]float64 {
	lengthscale := e.opts.Lengthscale.typical()
	starts := [][]float64{e.pack(lengthscale, 2, 1e-3), e.pack(lengthscale/3, 1, 1e-4)}
	if e.opts.ExtraNoise != nil {
		starts = append(starts, e.pack(lengthscale, 1, 0.3))
	}
	return starts
}
