package figures

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

var longLevels = []string{
	"austenitic stainless steel", "ferritic stainless steel", "grey cast iron GJL250", "ductile cast iron GJS400", "aluminium alloy 6061", "aluminium alloy 7075",
	"titanium of grade five", "nickel superalloy 718", "phosphor bronze CuSn8", "glass in polyamide", "carbon in epoxy resin", "polyetheretherketone",
}

func effectOf(input string, x []float64, levels []string) dgsmal.Effect {
	values := make([]dgsmal.Estimate, len(x))
	for k := range values {
		values[k] = dgsmal.Estimate{Value: float64(100 * k), Lo: float64(100 * k), Hi: float64(100 * k)}
	}
	return dgsmal.Effect{Input: input, X: x, Levels: levels, Value: values, Slope: values}
}

func TestAPictureNumbersLevelsThatWouldOverprint(t *testing.T) {
	places := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
	f := Effects(dgsmal.Diagnosis{Effects: []dgsmal.Effect{effectOf("material", places, longLevels), effectOf("wood", places[:2], []string{"oak", "ash"})}})
	l := newLayout(must(f.prepared()))
	caption := strings.Join(l.caption, " ")
	if !strings.Contains(caption, "material: 1 = austenitic stainless steel; 2 = ferritic") || l.Panels[0].xTicks[0].Label != "1" {
		t.Errorf("the ticks are %v, and the caption %q", l.Panels[0].xTicks, caption)
	}
	if strings.Contains(caption, "oak") || l.Panels[2].xTicks[0].Label != "oak" || f.Panels[0].xTicks[0].Label != longLevels[0] {
		t.Error("names that fit, or those of the caller's figure, were replaced")
	}
}

func TestAFewWholeNumbersHaveWholeTicks(t *testing.T) {
	d := dgsmal.Diagnosis{Effects: []dgsmal.Effect{effectOf("layers", []float64{1, 2, 3}, nil)}}
	for runs := range 3 {
		d.Convergence = append(d.Convergence, dgsmal.Checkpoint{Evaluations: 1 + runs, Inputs: []dgsmal.Sensitivity{{Name: "layers"}}})
	}
	series := dgsmal.Series{Inputs: []dgsmal.SeriesInput{{Name: "layers", Steps: []*float64{new(0.1), new(0.2), new(0.3)}}}}
	for _, p := range slices.Concat(Effects(d).Panels, Convergence(d).Panels, Along(series).Panels) {
		if got := fmt.Sprint(p.xTicks); got != "[{1 1} {2 2} {3 3}]" {
			t.Errorf("%s against %s has the ticks %s", p.YLabel, p.XLabel, got)
		}
	}
}

func TestALongListInAVerdictIsACount(t *testing.T) {
	names := append([]string{"a, b", "c: d"}, longLevels...)
	list := strings.Join(names, ", ") + "."
	output := dgsmal.Output{}
	output.Verdict.Text = "These inputs matter: a, b.\nThese can be fixed: " + list + "\nWe do not know: the runs miss one, " + list
	for _, name := range names {
		output.Inputs = append(output.Inputs, dgsmal.Sensitivity{Name: name})
	}
	want := []sentence{{Text: "These inputs matter: a, b."}, {"These can be fixed: 14 inputs.", list}, {Text: "We do not know: the runs miss one, " + list}}
	if got := sentencesOf(output); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestTheReportSpellsOutDGSMAndGivesAChoiceNoSlope(t *testing.T) {
	acts := dgsmal.Estimate{Value: 2, Lo: 1, Hi: 3}
	output := dgsmal.Output{Fit: &dgsmal.Fit{}, Inputs: []dgsmal.Sensitivity{{Name: "wood", Abs: acts, Sq: acts}}}
	var page strings.Builder
	must(0, Report(&page, &dgsmal.Result{Outputs: []dgsmal.Output{output}}, nil, nil))
	if strings.Count(page.String(), ">none</span>") != 2 || !strings.Contains(page.String(), "derivative-based global sensitivity measure") {
		t.Errorf("the tables are\n%s%s", output.Tables()[0].Text(), dgsmTable(output).Text())
	}
}
