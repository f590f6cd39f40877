package main

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestAnswersFromFilesThatAreEasilyMisread(t *testing.T) {
	t.Chdir("../../dgsmal/table/testdata/samples")
	for args, want := range map[string]struct {
		failed int
		totals map[string]float64
	}{
		"--inputs width_height.txt commented_header.txt": {0, map[string]float64{"height": 1, "width": 0}},
		"--inputs unit_square.txt false_cells.xlsx":      {6, map[string]float64{"a": 0.5, "b": 0.5}}, // y = 10 + a + b
	} {
		var stdout, stderr strings.Builder
		root := newRootCommand()
		root.SetOut(&stdout)
		root.SetErr(&stderr)
		execute(t.Context(), root, strings.Fields("analyze --json "+args))
		var result dgsmal.Result
		if err := json.Unmarshal([]byte(stdout.String()), &result); err != nil || result.Failed != want.failed {
			t.Fatalf("%s: %d failed, %v, %s", args, result.Failed, err, &stderr)
		}
		for name, total := range want.totals {
			if got, _ := result.Outputs[0].Input(name); math.Abs(got.SobolTotal.Value-total) > 0.05 {
				t.Errorf("%s: %s has %g, want %g", args, name, got.SobolTotal.Value, total)
			}
		}
	}
}

func TestAGuessThatTheRunsContradictGetsNoAnswer(t *testing.T) {
	t.Chdir("../../dgsmal/table/testdata/samples")
	var stdout, stderr strings.Builder
	root := newRootCommand()
	root.SetOut(&stdout)
	root.SetErr(&stderr)
	status := execute(t.Context(), root, []string{"analyze", "trials.csv"})
	if status != 1 || stdout.Len() > 0 || !strings.Contains(stderr.String(), `"value" looks like a result; name the output with --output`) {
		t.Errorf("status %d: %s%s", status, &stdout, &stderr)
	}
}
