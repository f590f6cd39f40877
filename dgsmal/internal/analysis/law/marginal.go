package law

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// tail is the probability beyond each open end of the range that runs are chosen in.
const tail = 0.001

// mostRanges is how many times as far as that range a tail may reach. Models overflow beyond.
const mostRanges = 1000

// Marginal is the distribution of one input x, with the coordinate u that
// models see. u is linear in x, or in ln x for the log distributions and the most skewed Weibull ones, and runs
// from 0 to 1 over the bounds; an open end is replaced by the 0.1% quantile.
type Marginal struct {
	origin       float64 // taken off x first
	lower, upper float64 // x − origin at u = 0 and u = 1
	log          bool
	levels       int // of a discrete input; 0 for a continuous one
	unordered    bool
	trimmed      bool                    // its tail reached too far, and has been left out
	quantile     func(p float64) float64 // of u
	// poincare gives C in Var g(u) ≤ C·E[(stretch(u) g′(u))²]; a nil stretch is 1.
	poincare func() float64
	stretch  func(u float64) float64
}

// Uniform returns the uniform distribution on [lower, upper].
func Uniform(lower, upper float64) Marginal {
	return Marginal{
		lower: lower, upper: upper,
		quantile: func(p float64) float64 { return p },
		poincare: func() float64 { return 1 / (math.Pi * math.Pi) },
	}
}

// LogUniform returns the distribution on [lower, upper] whose logarithm is uniform.
func LogUniform(lower, upper float64) Marginal {
	m := Uniform(lower, upper)
	m.log = true
	return m
}

// Normal returns a normal distribution.
func Normal(mean, sd float64) Marginal {
	reach := -mathext.NormalQuantile(tail)
	inUnit := distuv.Normal{Mu: 0.5, Sigma: 0.5 / reach}
	return Marginal{lower: mean - reach*sd, upper: mean + reach*sd, quantile: inUnit.Quantile, poincare: inUnit.Variance}
}

// LogNormal returns the distribution whose logarithm has the given mean and standard deviation.
func LogNormal(mean, sd float64) Marginal {
	m := Normal(mean, sd)
	m.lower, m.upper, m.log = math.Exp(m.lower), math.Exp(m.upper), true
	return m
}

// TruncatedNormal returns a normal distribution cut off outside [lower, upper].
// A bound far out in the tail counts as an open end.
func TruncatedNormal(lower, upper, mean, sd float64) Marginal {
	a, b := (lower-mean)/sd, (upper-mean)/sd
	quantile := func(p float64) float64 { return truncatedQuantile(a, b, p) }
	from, to := max(a, quantile(tail)-1), min(b, quantile(1-tail)+1)
	m := Marginal{
		lower: lower, upper: upper,
		quantile: func(p float64) float64 { return (quantile(p) - from) / (to - from) },
		poincare: func() float64 {
			c := poincareConstant(max(a, from-8), min(b, to+8), func(z float64) float64 { return -z * z / 2 })
			return c / ((to - from) * (to - from))
		},
	}
	if from != a {
		m.lower = mean + from*sd
	}
	if to != b {
		m.upper = mean + to*sd
	}
	return m
}

// truncatedQuantile is the quantile of a standard normal cut to [a, b].
func truncatedQuantile(a, b, p float64) float64 {
	if a > 0 { // the CDF keeps its digits only in the lower tail
		return -truncatedQuantile(-b, -a, 1-p)
	}
	below, upTo := math.Erfc(-a/math.Sqrt2)/2, math.Erfc(-b/math.Sqrt2)/2
	if !(upTo > below) {
		return math.NaN()
	}
	return min(max(mathext.NormalQuantile(min(below+p*(upTo-below), 1)), a), b)
}

// Triangular returns the triangular distribution on [lower, upper] with its
// mode at the fraction peak of that range.
func Triangular(lower, upper, peak float64) Marginal {
	inUnit := distuv.NewTriangle(0, 1, peak, nil)
	return Marginal{
		lower: lower, upper: upper, quantile: inUnit.Quantile,
		poincare: func() float64 { return poincareConstant(0, 1, inUnit.LogProb) },
	}
}

// Weibull returns a Weibull distribution that starts at location.
func Weibull(shape, scale, location float64) Marginal {
	standard := distuv.Weibull{K: shape, Lambda: 1}
	from, to := standard.Quantile(tail), standard.Quantile(1-tail)
	if shape < 0.6 { // most of the probability lies decades below the top of the range
		m := Marginal{origin: location, lower: scale * from, upper: scale * to, log: true}
		ratio := m.LogRatio()
		m.quantile = func(p float64) float64 { return math.Log(standard.Quantile(p)/from) / ratio }
		m.poincare = func() float64 { return 4 / (shape * shape * ratio * ratio) }
		return m
	}
	width := to - from
	m := Marginal{
		lower: location + scale*from, upper: location + scale*to,
		quantile: func(p float64) float64 { return (standard.Quantile(p) - from) / width },
		poincare: func() float64 {
			// The constant depends on the far tails, out to a probability of about e⁻¹⁵⁰.
			return poincareConstant(math.Exp(-150/shape), math.Pow(150, 1/shape), standard.LogProb) / (width * width)
		},
	}
	if shape <= 1 { // no finite constant in x below 1, but ln(x − location) is Gumbel
		m.poincare = func() float64 { return 4 / (shape * shape) }
		m.stretch = func(u float64) float64 { return u + from/width }
	}
	return m
}

