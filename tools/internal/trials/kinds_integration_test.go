//go:build integration

package trials

import (
	_ "embed"
	"encoding/json"
	"math"
	"os"
	"testing"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/tools/internal/python"
)

//go:embed testdata/kinds.py
var kindsScript string

func TestRealSimulatorsOfNewKindsAgreeWithMonteCarlo(t *testing.T) {
	var stored struct {
		Truths map[string]struct {
			Inputs dgsmal.Inputs
			Total  []float64
			SE     []float64 `json:"total_se"`
		}
	}
	text, err := os.ReadFile("testdata/kinds.json")
	if err != nil || json.Unmarshal(text, &stored) != nil {
		t.Fatalf("cannot read the truths: %v", err)
	}
	for name, values := range map[string]int{"flow": 1461, "energy": 1} {
		t.Run(name, func(t *testing.T) {
			truth := stored.Truths[name]
			model := studied(t, name, truth.Inputs)
			result := model.Result()
			if len(model.ValueNames()) != values || result.Failed > 0 {
				t.Fatalf("%d values a run, want %d; %d runs failed", len(model.ValueNames()), values, result.Failed)
			}
			for _, series := range result.Series {
				t.Logf("%d components leave out %.3f", series.Components, series.LeftOut)
				result.Outputs = append(result.Outputs, series.AsOutput())
			}
			t.Log(result.Outputs[0].Verdict.Text, result.Warnings)
			for i, in := range result.Outputs[0].Inputs {
				got, want, slack := in.SobolTotal, truth.Total[i], 2*truth.SE[i]
				t.Logf("%-9s %v, %s; Monte Carlo %.4f ± %.4f", in.Name, got, in.Role, want, truth.SE[i])
				// 90% intervals must miss now and then, but not by as much again.
				if want < 2*got.Lo-got.Value-slack || want > 2*got.Hi-got.Value+slack || math.Abs(got.Value-want) > 0.05+slack {
					t.Errorf("%s is too far from Monte Carlo", in.Name)
				}
				if in.Role == dgsmal.Negligible && want > 0.05 || in.Role != dgsmal.Matters && want > 0.2 {
					t.Errorf("%s is called %s", in.Name, in.Role)
				}
			}
		})
	}
}

// studied makes 50 runs. The first five are processes that get arguments and print JSON. To spare
// Python's imports, one process serves the others through Ask and Tell.
func studied(t *testing.T, name string, inputs dgsmal.Inputs) *dgsmal.Model {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, dir, script := t.Context(), t.TempDir(), python.Script{Name: "simulators", Source: kindsScript, Requirements: requirements}
	program, err := script.Install(ctx, os.Stderr)
	check(err)
	s, err := study.Open(ctx, dir, inputs, dgsmal.Options{Budget: 5})
	check(err)
	defer s.Close()
	check(s.Run(ctx, study.Simulator{Command: []string{program, "testdata/kinds.py", name}}))
	process, err := script.Start(ctx, os.Stderr)
	check(err)
	defer process.Stop()
	for len(s.Evaluations()) < 50 {
		points, err := s.Ask(ctx, 1)
		check(err)
		var values []string
		for i, in := range inputs {
			values = append(values, in.Format(points[0].X[i]))
		}
		row := study.Row{ID: points[0].ID}
		check(process.Call([]any{name, values}, &row.Y))
		_, err = s.Tell(nil, row)
		check(err)
	}
	start := time.Now()
	_, err = study.ReadModel(ctx, dir)
	check(err)
	first := time.Since(start)
	model, err := study.ReadModel(ctx, dir)
	check(err)
	t.Logf("the model took %v at first, and %v from the cache", first, time.Since(start)-first)
	return model
}
