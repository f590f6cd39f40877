//go:build integration

package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"example.com/gsa/dgsmal"
)

func TestNgspiceCurvesMeetOnTheirAxis(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"rc.txt":    "R 500 2000\nC 1e-6 2e-6\nstep 2e-5 3e-4\n", // the last sets only the solver's times
		"rc.cir":    "rc\nV1 in 0 pulse(0 1 0 1u 1u 1 2)\nR1 in out {R}\nC1 out 0 {C}\n.tran {step} 10m\n.control\nrun\nprint time v(out) > out.txt\nquit\n.endc\n.end\n",
		"point.csv": "R,C,step\n1000,1.5e-6,1e-4\n",
	} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run := func(args ...string) []byte {
		cmd := exec.Command("dgsmal", args...)
		cmd.Stderr = t.Output()
		out, err := cmd.Output()
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	var result dgsmal.Result
	if err := json.Unmarshal(run("run", "--inputs", "rc.txt", "--study", "s", "--budget", "25", "--json", "--template", "rc.cir",
		"--result-file", "out.txt", "--output", "v(out)[*]", "--axis", "time", "--", "ngspice", "-b", "rc.cir"), &result); err != nil {
		t.Fatal(err)
	}

	// By hand, v = 1 − exp(−t/RC). R's total index is the mean variance over R, as a share of the whole.
	v := func(t, r, c float64) float64 { return 1 - math.Exp(-t/(r*c)) }
	mean := func(lower, upper float64, f func(float64) float64) float64 {
		return quad.Fixed(f, lower, upper, 30, nil, 0) / (upper - lower)
	}
	moment := func(t, power float64) func(float64) float64 {
		return func(c float64) float64 {
			return mean(500, 2000, func(r float64) float64 { return math.Pow(v(t, r, c), power) })
		}
	}
	want := mean(0, 0.01, func(t float64) float64 {
		return mean(1e-6, 2e-6, func(c float64) float64 { return moment(t, 2)(c) - math.Pow(moment(t, 1)(c), 2) })
	}) / mean(0, 0.01, func(t float64) float64 {
		return mean(1e-6, 2e-6, moment(t, 2)) - math.Pow(mean(1e-6, 2e-6, moment(t, 1)), 2)
	})
	series := result.Series[0]
	if got := series.Inputs[0].SobolTotal.Value; math.Abs(got-want) > 0.01 || series.Inputs[2].SobolTotal.Value > 0.001 || result.Failed+series.Missing > 0 {
		t.Errorf("R has %v, by hand %v, in\n%v", got, want, result)
	}

	rows, err := csv.NewReader(bytes.NewReader(run("predict", "--study", "s", "point.csv"))).ReadAll()
	if err != nil || len(series.Times) < 100 {
		t.Fatalf("%d steps; %v", len(series.Times), err)
	}
	for _, at := range series.Times {
		got, _ := strconv.ParseFloat(rows[1][slices.Index(rows[0], fmt.Sprintf("v(out)[time=%v]", at))], 64)
		if math.Abs(got-v(at, 1000, 1.5e-6)) > 0.01 {
			t.Fatalf("at %v the prediction is %v, by hand %v", at, got, v(at, 1000, 1.5e-6))
		}
	}
}
