package main

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/trials"
)

// plane has the slopes 3, 0.1 and 0 on ranges of 1, 10 and 1: total indices of 0.9, 0.1 and 0.
var plane = problems.Problem{
	Name:   "plane",
	Inputs: dgsmal.Inputs{dgsmal.Uniform("a", 1, 2), dgsmal.Uniform("b", 10, 20), dgsmal.Uniform("c", 1, 2)},
	F:      func(x []float64) float64 { return 3*x[0] + 0.1*x[1] },
	Truth: func() dgsmal.DGSM {
		return dgsmal.DGSM{Raw: []float64{3, 0.1, 0}, Abs: []float64{3, 0.1, 0}, Sq: []float64{9, 0.01, 0}}
	},
}

func TestDocsHoldTheStoredTables(t *testing.T) {
	page, err := os.ReadFile("../../" + docsPage)
	if err != nil {
		t.Fatal(err)
	}
	var tables strings.Builder
	if err := printStored(&tables, "../../"+resultsDir, "../../"+trials.PeersFile); err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(strings.ReplaceAll(string(page), "\r\n", "\n"), tables.String()) {
		t.Error(docsPage + " lacks the tables of the stored results; go run ./tools/accuracy -docs puts them there")
	}
}

func TestTotalIndicesOfIshigami(t *testing.T) {
	p := problems.Problem{Truth: func() (none dgsmal.DGSM) { return none }, F: func(x []float64) float64 {
		return math.Sin(x[0])*(1+0.1*math.Pow(x[2], 4)) + 7*math.Pow(math.Sin(x[1]), 2)
	}}
	for _, name := range []string{"a", "b", "c"} {
		p.Inputs = append(p.Inputs, dgsmal.Uniform(name, -math.Pi, math.Pi))
	}
	got, err := newReference(p).subject().truth()
	if want := []float64{0.5576, 0.4424, 0.2437}; err != nil || !floats.EqualApprox(got.Total, want, 0.003) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestJudge(t *testing.T) {
	input := func(role dgsmal.Role, sq dgsmal.Estimate) dgsmal.Sensitivity {
		return dgsmal.Sensitivity{Role: role, Sq: sq, Shares: dgsmal.Shares{SobolTotal: &dgsmal.Estimate{Hi: 1}}}
	}
	answer := dgsmal.Output{Inputs: []dgsmal.Sensitivity{
		input(dgsmal.Undecided, dgsmal.Estimate{Value: 9, Lo: 4.5, Hi: 18}),
		input(dgsmal.Negligible, dgsmal.Estimate{Value: 0.02, Lo: 0.015, Hi: 0.03}),
		input(dgsmal.Matters, dgsmal.Estimate{}),
	}}
	p := newReference(plane)
	for _, c := range []struct {
		heldOut   bool
		errorSq   float64
		intervals accuracy.Intervals
	}{
		{false, 0.00111, accuracy.Intervals{{-0.5, 1}}},       // 0.01/9
		{true, 0.11, accuracy.Intervals{{-0.5, 1}, {0.5, 2}}}, // 1/√82
	} {
		p.heldOut = c.heldOut
		truth, err := p.subject().truth()
		if err != nil {
			t.Fatal(err)
		}
		r := record{Output: answer, Truth: truth}
		r.answer, err = truth.judge(answer)
		r.Design = accuracy.Default
		if got := p.score(r); err != nil || got.ErrorSq != c.errorSq || got.ErrorAbs != 1 || got.Decided != 2 || got.Wrong != 2 ||
			!reflect.DeepEqual(got.Intervals["sq"], c.intervals) {
			t.Errorf("held out %v: got %+v, %v", c.heldOut, got, err)
		}
	}
}

func TestPlanKeepsBatchesAndLongRunsToThePaper(t *testing.T) {
	answers := 0
	for _, s := range plan(append(problems.Paper(), problems.HeldOut()...), methods, 20, 3) {
		answers += len(s.keys())
	}
	if want := 20*(13*5+10*4) + 3*13*2; answers != want {
		t.Errorf("%d answers, want %d", answers, want)
	}
}

func TestRunsResumeAndSurviveStorage(t *testing.T) {
	p, finished := newReference(plane).subject(), cache(t.TempDir())
	batches := method{name: accuracy.PaperDIG, model: "paper", acq: "dvr", batch: 4}
	studies := []study{{subject: p, method: batches, budgets: []int{6, 11}}, {subject: p, method: batches, seed: 1, budgets: []int{7}}}
	run := func(ctx context.Context) (accuracy.Runs, error) {
		return scoreAll(ctx, []problems.Problem{plane}, studies, finished)
	}
	first, err := run(t.Context())
	if err != nil || len(first) != 3 || first[0].Evaluations != 6 || first[1].Evaluations != 11 || first[2].Seed != 1 {
		t.Fatalf("got %+v, %v", first, err)
	}

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if again, err := run(ended); err != nil || !reflect.DeepEqual(again, first) {
		t.Errorf("from the cache alone: got %+v, %v", again, err)
	}
	if err := os.Truncate(finished.path(studies[0].keys()[1]), 20); err != nil {
		t.Fatal(err)
	}
	if again, err := run(t.Context()); err != nil || !reflect.DeepEqual(again, first) {
		t.Errorf("after a file was cut short: got %+v, %v", again, err)
	}

	path := filepath.Join(t.TempDir(), "results.json")
	if err := save(path, accuracy.Results{Runs: first}); err != nil {
		t.Fatal(err)
	}
	var back accuracy.Results
	if err := read(path, &back); err != nil || !reflect.DeepEqual(back.Runs, first) {
		t.Errorf("read back %+v, %v", back.Runs, err)
	}
}

func TestAFolderBelongsToOneProgram(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "studies")
	for range 2 {
		if _, err := openCache(dir); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "program"), []byte("another"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := openCache(dir); err == nil || !strings.Contains(err.Error(), "other code") {
		t.Errorf("got %v", err)
	}
}

func TestTables(t *testing.T) {
	results := accuracy.Results{SALib: []accuracy.Need{{Problem: "branin", Target: 0.04, Evaluations: 3500, Error: 0.05}}}
	add := func(problem, method string, evaluations int, relativeError float64) {
		for seed := range 2 {
			results.Runs = append(results.Runs, accuracy.Run{
				Problem: problem, Method: method, Evaluations: evaluations, Seed: seed, ErrorSq: relativeError, ErrorAbs: 1,
				Settled: seed == 0, Decided: 2, Wrong: 1,
				Intervals: map[string]accuracy.Intervals{"sq": {{-0.25 + 0.5*float64(seed), 0.75}}},
			})
		}
	}
	for i, n := range lengths {
		add("branin", accuracy.Default, n, 0.04/float64(i+1))
		add("morris", accuracy.Default, n, 1)
	}
	add("branin", accuracy.PaperDIG, budget, 0.64)
	add("morris", accuracy.PaperDIG, budget, 0.25)
	var text strings.Builder
	printTables(&text, results)
	for _, want := range []string{
		"problems (2 seeds)",
		"| branin | 0.040 | 0.640 |",
		"| morris | 1.000 | **0.250** |",
		"| **score** | 0.2 ± 0 | 0.4 ± 0 |",
		"| default's score / this |  | 0.5 ± 0 |",
		"| **pooled** | 4 | 50.0% (0.75) |",
		"| **pooled** | 4 | 2 | 8 | 4 | 2 |",
		"| branin | 0.040 (1.000) | 0.020 (1.000) | 0.013 (1.000) |",
		"| branin | 0.040 | over 3500 | 0.050 | over 100.0 |",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}
}

func TestUnknownProblemIsNamed(t *testing.T) {
	if _, err := choose("problem", problems.Paper(), problemName, "branin,brannin"); err == nil || !strings.Contains(err.Error(), `"brannin"`) {
		t.Errorf("got %v", err)
	}
}
