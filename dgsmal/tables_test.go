package dgsmal_test

import (
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func percent(value, half float64) *dgsmal.Estimate {
	return &dgsmal.Estimate{Value: value / 100, Lo: (value - half) / 100, Hi: (value + half) / 100}
}

func wantLines(t *testing.T, text string, lines ...string) {
	t.Helper()
	rest := strings.Join(strings.Fields(text), " ")
	for _, line := range lines {
		var found bool
		if _, rest, found = strings.Cut(rest, line); !found {
			t.Fatalf("%q is missing or out of order in\n%s", line, text)
		}
	}
}

func TestTheTableOfAnAnswer(t *testing.T) {
	shares := func(total float64) dgsmal.Shares {
		return dgsmal.Shares{SobolTotal: percent(total, 2), SobolFirst: percent(total-10, 2), Bound: percent(total+5, 3)}
	}
	out := dgsmal.Output{
		Name: "y", Fit: &dgsmal.Fit{},
		Inputs: []dgsmal.Sensitivity{
			{Name: "held", Role: dgsmal.Fixed},
			{Name: "small", Role: dgsmal.Matters, Shares: shares(30), Raw: dgsmal.Estimate{Value: 219.3, Lo: 201, Hi: 242}},
			{Name: "exact", Role: dgsmal.Matters, Shares: shares(20), Raw: dgsmal.Estimate{Value: 1.50000001, Lo: 1.4999998, Hi: 1.5000002}},
			{Name: "kind", Role: dgsmal.Matters, Shares: shares(80), Abs: *percent(1, 1)},
		},
		Groups: []dgsmal.Group{{Name: "both", Role: dgsmal.Undecided, Shares: shares(50)}},
		Pairs:  []dgsmal.Pair{{Inputs: [2]string{"small", "kind"}, SobolSecond: *percent(10, 2)}},
	}
	wantLines(t, dgsmal.Result{Evaluations: 9, Failed: 1, Outputs: []dgsmal.Output{out}}.String(),
		"y after 9 runs (1 failed)", "input total Sobol index first-order scaled DGSM mean slope role",
		"kind ████████ 80% [78, 82] 70% [68, 72] 85% [82, 88] none matters",
		"small ███ 30% [28, 32] 20% [18, 22] 35% [32, 38] 220 [200, 250] matters", "[22, 28] 1.5 matters", "held fixed",
		"both █████ 50% [48, 52] 40% [38, 42] undecided", "small × kind █ 10% [8, 12]", "Scaled DGSM is")

	series := dgsmal.Series{Name: "curve", Inputs: []dgsmal.SeriesInput{
		{Name: "a", Role: dgsmal.Matters, Shapley: percent(40, 2), SobolTotal: percent(30, 2), SobolFirst: percent(50, 2)},
		{Name: "b", Role: dgsmal.Matters, Shapley: percent(60, 2), SobolTotal: percent(20, 2), SobolFirst: percent(70, 2)},
	}}
	wantLines(t, dgsmal.Result{Series: []dgsmal.Series{series}}.String(),
		"input Shapley effect total Sobol index first-order role b ██████ 60% [58, 62] 20% [18, 22] 70% [68, 72] matters a ")
}

func TestColumnsAreExplainedOnce(t *testing.T) {
	out := dgsmal.Output{Name: "<y>", Fit: &dgsmal.Fit{}, Inputs: []dgsmal.Sensitivity{{Name: "a"}}, Verdict: dgsmal.Verdict{Text: "a < b"}}
	result := dgsmal.Result{Outputs: []dgsmal.Output{out, out}}
	for _, text := range []string{result.String(), result.HTML(), out.Tables()[0].Text()} {
		if strings.Count(text, "Scaled DGSM is") != 1 {
			t.Error(text)
		}
	}
	wantLines(t, result.HTML(), "<h4>&lt;y&gt; after 0 runs", "<table", "<p>a &lt; b</p>", "<h4>")
}

func TestPredictionsAndSurfacesPrint(t *testing.T) {
	inputs := dgsmal.Inputs{dgsmal.Uniform("t", 1e6, 1e6+1), dgsmal.Choice("kind", "oak", "ash")}
	low, high := *percent(100, 20), *percent(300, 20)
	p := dgsmal.Predictions{Inputs: inputs, X: [][]float64{{1e6 + 0.25, 1}}, Names: []string{"y"}, Values: [][]dgsmal.Estimate{{high}}}
	wantLines(t, p.String(), "t kind y 1000000.25 ash 3.0 [2.8, 3.2]")

	p.Names, p.Values[0] = append(p.Names, make([]string, 100_000)...), append(p.Values[0], make([]dgsmal.Estimate, 100_000)...)
	if wantLines(t, p.String(), "kind ash y 3.0", "30 are shown"); len(p.String()) > 5000 {
		t.Error("a long series is listed whole")
	}

	s := dgsmal.Surface{Output: "y", Inputs: inputs, Axes: [][]float64{{1e6}, {0, 1}}, Values: [][]dgsmal.Estimate{{low, high}}}
	wantLines(t, s.String(), "t y at kind = oak y at kind = ash 1000000 1.0 [0.8, 1.2] 3.0 [2.8, 3.2]")
}
