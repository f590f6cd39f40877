package table_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/table"
)

// These tests are of tables on which a verdict is easily wrong, or useless.

func read(t *testing.T, file string, opts table.Options) *table.Runs {
	t.Helper()
	runs, err := table.ReadRuns(filepath.Join("testdata", "verdicts", file), opts)
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func fit(t *testing.T, runs *table.Runs) (*dgsmal.Model, dgsmal.Output) {
	t.Helper()
	if testing.Short() {
		t.Skip("a long statistical test")
	}
	m, err := runs.Model(t.Context(), dgsmal.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if result := m.Result(); len(result.Series) > 0 {
		return m, result.Series[0].AsOutput()
	}
	return m, m.Result().Outputs[0]
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func TestTablesThatNeedReading(t *testing.T) {
	t.Parallel()
	for file, want := range map[string]struct {
		totals    []float64
		tolerance float64
		said      string
	}{
		"blank_cells.csv":   {[]float64{0.91, 0.009, 0.085}, 0.01, `"fan_rpm" is blank wherever "cooler" is "passive"`},
		"nested_levels.csv": {[]float64{0.95, 0, 0.05, 0}, 0.01, `"side" is "none" wherever "glass" is "0"`},
		"log_sweep.csv":     {[]float64{0.88, 0.12, 0}, 0.02, `"rate" is taken as a number that follows its own values`},
		// The 200 values of leak have a little less variance than the distribution that they came from.
		"monte_carlo.csv": {[]float64{0.18, 0.81, 0.01}, 0.04, `each of "leak", "tilt" is taken as a number that follows its own values`},
	} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			runs := read(t, file, table.Options{})
			wantText(t, strings.Join(runs.Warnings, "\n"), want.said)
			_, out := fit(t, runs)
			for i, in := range out.Inputs {
				if truth := want.totals[i]; math.Abs(in.SobolTotal.Value-truth) > want.tolerance || truth != 0.009 && truth != 0.01 && (in.Role == dgsmal.Matters) != (truth > 0) {
					t.Errorf("%s is %s with %v, want %g", in.Name, in.Role, in.SobolTotal, truth)
				}
			}
		})
	}
}