// Validate reports a distribution that float64 cannot resolve.
func (m Marginal) Validate() error {
	const limit = 1e100 // squared slopes must stay finite
	width := m.upper - m.lower
	switch {
	case math.IsNaN(width) || math.IsNaN(m.quantile(0.5)):
		return errors.New("the distribution has too little probability within its range")
	case width > limit || m.log && m.lower < 1/limit:
		return errors.New("the range is too wide to compute with; use other units")
	case width < 1/limit || width < 1e-13*math.Abs(m.upper):
		return errors.New("the range is too narrow to compute with; shift it or use other units")
	}
	return m.checkShape()
}

// ErrExtreme is a reason to begin no study. Runs that are already paid for are still used.
var ErrExtreme = errors.New("the shape is too extreme")

// checkShape reports a distribution whose quantiles cannot be computed, or whose tails dwarf the range of the runs.
func (m Marginal) checkShape() error {
	below := math.Inf(-1)
	for _, p := range []float64{1e-14, tail, 0.1, 0.5, 0.9, 1 - tail, 1 - 1e-14} {
		switch u := m.quantile(p); {
		case math.Abs(u) > mostRanges || m.trimmed:
			return fmt.Errorf("%w: nearly every run would have the same value, and none would reach the tail that holds the variance", ErrExtreme)
		case !(u >= below-1e-6):
			return fmt.Errorf("%w to compute quantiles with", ErrExtreme)
		default:
			below = u
		}
	}
	return nil
}

// Spread returns the width in u of the middle 80%, or a thousandth of the range if that is more.
// Models divide by it, and the most skewed distributions have all that at one value.
func (m Marginal) Spread() float64 { return max(m.quantile(0.9)-m.quantile(0.1), 1e-3) }

// Quantile returns the coordinate u below which the input lies with probability p.
func (m Marginal) Quantile(p float64) float64 { return m.quantile(p) }

// LogRatio returns ln(upper/lower) if u is logarithmic, and otherwise 0.
func (m Marginal) LogRatio() float64 {
	if !m.log {
		return 0
	}
	return math.Log(m.upper / m.lower)
}

// Unit returns the coordinate u of the value x.
func (m Marginal) Unit(x float64) float64 {
	x -= m.origin
	if m.log {
		return math.Log(x/m.lower) / m.LogRatio()
	}
	return (x - m.lower) / (m.upper - m.lower)
}

// Value returns the x at coordinate u. Rounding never takes it past a bound.
func (m Marginal) Value(u float64) float64 {
	if m.levels > 0 {
		return math.Round(m.fromOrigin(m.Round(u)))
	}
	return m.origin + m.fromOrigin(u)
}

func (m Marginal) fromOrigin(u float64) float64 {
	x := m.lower + u*(m.upper-m.lower)
	if m.log {
		x = m.lower * math.Exp(u*m.LogRatio())
	}
	if u == 1 || u < 1 && x > m.upper {
		return m.upper
	}
	return x
}

// UnitSlope returns du/dx at u, which turns a slope in u into the user's units.
func (m Marginal) UnitSlope(u float64) float64 {
	if m.log {
		return 1 / (m.LogRatio() * m.fromOrigin(max(u, -0.25))) // further down it would only magnify the model's error
	}
	return 1 / (m.upper - m.lower)
}

// Chances returns the probability of lying below each u, to within 0.5%. A discrete value counts half its own.
func (m Marginal) Chances(u []float64) []float64 {
	const cells = 200
	grid, chances := make([]float64, cells), make([]float64, len(u))
	for k := range grid {
		grid[k] = m.quantile((float64(k) + 0.5) / cells)
	}
	for k, v := range u {
		below, _ := slices.BinarySearch(grid, v-1e-8)
		upTo, _ := slices.BinarySearch(grid, v+1e-8)
		chances[k] = float64(below+upTo) / (2 * cells)
	}
	return chances
}

// OpenEnds says whether the input can lie below the range of u, and whether above.
func (m Marginal) OpenEnds() [2]bool { return [2]bool{m.quantile(1e-6) < 0, m.quantile(1-1e-6) > 1} }

// Poincare returns C in Var g(u) ≤ C·E[s²], where s is g′(u) as [Marginal.Stretched] returns it. For a slope in x, C is:
//
//	uniform                 (upper − lower)²/π²
//	normal                  sd²
//	log-uniform, lognormal  the same two, with the slope taken in ln x
//	Weibull, shape ≤ 1      4/shape², with the slope taken in ln(x − location)
//	n whole numbers         (n − 1)/(4n sin²(π/2n))
//	a choice of n levels    (n − 1)/2n, which makes the bound equal the total index
//	other continuous ones   the least valid constant; see poincareConstant
func (m Marginal) Poincare() float64 { return m.poincare() }

// Stretched returns the slopes at the nodes in the form that the Poincaré constant applies to.
func (m Marginal) Stretched(slopes, nodes []float64) []float64 {
	if m.stretch == nil {
		return slopes
	}
	stretched := make([]float64, len(nodes))
	for k, u := range nodes {
		stretched[k] = slopes[k] * m.stretch(u)
	}
	return stretched
}

// UnitSlopes returns [Marginal.UnitSlope] at each node.
func (m Marginal) UnitSlopes(nodes []float64) []float64 {
	scales := make([]float64, len(nodes))
	for k, u := range nodes {
		scales[k] = m.UnitSlope(u)
	}
	return scales
}
