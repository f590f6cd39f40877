//go:build integration

package trials

import (
	"math"
	"os"
	"strings"
	"testing"
)

func TestSimulatorsAgreeWithTheirTruths(t *testing.T) {
	list, stop := Simulators(t.Context(), os.Stderr)
	defer stop()
	for _, trial := range list {
		fresh, err := trial.Integrate(16, 8, false)
		if err != nil {
			t.Fatal(err)
		}
		truth := trial.Truth()
		for i, total := range truth.Total {
			if math.Abs(fresh.Total[i]-total) > 4*math.Hypot(fresh.TotalSE[i], truth.TotalSE[i])+0.01 {
				t.Errorf("%s, %s: stored %g, now %g ± %g", trial.Name, trial.Inputs[i].Name, total, fresh.Total[i], fresh.TotalSE[i])
			}
		}
	}
}

func TestAMissingSimulatorIsNamed(t *testing.T) {
	t.Setenv("PATH", "")
	var log strings.Builder
	list, stop := Simulators(t.Context(), &log)
	defer stop()
	if y := list[0].F(make([]float64, len(list[0].Inputs))); !math.IsNaN(y) || !strings.Contains(log.String(), "ngspice") {
		t.Errorf("got %g, and the log %q", y, &log)
	}
}
