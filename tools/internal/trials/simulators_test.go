//go:build integration

package trials

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"
)

func TestSimulatorsAgreeWithTheirTruths(t *testing.T) {
	list, stop := Simulators(t.Context(), os.Stderr)
	defer stop()
	// So few points cannot find the battery's cliff, which holds much of its variance. It has a test of its own.
	for _, trial := range slices.DeleteFunc(list, func(t Trial) bool { return t.Name == "pybamm" }) {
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

// The capacities came from a separate script for the same cell. The last run is over the cliff.
func TestTheBatteryRepeatsKnownRuns(t *testing.T) {
	list, stop := Simulators(t.Context(), os.Stderr)
	defer stop()
	battery := list[slices.IndexFunc(list, func(t Trial) bool { return t.Name == "pybamm" })]
	for want, x := range map[float64][]float64{
		4.893297512044123:  {4.1787079801084355e-14, 3.8438334296923586e-15, 1.4804821852442986, 0.5370750685727624, 1.3588704261928797, 0.27225855844095354, 0.3284318390674889, 0.4636521956697106, 0.31446699902415276, 15.381410053931177, 295.4782671313733, 0.009723691176623106},
		4.664715827449903:  {1.324737267831659e-14, 9.430854083554254e-15, 0.4341433473242227, 1.3953401684295956, 0.8667749181389808, 0.22165638387203218, 0.3669890416972339, 0.5119678724370897, 0.22749625012278557, 18.709006747230887, 302.69719238579273, 0.003451176043599844},
		1.1246806998901597: {8.645580650062757e-14, 2.062787037894847e-15, 2.3849796881172747, 0.41606303261483285, 0.7202477592974901, 0.22844857696443796, 0.30840053778141735, 0.4215994911082089, 0.24907093361020088, 8.459993579424918, 294.1715690791607, 0.009209629008546471},
	} {
		if got := battery.F(x); !(math.Abs(got-want) < 0.005) {
			t.Errorf("got %g Ah, want %g", got, want)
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
