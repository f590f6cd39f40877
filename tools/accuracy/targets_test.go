package main

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/trials"
)

func TestJudgeATrial(t *testing.T) {
	input := func(role dgsmal.Role, total float64) dgsmal.Sensitivity {
		return dgsmal.Sensitivity{
			Role: role, Sq: dgsmal.Estimate{Lo: 1, Hi: 3}, Abs: dgsmal.Estimate{Lo: 2, Hi: 3},
			Shares: dgsmal.Shares{SobolTotal: &dgsmal.Estimate{Value: total, Lo: total / 2, Hi: 2 * total}},
		}
	}
	output := dgsmal.Output{Inputs: []dgsmal.Sensitivity{
		input(dgsmal.Undecided, 0.8), input(dgsmal.Negligible, 0), input(dgsmal.Negligible, 0), input(dgsmal.Matters, 0.1),
	}}
	known := truth{Total: []float64{0.5, 0.06, 0.04, 0.004}, Sq: []float64{2, 4, 1, 1}, Abs: []float64{1, 2, 4, 1}}
	want := answer{Inputs: 4, Decided: 3, Wrong: 3, Missed: []int{1}, Error: 0.496, Intervals: map[string]accuracy.Intervals{
		"sobol_total": {{-0.2, 2.2}, {-1, -1}, {-1, -1}},
		"sq":          {{-0.5, 0.5}, {-0.75, -0.25}, {0, 2}},
		"abs":         {{1, 2}, {0, 0.5}, {-0.5, -0.25}},
	}}
	if got, err := known.judge(output); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	known.Sq, known.Abs = nil, nil
	if got, err := known.judge(output); err != nil || len(got.Intervals) != 1 {
		t.Errorf("with no finite DGSMs: got %+v, %v", got, err)
	}

	// The last two inputs count for more once they are correlated with others.
	for _, correlated := range []truth{{Shapley: []float64{0.5, 0.06, 0.1, 0.1}}, {First: []float64{0.5, 0, 0.1, 0.1}}} {
		correlated.Total = known.Total
		if got, err := correlated.judge(output); err != nil || got.Wrong != 2 || !slices.Equal(got.Missed, []int{1, 2}) {
			t.Errorf("against %v: got %+v, %v", correlated, got, err)
		}
	}

	known.Distribution, output.Distribution = map[string]float64{"mean": -3, "sd": 2}, &dgsmal.Distribution{Mean: dgsmal.Estimate{Lo: -4, Hi: 1}}
	if got, err := known.judge(output); err != nil || !reflect.DeepEqual(got.Intervals["mean"], accuracy.Intervals{{-0.5, 2}}) {
		t.Errorf("with a distribution: got %+v, %v", got, err)
	}
}

func TestOneStudyGivesTheAnswersOfTwo(t *testing.T) {
	if testing.Short() {
		t.Skip("whole studies, on one goroutine")
	}
	s := trialStudy(trials.Trial{Inputs: plane.Inputs, F: plane.F}, own)
	s.seed, s.early, s.subject.truth = 3, early, newReference(plane).subject().truth
	got, err := s.run(t.Context())
	if err != nil || got[0].Runs != budget || got[1].Runs >= budget {
		t.Fatalf("a plane should be settled early, but got %+v, %v", got, err)
	}
	for i, design := range []string{own, early} {
		want, err := dgsmal.Run(t.Context(), plane.Inputs, plane.F, dgsmal.Options{Seed: 3, Workers: 1, StopWhenSettled: design == early})
		if err != nil {
			t.Fatal(err)
		}
		if got[i].Design != design || got[i].Runs != want.Evaluations || !reflect.DeepEqual(got[i].Output, want.Outputs[0]) {
			t.Errorf("got %+v, but Run gives %+v", got[i], want)
		}
		if got[i].Predicted < freshRuns*8/10 {
			t.Errorf("only %d predictions of a plane hold", got[i].Predicted)
		}
	}
}

func TestAFailedRunEndsTheMeasurement(t *testing.T) {
	for _, design := range designs {
		s := trialStudy(trials.Trial{Inputs: plane.Inputs, F: func([]float64) float64 { return math.NaN() }}, design)
		if _, err := s.run(t.Context()); err == nil || !strings.Contains(err.Error(), "is NaN") {
			t.Errorf("%s: got %v", design, err)
		}
	}
}

func TestStoredPeersSawTodaysRuns(t *testing.T) {
	peers, err := trials.ReadPeers("../../" + trials.PeersFile)
	if err != nil {
		t.Fatal(err)
	}
	checkPeers(t, peers, trials.Sealed(), 20)
	checkPeers(t, peers, trials.Open(), 5)
}

func checkPeers(t *testing.T, peers trials.Peers, list []trials.Trial, seeds int) {
	t.Helper()
	for _, trial := range list {
		for seed := range seeds {
			_, y, err := sharedRuns(trial, seed)
			if theirs, found := peers.Find(trial.Name, seed); err != nil || !found || !theirs.Saw(stat.Mean(y, nil)) {
				t.Fatalf("%s, seed %d: the peers' answer is missing or from other runs (%v); -peers renews it", trial.Name, seed, err)
			}
		}
	}
}

