package main

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestFormats(t *testing.T) {
	for got, want := range map[string]string{
		duration(0.00123456): "1.23 ms", duration(0.9999): "1 s", duration(13.7): "13.7 s",
		ratio(13.7, 0.002): "6850×", ratio(3, 2): "1.5×",
	} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTallyAverages(t *testing.T) {
	var got tally
	got.add(1, 10, -2)
	got.add(2, 20, -4)
	got.add(6, 60, -12)
	if want := (tally{3, 3, [2]float64{30, -6}}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The judge must rank models as the fit does, or a worse optimum could look better.
func TestJudgePeaksAtTheFit(t *testing.T) {
	d, err := newDataSet("hartmann3", 20, 100, 0)
	if err != nil {
		t.Fatal(err)
	}
	if mean, sd := stat.MeanStdDev(d.y, nil); math.Abs(mean) > 1e-12 || math.Abs(sd-1) > 1e-12 {
		t.Errorf("the values have mean %g and standard deviation %g", mean, sd)
	}
	best, _, err := d.judge(d.model())
	if err != nil {
		t.Fatal(err)
	}
	for _, factor := range []float64{0.98, 1.02} {
		wider, taller := d.model(), d.model()
		wider.Lengthscales = append([]float64{factor * wider.Lengthscales[0]}, wider.Lengthscales[1:]...)
		taller.Variance *= factor
		for _, m := range []model{wider, taller} {
			if value, _, err := d.judge(m); err != nil || value >= best {
				t.Errorf("%+v scores %g (error %v), and the fit %g", m, value, err, best)
			}
		}
	}
}

func TestRoutinesAreReadFromTheirBenchmark(t *testing.T) {
	var out strings.Builder
	if err := (bench{out: &out}).printRoutines(`cpu: Some Chip   
BenchmarkShareOfPeak/peak         	    1413	     42586 ns/op	       100.0 %peak	        56.10 GFLOP/s
BenchmarkShareOfPeak/Cholesky/20  	     207	    286158 ns/op	        14.00 %peak	         7.700 GFLOP/s
`); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(strings.Fields(out.String()), " "); !strings.HasSuffix(got, "Some Chip routine GFLOP/s share of peak peak 56.1 100% Cholesky/20 7.7 14%") {
		t.Errorf("got %s", got)
	}
	if (bench{out: &out}).printRoutines("PASS\n") == nil {
		t.Error("no error for output without results")
	}
}

func TestMaximizationsAreReportedWithoutPeers(t *testing.T) {
	var rows table
	if err := (bench{seeds: 1}).compareMaximizations(t.Context(), &rows, "dig", "ishigami1"); err != nil {
		t.Fatal(err)
	}
	if len(rows) != 2 || rows[0][2] != "dgsmal" || !strings.Contains(rows[1][2], "stored") {
		t.Errorf("got %q", rows)
	}
}
