package dgsmal_test

import (
	"math"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestBadInputsAreRefusedByName(t *testing.T) {
	for cause, inputs := range map[string]dgsmal.Inputs{
		"no inputs":                        nil,
		"no name":                          {dgsmal.Uniform(" ", 0, 1)},
		`two inputs are named "a"`:         {dgsmal.Uniform("a", 0, 1), dgsmal.Normal("a", 0, 1)},
		`"a": the lower bound 2 is above`:  {dgsmal.Uniform("a", 2, 1)},
		`"a": bounds and parameters must`:  {dgsmal.Uniform("a", 0, math.Inf(1))},
		"finite numbers, not NaN":          {dgsmal.Normal("a", math.NaN(), 1)},
		`"k": a log-uniform input needs`:   {dgsmal.LogUniform("k", 0, 1)},
		"standard deviation must be above": {dgsmal.LogNormal("a", 0, 0)},
		"peak is a fraction":               {dgsmal.Triangular("a", 0, 10, 5)},
		"shape and scale":                  {dgsmal.Weibull("a", 0, 1, 0)},
		"known: unif, logunif":             {{Name: "a", Dist: "gauss"}},
		"unif has no mean or sd":           {{Name: "a", Mean: 5, SD: 1}},
		"norm has no bounds":               {{Name: "a", Dist: dgsmal.DistNormal, SD: 1, Upper: 2}},
		"every input is fixed":             {dgsmal.Uniform("a", 1, 1)},
		"too wide":                         {dgsmal.Uniform("a", -1e308, 1e308)},
		"too narrow":                       {dgsmal.Uniform("a", 1, 1+1e-15)},
		"too little probability":           {dgsmal.TruncatedNormal("a", 100, 101, 0, 1)},
		"limit of 500":                     make(dgsmal.Inputs, dgsmal.MaxInputs+1),
	} {
		_, err := dgsmal.NewLearner(inputs, dgsmal.Options{})
		wantError(t, err, cause)
	}
}

func TestBadOptionsAreRefusedBeforeAnyRun(t *testing.T) {
	for cause, opts := range map[string]dgsmal.Options{
		"known: auto, paper":                            {Model: "best"},
		"known: auto, qr,":                              {Acq: "digg"},
		"budget of 4 is under the initial design of 5":  {Budget: 4},
		"budget of 35 is under the initial design of 4": {Init: 40},
		"at least 2 runs":                               {Init: 1},
		"cannot be negative":                            {Budget: -1},
		`two outputs are named "y"`:                     {Outputs: []string{"y", "y"}},
		"noise is a standard deviation":                 {Noise: []float64{-1}},
		"noise is stated for 2 outputs":                 {Noise: []float64{1, 1}, Outputs: []string{"y"}},
	} {
		_, err := dgsmal.Run(t.Context(), cube(2), func([]float64) float64 { t.Error("evaluated"); return 0 }, opts)
		wantError(t, err, cause)
	}
}

// For y = 3a + b every DGSM of a is known, and Var a gives its Sobol indices.
func TestLineUnderEachDistribution(t *testing.T) {
	statistical(t)
	e := math.E
	for _, c := range []struct {
		input    dgsmal.Input
		variance float64
		energy   float64 // the Poincaré constant times E[(∂a/∂a)²], or times E[a²] on a log scale
	}{
		{dgsmal.Uniform("a", 1, 3), 1.0 / 3, 4 / (math.Pi * math.Pi)},
		{dgsmal.LogUniform("a", 1, e), (e*e-1)/2 - (e-1)*(e-1), (e*e - 1) / 2 / (math.Pi * math.Pi)},
		{dgsmal.Normal("a", 10, 0.5), 0.25, 0.25},
		{dgsmal.TruncatedNormal("a", -1, 1, 0, 1), 0.291125, 1.0 / 3},
		{dgsmal.LogNormal("a", 0, 0.5), (math.Exp(0.25) - 1) * math.Exp(0.25), 0.25 * math.Exp(0.5)},
		{dgsmal.Triangular("a", 0, 2, 0.25), 4 * (1 - 0.25 + 0.0625) / 18, 4 * 0.051876},
		{dgsmal.Weibull("a", 2, 1, 5), 1 - math.Pi/4, 0.25},
	} {
		t.Run(string(c.input.Dist), func(t *testing.T) {
			t.Parallel()
			inputs := dgsmal.Inputs{c.input, dgsmal.Uniform("b", 0, 6)}
			line := func(x []float64) float64 { return 3*x[0] + x[1] }
			a := must(dgsmal.Run(t.Context(), inputs, line, dgsmal.Options{Budget: 14}))(t).Outputs[0].Inputs[0]
			total := 9*c.variance + 3
			wantNear(t, "raw", a.Raw.Value, 3, 0.03)
			wantNear(t, "abs", a.Abs.Value, 3, 0.03)
			wantNear(t, "sq", a.Sq.Value, 9, 0.18)
			wantNear(t, "first", a.SobolFirst.Value, 9*c.variance/total, 0.01)
			wantNear(t, "total", a.SobolTotal.Value, 9*c.variance/total, 0.01)
			wantNear(t, "bound", a.Bound.Value, 9*c.energy/total, 0.015)
		})
	}
}

// In a log-uniform x on [1, 100], y = ln x has the slope 1/x.
func TestSlopesAreAveragedUnderTheDistribution(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.LogUniform("x", 1, 100)}
	for _, model := range dgsmal.Models() {
		result := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 { return math.Log(x[0]) }, dgsmal.Options{Model: model, Budget: 12}))(t)
		wantSq(t, result, 0.03, (1-1e-4)/(2*math.Log(100)))
	}
}

