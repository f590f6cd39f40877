package figures

import (
	"fmt"
	"html"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

const longName = "thermal_conductivity_of_the_outer_insulation_layer_at_room_temperature in W per m and K"

// mixedModel has 30 runs of inputs of every kind, or of continuous ones for the paper's model.
func mixedModel(t *testing.T, opts dgsmal.Options) *dgsmal.Model {
	t.Helper()
	inputs := dgsmal.Inputs{
		dgsmal.Uniform(longName, 0, 1), dgsmal.Uniform("held", 2, 2), dgsmal.LogUniform(markup, 1, 100), dgsmal.Normal("c", 0, 1),
		dgsmal.Choice("kind", "oak", markup, "ash"), dgsmal.Integer("layers", 1, 4),
	}
	if opts.Model == "paper" {
		inputs = inputs[:4]
	}
	var x, y [][]float64
	for rng := rand.New(rand.NewPCG(1, 2)); len(x) < 30; {
		a, b, c, kind, layers := 0.7*rng.Float64(), rng.Float64(), rng.NormFloat64(), rng.IntN(3), float64(1+rng.IntN(4))
		values := []float64{math.Exp(3*a+b) + 0.1*c + 0.05*rng.NormFloat64()}
		if opts.Series != nil {
			values = append(values, math.Copysign(1, a+b-0.8)+[]float64{0, 2, 1}[kind]*a, max(0, a*layers-0.4), max(0, 0.2-math.Abs(a*a+b-0.6)))
			for step := range 6 {
				values = append(values, math.Sin(float64(step)*a)+b)
			}
		}
		x, y = append(x, []float64{a, 2, math.Pow(100, b), c, float64(kind), layers}[:len(inputs)]), append(y, values)
	}
	return must(dgsmal.AnalyzeModel(t.Context(), inputs, x, y, opts))
}

func TestFiguresAndReportOfAModel(t *testing.T) {
	model := mixedModel(t, dgsmal.Options{Correlations: []dgsmal.Correlation{{A: "c", B: longName, Value: 0.25}}})
	x, y := model.Runs()
	f := must(Scatter(model, ""))
	if first := f.Panels[0]; len(f.Panels) != 5 || first.XLabel != longName || first.Series[0].X[7] != x[7][0] || first.Series[0].Y[7] != y[7][0] {
		t.Errorf("the scatter starts with %+v", first)
	}
	if _, err := Scatter(model, "z"); err == nil {
		t.Error("an unknown output is drawn")
	}
	slice := Surface(must(model.Slice(t.Context(), "", dgsmal.At{"kind": "ash"}, longName)))
	if !strings.HasPrefix(slice.Caption, "Held at kind = ash, "+markup+" = 10, ") || strings.Contains(slice.Caption, longName) || strings.Contains(slice.Caption, "held") {
		t.Errorf("the slice's caption is %q", slice.Caption)
	}
	var page strings.Builder
	must(0, ModelReport(t.Context(), &page, model, []string{"mine"}, []FailedRun{{ID: "7", X: x[0]}}))
	for _, want := range []string{
		"<li>mine</li>", "Shapley effect", "<h3>The runs", "95% quantile", "showSliders(document", ">log-uniform from 1 to ", "3 of its 3 levels",
		"c and " + longName, "kind\u00a0= " + html.EscapeString(model.Inputs()[4].Format(x[0][4])),
	} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if strings.Contains(page.String(), "<img src=x") {
		t.Error("a name has become markup")
	}
}

func TestScatterAsksWhichOfSeveralOutputs(t *testing.T) {
	x, y := [][]float64{{0}, {0.2}, {0.5}, {0.7}, {1}}, [][]float64{{0, 1}, {1, 1}, {2, 1}, {3, 1}, {4, 1}}
	model := must(dgsmal.AnalyzeModel(t.Context(), dgsmal.Inputs{dgsmal.Uniform("a", 0, 1)}, x, y, dgsmal.Options{Outputs: []string{"head", "loss"}}))
	if _, err := Scatter(model, ""); err == nil || err.Error() != `there are several outputs, so name one of "head", "loss"` {
		t.Errorf("got %v", err)
	}
}

func TestHistogramOfAUniformOutputIsLevel(t *testing.T) {
	var quantiles []dgsmal.Estimate
	for _, p := range percentiles() {
		quantiles = append(quantiles, dgsmal.Estimate{Value: 10 * p})
	}
	if shares := distribution("y", quantiles, dgsmal.Distribution{}).Panels[0].Series[0].Y; slices.Max(shares) > 4.951 || slices.Min(shares) < 4.949 {
		t.Errorf("the shares are %v", shares)
	}
}

func TestHistogramKeepsWhatTiesAtEitherEnd(t *testing.T) {
	var quantiles []dgsmal.Estimate
	for _, p := range percentiles() {
		quantiles = append(quantiles, dgsmal.Estimate{Value: float64(int(2 * p))})
	}
	if shares := distribution("y", quantiles, dgsmal.Distribution{}).Panels[0].Series[0].Y; shares[0] < 49 || shares[len(shares)-1] < 49 {
		t.Errorf("two equally likely values have the shares %v", shares)
	}
}

// The median of four equally likely values may be anywhere between the middle two.
func TestHistogramMarksTheQuantilesOfTheTable(t *testing.T) {
	var x, y [][]float64
	for k := range 12 {
		x, y = append(x, []float64{float64(k / 6), float64(k / 3 % 2)}), append(y, []float64{float64(k/3) + 0.01*float64(k%3)})
	}
	inputs := dgsmal.Inputs{dgsmal.Choice("a", "low", "high"), dgsmal.Choice("b", "low", "high")}
	model := must(dgsmal.AnalyzeModel(t.Context(), inputs, x, y, dgsmal.Options{}))
	table, f := model.Result().Outputs[0].Distribution, must(Distribution(t.Context(), model, ""))
	if marks := f.Panels[0].Series[1].X; !slices.Equal(marks, []float64{table.Q05.Value, table.Q50.Value, table.Q95.Value}) {
		t.Errorf("the marks are at %v, and the table has %v", marks, table)
	}
	if median := f.Panels[1].Series[0].Y[99]; math.Abs(median-table.Q50.Value) > 0.1 {
		t.Errorf("the curve's median is %g, and the table's %v", median, table.Q50)
	}
}

func TestALongSeriesStaysLight(t *testing.T) {
	steps := make([]*float64, 100_000)
	for k := 200; k < len(steps); k++ {
		steps[k] = new(float64(k % 2))
	}
	line := Along(dgsmal.Series{Inputs: []dgsmal.SeriesInput{{Name: "a", Steps: steps}}}).Panels[0].Series[0]
	if len(line.Y) != 500 || !math.IsNaN(line.Y[0]) || line.Y[1] != 50 || line.X[1] != 300.5 {
		t.Errorf("%d points, from %v at %v", len(line.Y), line.Y[:2], line.X[:2])
	}
}

func TestAlongDrawsTheHighestPeaksAndNamesTheRest(t *testing.T) {
	var series dgsmal.Series
	add := func(name string, overall, first float64) {
		series.Inputs = append(series.Inputs, dgsmal.SeriesInput{Name: name, SobolTotal: &dgsmal.Estimate{Value: overall}, Steps: []*float64{nil, &first, &overall}})
	}
	for k := range 7 {
		add(fmt.Sprint("x", k), 0.081-0.01*float64(k), 0)
	}
	add("early", 0.001, 0.6)
	f := Along(series)
	if lines := f.Panels[0].Series; len(lines) != 7 || lines[0].Name != "x0" || lines[6].Name != "early" {
		t.Errorf("the lines are %+v", lines)
	}
	if !strings.Contains(f.Caption, "90% intervals") || !strings.Contains(f.Caption, "Left out, with at most 3% at any point: x6.") {
		t.Errorf("the caption is %q", f.Caption)
	}
	for k := range 30 {
		add(fmt.Sprint("z", k), 0, 0)
	}
	if caption := Along(series).Caption; !strings.Contains(caption, ": x6, z0, z1, z2 and 27 more.") {
		t.Errorf("the caption is %q", caption)
	}
}

func TestSurfacesAreCurvesOrMaps(t *testing.T) {
	s := &dgsmal.Surface{
		Inputs: dgsmal.Inputs{dgsmal.Choice("kind", "oak", "ash"), dgsmal.Uniform("b", 0, 1)}, Axes: [][]float64{{0, 1}, {0, 1}},
		Values: [][]dgsmal.Estimate{{{Value: 1}, {Value: 2, Hi: 6}}, {{Value: 3}, {Value: 4}}},
	}
	if ash := Surface(s).Panels[0].Series[1]; ash.Name != "kind = ash" || !slices.Equal(ash.Y, []float64{3, 4}) {
		t.Errorf("the second curve is %+v", ash)
	}
	s.Inputs[0] = dgsmal.Uniform("a", 0, 1)
	f := Surface(s)
	if got := fmt.Sprint(f.Panels[0].field.values, f.Panels[1].field.values); got != "[[1 2] [3 4]] [[0 3] [0 0]]" || len(must(f.SVG())) == 0 {
		t.Errorf("the maps are %s", got)
	}
}

func TestLongLabelsAreBrokenNotCut(t *testing.T) {
	for _, panel := range []Panel{
		{Categories: []string{longName}, Series: []Series{{Kind: Bars, Y: []float64{1}}}},
		{XLabel: longName, YLabel: longName, Series: []Series{{X: []float64{1}, Y: []float64{1}}}},
	} {
		if image := string(must(Figure{Width: 300, Panels: []Panel{panel}}.SVG())); strings.Contains(image, "…") || !strings.Contains(image, "thermal_") {
			t.Errorf("a label of %+v is cut", panel)
		}
	}
}

func TestASeriesIsDrawnOnItsAxis(t *testing.T) {
	share := 0.5
	for log, times := range map[bool][]float64{false: {0, 1, 2, 3, 50}, true: {1, 10, 100, 1000, 1e4}} {
		panel := Along(dgsmal.Series{Axis: "f", Times: times, Inputs: []dgsmal.SeriesInput{{Name: "a", Steps: slices.Repeat([]*float64{&share}, 5)}}}).Panels[0]
		if panel.XLabel != "f" || panel.LogX != log || !slices.Equal(panel.Series[0].X, times) {
			t.Errorf("%v gave %+v", times, panel)
		}
	}
}