func written(t *testing.T, text string) *table.Runs {
	t.Helper()
	path := filepath.Join(t.TempDir(), "runs.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	runs, err := table.ReadRuns(path, table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func TestAChoiceMayBeBlankWhereItDoesNotApply(t *testing.T) {
	runs := written(t, "coats,paint,y\n"+strings.Repeat("0,,1.5\n0,,1.6\n1,oil,2.5\n2,oil,3.5\n1,latex,2.7\n2,latex,3.9\n", 2))
	if len(runs.X) != 12 || len(runs.Inputs) != 2 || runs.Inputs[1].Levels != "latex|oil" {
		t.Errorf("got %d runs of %v, with %q", len(runs.X), runs.Inputs, runs.Warnings)
	}
}

func TestGapsAtRandomAreLeftOutAndALostLevelIsNamed(t *testing.T) {
	runs := written(t, "metal,a,b,y\nbrass,,1.1,1.5\nbrass,2.2,,2.5\ntin,3.1,2.3,3.5\ntin,,3.4,4.5\ntin,1.6,4.2,1.1\nzinc,2.7,5.9,2.1\nzinc,4.5,0.3,3.1\nzinc,5.5,0.7,3.2\n")
	if wantText(t, strings.Join(runs.Warnings, "\n"), `no run is left in which "metal" is "brass"`); len(runs.X) != 5 {
		t.Errorf("%d runs are used, want 5", len(runs.X))
	}
}

func TestAnEvenGridIsUniformAndAGeometricOneIsNot(t *testing.T) {
	rows := "even,geometric,y\n"
	for _, even := range []string{"0.1", "0.2", "0.3", "0.4", "0.5"} {
		for _, geometric := range []string{"0.0001", "0.001", "0.01", "0.1", "1.0"} {
			rows += even + "," + geometric + "," + even + "1\n"
		}
	}
	if in := written(t, rows).Inputs; in[0] != dgsmal.Uniform("even", 0.1, 0.5) || math.Abs(in[1].Quantile(0.5)-0.01) > 1e-6 {
		t.Errorf("got %v, the second with the median %g", in, in[1].Quantile(0.5))
	}
}

func TestAStaircaseNeedsOneInput(t *testing.T) {
	t.Parallel()
	_, series := fit(t, read(t, "staircase_series.csv", table.Options{Series: []string{"T_*"}}))
	// Thirty runs also allow fronts that lean a little. About three draws in ten have one, so a median is now and then among those.
	const seeds = 5
	single, inert, leaning := read(t, "staircase.csv", table.Options{}), series.Inputs[1:], 0
	for seed := range uint64(seeds) {
		m, err := single.Model(t.Context(), dgsmal.Options{Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		others := m.Result().Outputs[0].Inputs[1:]
		if inert = append(inert, others...); max(others[0].SobolTotal.Value, others[1].SobolTotal.Value) > 0.01 {
			leaning++
		}
	}
	for _, in := range inert {
		if in.Role == dgsmal.Matters || in.SobolTotal.Lo > 0 {
			t.Errorf("%s has no effect, but is %s with %v", in.Name, in.Role, in.SobolTotal)
		}
	}
	if leaning > seeds/2 {
		t.Errorf("%d of %d seeds give b or c over 1%%", leaning, seeds)
	}
}

func TestAnOscillationHasAnAnswerAtEachStep(t *testing.T) {
	t.Parallel()
	m, out := fit(t, read(t, "oscillating.csv", table.Options{Series: []string{"p_*"}}))
	for i, truth := range []float64{0.95, 0.46, 0.31, 0} {
		if in := out.Inputs[i]; max(truth, 0.005) < in.SobolTotal.Lo || truth > in.SobolTotal.Hi || i == 0 && in.Role != dgsmal.Matters || i == 3 && in.Role == dgsmal.Matters {
			t.Errorf("%s is %s with %v, want %g", in.Name, in.Role, in.SobolTotal, truth)
		}
	}
	steps, held := m.Result().Series[0].Inputs[3].StepTotals, 0
	for _, e := range steps {
		if e.Lo < 0.005 {
			held++
		}
	}
	if held < len(steps)*85/100 {
		t.Errorf("the unused input's intervals hold 0 at %d of %d steps", held, len(steps))
	}
}

func TestAPoorModelStillShowsWhatMatters(t *testing.T) {
	t.Parallel()
	runs := read(t, "many_small_effects.csv", table.Options{})
	runs.Inputs = append(runs.Inputs, runs.Inputs[42])
	runs.Inputs[43].Name = "copy"
	for p, x := range runs.X {
		runs.X[p] = append(x, x[42])
	}
	m, out := fit(t, runs)
	wantText(t, out.Verdict.Text, "These inputs matter: x1, x2", "with R² = 0.7")
	wantText(t, strings.Join(m.Result().Warnings, "\n"), `"x43", "copy" move together`)
}

// battery returns the fit of the first runs of a study that came upon a cliff.
func battery(t *testing.T, output string, n int) (*dgsmal.Model, dgsmal.Output) {
	t.Helper()
	inputs, _, err := table.ReadInputs("testdata/verdicts/battery.txt")
	if err != nil {
		t.Fatal(err)
	}
	runs := read(t, "battery_runs.csv", table.Options{Inputs: inputs, Outputs: []string{output}})
	runs.X, runs.Y = runs.X[:n], runs.Y[:n]
	return fit(t, runs)
}

func TestACliffIsNews(t *testing.T) {
	t.Parallel()
	_, out := battery(t, "capacity", 35)
	wantText(t, out.Verdict.Text, "Run 25 of the 35 stands apart, with 1.125 where the others have 4.518 to 4.998, at Dn = 8.646e-14",
		"no other run has De as low as 0.7202", "Without it, the standard deviation is 0.12")
	if strings.Contains(out.Verdict.Text, "marker") {
		t.Error(out.Verdict.Text)
	}
}

func TestACliffMayBelongToAnyInput(t *testing.T) {
	t.Parallel()
	m, out := battery(t, "capacity", 70)
	for name, truth := range map[string]float64{"De": 0.36, "tplus": 0.27} {
		if in, _ := out.Input(name); truth < in.SobolTotal.Lo || truth > in.SobolTotal.Hi {
			t.Errorf("%s has %v, want %g", name, in.SobolTotal, truth)
		}
	}
	above, err := m.Under(t.Context(), dgsmal.Uniform("De", 0.85, 1.4))
	if err != nil {
		t.Fatal(err)
	}
	if sd := above.Outputs[0].Distribution.SD; sd.Lo > 0.125 || sd.Hi < 0.125 {
		t.Errorf("away from the cliff the sd is %v, want 0.125", sd)
	}
}

func TestFurtherRunsCostNoRole(t *testing.T) {
	t.Parallel()
	_, early := battery(t, "Tmax", 35)
	_, late := battery(t, "Tmax", 140)
	for _, name := range []string{"h", "Dp", "T_amb"} {
		before, _ := early.Input(name)
		if after, _ := late.Input(name); before.Role != dgsmal.Matters || after.Role != dgsmal.Matters {
			t.Errorf("%s is %s after 35 runs, and %s after 140", name, before.Role, after.Role)
		}
	}
}
