//go:build integration

package main

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"gonum.org/v1/gonum/integrate/quad"

	"example.com/gsa/dgsmal"
)

func TestSlurmAndPythonScripts(t *testing.T) {
	if _, err := os.Stat("/etc/slurm/slurm.conf"); err != nil {
		t.Fatal("Slurm is not set up; run .ci/slurm")
	}
	testscript.Run(t, studyScripts(t, "testdata/study/integration"))
}

// filterSlopes are those of the gain of docs/example/filter.cir, worked by hand:
// G = −10 log₁₀(p² + q²), with p = 1 + R1/R2 and q = ω R1 C1.
func filterSlopes(r1, r2, c1 float64) [3]float64 {
	const omega = 2 * math.Pi * 1000
	p, q := 1+r1/r2, omega*r1*c1
	k := -20 / math.Ln10 / (p*p + q*q)
	return [3]float64{k * (p/r2 + q*omega*c1), -k * p * r1 / (r2 * r2), k * q * omega * r1}
}

func TestNgspiceAgreesWithTheFormula(t *testing.T) {
	const example = "../../docs/example/"
	cmd := exec.Command("dgsmal", "run", "--inputs", example+"filter.txt", "--study", t.TempDir(), "--json",
		"--template", example+"filter.cir", "--extract", `gain=^gain = (\S+)`, "--", "ngspice", "-b", example+"filter.cir")
	cmd.Stderr = t.Output()
	out, err := cmd.Output()
	var result dgsmal.Result
	if err == nil {
		err = json.Unmarshal(out, &result)
	}
	if err != nil || result.Failed > 0 {
		t.Fatalf("%d runs failed; %v", result.Failed, err)
	}

	mean := func(lower, upper float64, f func(float64) float64) float64 {
		return quad.Fixed(f, lower, upper, 20, nil, 0) / (upper - lower)
	}
	gain := result.Outputs[0]
	for i, in := range gain.Inputs[:3] {
		want := mean(1000, 2000, func(r1 float64) float64 {
			return mean(4000, 8000, func(r2 float64) float64 {
				return mean(50e-9, 250e-9, func(c1 float64) float64 { return math.Pow(filterSlopes(r1, r2, c1)[i], 2) })
			})
		})
		t.Logf("%s: %.4g, by hand %.4g", in.Name, in.Sq.Value, want)
		if math.Abs(in.Sq.Value-want) > 0.1*want {
			t.Errorf("%s is off by more than 10%%", in.Name)
		}
	}
	// The source's amplitude cancels out of the gain.
	if source := gain.Inputs[3]; source.Role != dgsmal.Negligible || source.Sq.Value > 1e-4 {
		t.Errorf("got %+v", source)
	}
	var ranking []string
	for _, in := range gain.Ranked() {
		ranking = append(ranking, in.Name)
	}
	// This is the order of the squared DGSMs above, each times its range squared.
	if want := []string{"C1", "R1", "R2", "Vin"}; !slices.Equal(ranking, want) {
		t.Errorf("the ranking is %v, want %v", ranking, want)
	}
}