func TestVerySkewedInputs(t *testing.T) {
	statistical(t)
	inputs := dgsmal.Inputs{dgsmal.Weibull("a", 0.5, 1, 2), dgsmal.Uniform("b", 0, 1)}
	line := must(dgsmal.Run(t.Context(), inputs, plane, dgsmal.Options{Budget: 16}))(t)
	wantSq(t, line, 0.02, 4, 1)
	// The variance of a is 20, and a third of that lies beyond its 99.9% quantile.
	if share, want := line.Outputs[0].Inputs[1].SobolTotal, 1/(1+12*80.0); share.Lo > want || share.Hi < want || share.Hi > 1.4*want {
		t.Errorf("b's share beside a heavy tail is %v, want %g", share, want)
	}
	// √(a − 2) is exponential with variance 1.
	root := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 { return math.Sqrt(x[0]-2) + 3*x[1] }, dgsmal.Options{Budget: 20}))(t)
	wantNear(t, "total index", root.Outputs[0].Inputs[0].SobolTotal.Value, 1/1.75, 0.02)
}

func TestFixedInputsAndGroups(t *testing.T) {
	t.Parallel()
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 10, 10), dgsmal.Uniform("c", -1, 1), dgsmal.Uniform("d", -1, 1)}
	inputs[2].Group, inputs[3].Group = "pair", "pair"
	result := must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 {
		if x[1] != 10 {
			t.Errorf("b was passed as %g", x[1])
		}
		return x[0]*x[1] + 6*x[2]*x[3]
	}, dgsmal.Options{Budget: 24}))(t)
	wantSq(t, result, 0.01, 100, 0, 12, 12)
	out := result.Outputs[0]
	if last := out.Ranked()[3]; last.Name != "b" || last.Role != dgsmal.Fixed {
		t.Errorf("the last input is %+v, want b, fixed", last)
	}
	if b, ok := out.Input("b"); !ok || b.SobolTotal.Hi != 0 {
		t.Errorf("looking up b gives %+v, %t", b, ok)
	}
	share := 4 / (4 + 100.0/12)
	wantNear(t, "c alone", out.Inputs[2].SobolFirst.Value, 0, 0.02)
	wantNear(t, "c in total", out.Inputs[2].SobolTotal.Value, share, 0.02)
	wantNear(t, "the pair alone", out.Groups[0].SobolFirst.Value, share, 0.02)
	wantNear(t, "the pair in total", out.Groups[0].SobolTotal.Value, share, 0.02)
}

func TestOnlyAChoiceHasLevels(t *testing.T) {
	for want, in := range map[string]dgsmal.Input{
		`input "bod" takes a number, not the text "20"`:        dgsmal.Uniform("bod", 10, 25),
		`input "weirs" takes a number, not the text "20"`:      dgsmal.Integer("weirs", 0, 30),
		`input "wood" has no level "20"; it has ["oak" "ash"]`: dgsmal.Choice("wood", "oak", "ash"),
	} {
		_, err := in.Level("20")
		wantError(t, err, want)
	}
}