func TestTargetTables(t *testing.T) {
	smooth, rough := trials.Open()[0], trials.Open()[17]
	off := func(trial trials.Trial, by float64) []float64 {
		totals := slices.Clone(trial.Truth().Total)
		totals[0] -= by
		return totals
	}
	held, missed := map[string]accuracy.Intervals{"sobol_total": {{-1, 1}}}, map[string]accuracy.Intervals{"sobol_total": {{1, 2}}}
	measured := part{Answers: answers{
		{Trial: smooth.Name, Design: own, Runs: 35, Settled: true, Decided: 9, Error: 0.1, Intervals: held},
		{Trial: rough.Name, Design: own, Runs: 35, Error: 0.3, Intervals: missed},
		{Trial: smooth.Name, Design: early, Runs: 20, Settled: true, Decided: 9},
		{Trial: rough.Name, Design: early, Runs: 25, Settled: true, Decided: 9, Wrong: 3, Missed: []int{0, 1}},
		{Trial: smooth.Name, Design: sobol, Error: 0.1, MeanY: 1},
		{Trial: smooth.Name, Design: sobol, Seed: 1, Error: 7}, // the peers lack this seed
		{Trial: rough.Name, Design: sobol, Error: 0.8, MeanY: 1},
	}}
	dir := t.TempDir()
	peersFile := filepath.Join(dir, "peers.json")
	for path, content := range map[string]any{partPath(dir, "open", own): measured, peersFile: trials.Peers{Answers: []trials.PeerAnswer{
		{Trial: smooth.Name, MeanY: 1, Kriging: off(smooth, 0.4), Chaos: off(smooth, -1)},
		{Trial: rough.Name, MeanY: 1, Kriging: off(rough, 0.8), Chaos: off(rough, 2)},
	}}} {
		if err := save(path, content); err != nil {
			t.Fatal(err)
		}
	}
	parts, err := readParts(dir, "open", designs)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	list := []trials.Trial{smooth, rough}
	if err := printTargets(&text, "open", list, parts, peersFile, true); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"| our 35 runs | 1 | 2 | 0 (0.0%) | 50.0% | 0 of 9 | 100.0% | 0.0% | 35.0 | 0.200 |",
		"| stopping early | 1 | 2 | 1 (50.0%) | 100.0% | 3 of 18 | 100.0% | 100.0% | 22.5 |",
		"| our 35 runs | **all** | 50.0% (1.5) | – | – |",
		fmt.Sprintf("| the worst | %s: 0.0%% (1) |", rough.Name),
		"| our 35 runs | under 75% | 1 of 2 | – | – |",
		"| kriging | **0.50** | 0.25 | 1.00 | 0.75 |",
		"| sparse polynomial chaos | **0.20** | 0.10 | 0.40 | 0.30 |",
		fmt.Sprintf("| %s | 0 / 0 / 1, 0.300 | 1 / 1 / 1, 0.000 | 0 / 0 / 1, 0.800 | 0.800 / 0.800 / 2.000 |", rough.Name),
		fmt.Sprintf("| %s | 100.0%% (2) | – | – |", smooth.Name),
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}

	text.Reset()
	if err := printTargets(&text, sealed, list, parts, peersFile, false); err != nil || strings.Contains(text.String(), rough.Name) {
		t.Errorf("a sealed function is named, or %v, in\n%s", err, &text)
	}

	parts[0].Answers[4].MeanY = 1.01
	if err := printTargets(&text, "open", list, parts, peersFile, false); err == nil || !strings.Contains(err.Error(), "other runs") {
		t.Errorf("after the runs changed: got %v", err)
	}
}

func TestOtherRunsAreKeptAndSaidToBe(t *testing.T) {
	earlier := accuracy.Stored()
	fresh := accuracy.Results{Commit: "new"}
	for seed := range 2 {
		fresh.Runs = append(fresh.Runs, accuracy.Run{Problem: "branin", Method: accuracy.Default, Evaluations: budget, Seed: seed, ErrorSq: 9})
	}
	merged := keepOthers(fresh, earlier)
	isReplaced := func(r accuracy.Run) bool {
		return r.Problem == "branin" && r.Method == accuracy.Default && r.Evaluations == budget
	}
	kept := slices.DeleteFunc(slices.Clone(earlier.Runs), isReplaced)
	if len(merged.Runs) != len(kept)+2 || len(merged.SALib) != len(earlier.SALib)-1 {
		t.Errorf("%d runs from %d, and SALib on %d problems from %d", len(merged.Runs), len(earlier.Runs), len(merged.SALib), len(earlier.SALib))
	}
	for _, r := range merged.Runs {
		if isReplaced(r) != (r.Commit == "") {
			t.Fatalf("only kept runs name their commit, but got %+v", r)
		}
	}
	var text strings.Builder
	printTables(&text, merged)
	for _, want := range []string{"| branin | 9.000 |", "Kept from commit ", `"paper model, dig" (held out)`, "the longer runs"} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}
}
