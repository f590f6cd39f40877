package figures

import (
	"fmt"
	"html"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// sampleStudy makes up a study of n inputs, ranked last to first, with one
// output that varies and one that does not.
func sampleStudy(n int) (*dgsmal.Result, []dgsmal.Diagnosis) {
	around := func(v float64) dgsmal.Estimate { return dgsmal.Estimate{Value: v, Lo: v - 0.05, Hi: v + 0.05} }
	varied := dgsmal.Output{Name: markup, Fit: &dgsmal.Fit{Runs: 2}, Verdict: dgsmal.Verdict{Text: "First.\nSecond."}}
	constant, d := dgsmal.Output{Name: "constant"}, dgsmal.Diagnosis{Name: markup}
	for i := range n {
		name, share := fmt.Sprint("input ", i), around(float64(i+1)/float64(n+1))
		varied.Inputs = append(varied.Inputs, dgsmal.Sensitivity{
			Name: name, Role: dgsmal.Matters, Shares: dgsmal.Shares{Bound: &share, SobolFirst: &share, SobolTotal: &share},
		})
		constant.Inputs = append(constant.Inputs, dgsmal.Sensitivity{Name: name})
		curve := []dgsmal.Estimate{around(0), around(share.Value)}
		d.Effects = append(d.Effects, dgsmal.Effect{Input: name, X: []float64{0, 1}, Value: curve, Slope: curve})
	}
	d.LeaveOneOut = []dgsmal.Prediction{{Observed: 1, Predicted: around(1)}, {Observed: 2, Predicted: around(3)}}
	d.Convergence = []dgsmal.Checkpoint{{Evaluations: 5, Inputs: constant.Inputs}, {Evaluations: 9, Inputs: varied.Inputs}}
	result := &dgsmal.Result{Evaluations: 9, Failed: 1, Warnings: []string{markup}, Outputs: []dgsmal.Output{varied, constant}}
	return result, []dgsmal.Diagnosis{d, {Name: "constant"}}
}

func sampleReport(t *testing.T, inputs, failures int) string {
	t.Helper()
	result, diagnoses := sampleStudy(inputs)
	failed := make([]FailedRun, failures)
	for i := range failed {
		failed[i] = FailedRun{ID: "7", X: make([]float64, inputs), Reason: markup, Log: "runs/7/stderr"}
	}
	var page strings.Builder
	if err := Report(&page, result, diagnoses, failed); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestReportHasEveryPart(t *testing.T) {
	page := strings.Replace(sampleReport(t, 3, 1), Script(), "", 1)
	for want, count := range map[string]int{
		`class="gsa-chart`: 4, "<p>Second.</p>": 1, "runs/7/stderr": 1, ">undefined<": 9, "<img src=x": 0,
		"<li>" + html.EscapeString(markup) + "</li>": 1, "http:": 0, "https:": 0,
	} {
		if got := strings.Count(page, want); got != count {
			t.Errorf("%q appears %d times, want %d", want, got, count)
		}
	}
	if strings.Index(page, ">input 2</td>") > strings.Index(page, ">input 0</td>") {
		t.Error("the table is not ranked")
	}
}

func TestReportOfALargeStudy(t *testing.T) {
	page := sampleReport(t, 200, 203)
	for _, want := range []string{"193 to 200", `"name":"input 0"`, "And 3 more.", "The first 25 of 200 inputs.", "<summary>175 more</summary>"} {
		if !strings.Contains(page, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestReportWithoutDiagnoses(t *testing.T) {
	result, _ := sampleStudy(2)
	var page strings.Builder
	if err := Report(&page, result, nil, nil); err != nil || !strings.Contains(page.String(), "Runs that gave no output: 1.") {
		t.Errorf("the failed run is not mentioned; error: %v", err)
	}
}

func TestBoundsFromATableAreRounded(t *testing.T) {
	for want, in := range map[string]dgsmal.Input{
		"uniform from 0.019017 to 11.9105":      dgsmal.Uniform("a", 0.01901699946631119, 11.910520946112781),
		"uniform from 300.0001974 to 300.00988": dgsmal.Uniform("b", 300.000197413874, 300.00988),
		"fixed at 2":                            dgsmal.Uniform("c", 2, 2),
	} {
		if got := described(in); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestLeaveOneOutMarksMisses(t *testing.T) {
	_, diagnoses := sampleStudy(1)
	series := LeaveOneOut(diagnoses[0]).Panels[0].Series
	if got := fmt.Sprint(series[1].X, series[2].X); got != "[1] [2]" {
		t.Errorf("hits and misses: %s", got)
	}
}

func TestConvergenceWarnsOfSortedRuns(t *testing.T) {
	_, diagnoses := sampleStudy(2)
	if caption := Convergence(diagnoses[0]).Caption; !strings.Contains(caption, "sorted") {
		t.Errorf("the caption is %q", caption)
	}
}
