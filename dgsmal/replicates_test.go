package dgsmal_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

var twoByTwo = dgsmal.Inputs{dgsmal.Choice("metal", "steel", "brass"), dgsmal.Choice("oil", "dry", "wet")}

// factorial returns n runs that go round the four combinations of twoByTwo.
func factorial(n int, f func(run int, x []float64) float64) (x, y [][]float64) {
	for p := range n {
		x = append(x, []float64{float64(p % 2), float64(p / 2 % 2)})
		y = append(y, []float64{f(p, x[p])})
	}
	return x, y
}

func TestReplicatesThatTieAllCount(t *testing.T) {
	t.Parallel()
	x, y := factorial(40, func(run int, x []float64) float64 { // steel cracks once in ten, and brass nine times
		if run < 4 {
			return 1 - x[0]
		}
		return x[0]
	})
	m := must(dgsmal.AnalyzeModel(t.Context(), twoByTwo, x, y, dgsmal.Options{}))(t)
	chances := must(m.Predict(t.Context(), x[0], x[1]))(t).Values
	wantNear(t, "steel's chance", chances[0][0].Value, 0.1, 0.05)
	wantNear(t, "brass's chance", chances[1][0].Value, 0.9, 0.05)
	if out := m.Result().Outputs[0]; out.Fit.Runs != 40 || out.Inputs[0].Role != dgsmal.Matters {
		t.Errorf("%d runs were fitted:\n%s", out.Fit.Runs, m)
	}
}

func TestATablePastedTwiceCountsOnce(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	x, y := factorial(12, func(_ int, x []float64) float64 { return 1e6 + x[0] + rng.NormFloat64() })
	y[4] = y[0] // a tie by chance
	result := must(dgsmal.Analyze(t.Context(), twoByTwo, slices.Concat(x, x), slices.Concat(y, y), dgsmal.Options{}))(t)
	if result.Outputs[0].Fit.Runs != 12 || !strings.Contains(strings.Join(result.Warnings, ""), "left out 12 runs as possible copies") {
		t.Errorf("%d runs were fitted, with the warnings %q", result.Outputs[0].Fit.Runs, result.Warnings)
	}
}

func TestQuietReplicatesDoNotVouchForLoneRuns(t *testing.T) {
	t.Parallel()
	inputs, rng := dgsmal.Inputs{dgsmal.Choice("a", "p", "q", "r"), dgsmal.Choice("b", "s", "t", "u", "v")}, rand.New(rand.NewPCG(1, 1))
	var x, y [][]float64
	for p := range 20 { // nothing but noise, which is small only at the one point that is repeated
		if p > 0 && p < 12 {
			x, y = append(x, []float64{float64(p % 3), float64(p % 4)}), append(y, []float64{4 * rng.NormFloat64()})
		} else {
			x, y = append(x, []float64{0, 0}), append(y, []float64{0.4 * rng.NormFloat64()})
		}
	}
	if v := must(dgsmal.Analyze(t.Context(), inputs, x, y, dgsmal.Options{}))(t).Outputs[0].Verdict; !strings.Contains(v.Text, "We do not know yet") {
		t.Error(v.Text)
	}
}

func TestReplicatesTellAnEffectFromHeavyNoise(t *testing.T) {
	statistical(t)
	for effect, want := range map[float64]string{1.2: "These inputs matter: metal.", 0: "could differ by chance, given their replicates (p = 0."} {
		rng := rand.New(rand.NewPCG(2, 2))
		x, y := factorial(100, func(_ int, x []float64) float64 { return effect*x[0] + rng.NormFloat64() })
		if text := must(dgsmal.Analyze(t.Context(), twoByTwo, x, y, dgsmal.Options{}))(t).Outputs[0].Verdict.Text; !strings.Contains(text, want) {
			t.Errorf("with an effect of %g, the verdict lacks %q:\n%s", effect, want, text)
		}
	}
}

func TestAFactorialWithoutReplicatesIsSaidToBeTakenAsExact(t *testing.T) {
	t.Parallel()
	x, y := factorial(4, func(run int, _ []float64) float64 { return float64(run * run) })
	if text := must(dgsmal.Analyze(t.Context(), twoByTwo, x, y, dgsmal.Options{}))(t).Outputs[0].Verdict.Text; !strings.Contains(text, "taken as exact") {
		t.Error(text)
	}
}

func TestARoundedOutputKeepsItsNoise(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(3, 3))
	x, y := table(100, 3, func(x []float64) float64 { return math.Round(10*x[0] + 5*x[1] + 1.5*rng.NormFloat64()) })
	out := must(dgsmal.Analyze(t.Context(), cube(3), x, y, dgsmal.Options{}))(t).Outputs[0]
	wantNear(t, "the noise", out.Fit.Noise, 1.53, 0.3)             // rounding adds a variance of 1/12
	if slope := out.Inputs[0].Raw; slope.Lo < 7 || slope.Hi > 13 { // its standard error is 0.53
		t.Errorf("the slope of 10 is given as %v", slope)
	}
}

func TestTwoDigitsOfAnOutputOverDecadesShowItsNoise(t *testing.T) {
	statistical(t)
	var noises []float64
	for _, digits := range []int{12, 2} {
		rng := rand.New(rand.NewPCG(3, 3))
		x, y := table(120, 2, func(x []float64) float64 {
			return must(strconv.ParseFloat(strconv.FormatFloat(math.Exp(5*x[0]+2.5*x[1]+0.3*rng.NormFloat64()), 'g', digits, 64), 64))(t)
		})
		noises = append(noises, must(dgsmal.Analyze(t.Context(), cube(2), x, y, dgsmal.Options{}))(t).Outputs[0].Fit.Noise)
	}
	wantNear(t, "the noise at two digits, over that at twelve", noises[1]/noises[0], 1, 0.15)
}
