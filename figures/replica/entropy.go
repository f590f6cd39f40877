package replica

import (
	"math"

	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/figures"
)

// A formula gives an entropy from the mean and variance of the underlying normal.
type formula struct {
	name  string
	style figures.Style
	of    func(mean, variance float64) float64
}

func valueOf(f func(mean, variance float64) (float64, float64, float64)) func(mean, variance float64) float64 {
	return func(mean, variance float64) float64 {
		value, _, _ := f(mean, variance)
		return value
	}
}

var (
	exactStyle = figures.MethodStyle("qr")
	flawStyle  = figures.Style{Color: "#d55e00", Dash: figures.Dotted}

	absExact = formula{"exact", exactStyle, valueOf(entropy.Abs)}
	absBlend = formula{"approximation 1 (blend)", figures.MethodStyle("dabig1"), valueOf(entropy.AbsApprox1)}
	absBound = formula{"approximation 3 (normal bound)", figures.MethodStyle("dabig3"), valueOf(entropy.AbsApprox3)}
	sqExact  = formula{"exact", exactStyle, valueOf(entropy.Sq)}
	sqRoot   = formula{"approximation 1 (cube root)", figures.MethodStyle("dsqig1"), valueOf(entropy.SqApprox1)}
	sqBound  = formula{"approximation 2 (normal bound)", figures.MethodStyle("dsqig2"), valueOf(entropy.SqApprox2)}
)

// less returns the formula's error against the exact one.
func (f formula) less(exact formula) formula {
	return formula{f.name, f.style, func(mean, variance float64) float64 { return f.of(mean, variance) - exact.of(mean, variance) }}
}

// byVariance draws formulas against σ², with μ = 1.
func byVariance(title, label string, formulas ...formula) figures.Panel {
	p := figures.Panel{Title: title, XLabel: "σ², with μ = 1", YLabel: label, LogX: true}
	for _, f := range formulas {
		s := figures.Curve(f.name, -2, 2, func(power float64) float64 { return f.of(1, math.Pow(10, power)) })
		for i, power := range s.X {
			s.X[i] = math.Pow(10, power)
		}
		s.Style = f.style
		p.Series = append(p.Series, s)
	}
	return p
}

// byLambda draws formulas against λ = μ², with σ² = 1.
func byLambda(title, label string, formulas ...formula) figures.Panel {
	p := figures.Panel{Title: title, XLabel: "λ", YLabel: label}
	for _, f := range formulas {
		s := figures.Curve(f.name, 0, 25, func(lambda float64) float64 { return f.of(math.Sqrt(lambda), 1) })
		s.Style = f.style
		p.Series = append(p.Series, s)
	}
	return p
}

const (
	entropyLabel = "entropy, nats"
	errorLabel   = "error, nats"
)

var (
	foldedFigure = illustration{foldedEntropy,
		"X is normal with mean μ and variance σ². Approximation 2 runs off the axes where it diverges. The right panel is our addition."}
	squaredFigure = illustration{squaredEntropy,
		"X is normal with mean μ and variance σ², and λ = μ²/σ². Approximation 1 is the corrected formula."}
)

func foldedEntropy() (figures.Figure, error) {
	series := formula{"approximation 2 (series)", flawStyle, entropy.AbsApprox2}
	values := byVariance("|X|", entropyLabel, absExact, absBlend, series, absBound)
	errs := byVariance("Approximation minus exact", errorLabel, absBlend.less(absExact), series.less(absExact), absBound.less(absExact))
	values.YMin, values.YMax, errs.YMin, errs.YMax = -2, 4, -0.3, 0.3
	return figures.Figure{Panels: []figures.Panel{values, errs}, PanelHeight: 135}, nil
}

func squaredEntropy() (figures.Figure, error) {
	return figures.Figure{
		Panels: []figures.Panel{
			byLambda("Noncentral χ², one degree of freedom", entropyLabel, sqExact, sqRoot, sqBound),
			byVariance("X²", entropyLabel, sqExact, sqRoot, sqBound),
		},
		PanelHeight: 135,
	}, nil
}

// Misprints draws the two entropy formulas that the paper prints wrongly, beside
// what their derivations give and the exact entropies.
func Misprints() figures.Figure {
	return figures.Figure{Name: "misprints", Title: "Two formulas as printed and as derived", Width: 680, Panels: []figures.Panel{
		byVariance("|X|", entropyLabel, absExact, absBound, formula{"as printed", flawStyle, entropy.AbsApprox3AsPrinted}),
		byLambda("Noncentral χ²", entropyLabel, sqExact, sqRoot, formula{"as printed", flawStyle, entropy.SqApprox1AsPrinted}),
	}}
}
