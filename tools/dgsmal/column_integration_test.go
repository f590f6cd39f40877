//go:build integration

package main

import (
	"encoding/json"
	"math"
	"os/exec"
	"testing"
)

// ngspice prints a column on several pages, with spaces in the header and tabs in the rows.
func TestAColumnOfNgspiceIsASeries(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	cmd := exec.Command("dgsmal", "try", "--json", "--inputs", "testdata/ngspice/rc.txt", "--template", "testdata/ngspice/rc.cir",
		"--result-file", "out.txt", "--output", "v(out)[*]", "--", "ngspice", "-b", "rc.cir")
	cmd.Stderr = t.Output()
	out, err := cmd.Output()
	var trial struct{ Series []struct{ Values []float64 } }
	if err == nil {
		err = json.Unmarshal(out, &trial)
	}
	if err != nil || len(trial.Series) != 1 || len(trial.Series[0].Values) != 101 {
		t.Fatalf("got %s, %v", out, err)
	}
	const step, rc = 1e-4, 1250 * 1.5e-6
	for i, v := range trial.Series[0].Values {
		if want := 1 - math.Exp(-float64(i)*step/rc); math.Abs(v-want) > 1e-3 {
			t.Errorf("step %d is %g, want %g", i, v, want)
		}
	}
}
