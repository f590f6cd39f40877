package study

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// scattered chooses points without fitting a model, and can take every kind of input and output.
func scattered(budget int) dgsmal.Options {
	return dgsmal.Options{Acq: "qr", Budget: budget, Init: 2}
}

func formatOf(t *testing.T, dir string) int {
	t.Helper()
	var first struct{ Format int }
	must(t, json.NewDecoder(strings.NewReader(readFile(t, filepath.Join(dir, journal.FileName)))).Decode(&first))
	return first.Format
}

func TestTheFormatRisesOnlyWithNeed(t *testing.T) {
	t.Parallel()
	a, b := square[0], square[1]
	for _, c := range []struct {
		other dgsmal.Input
		opts  dgsmal.Options
		want  int
	}{
		{b, dgsmal.Options{}, 1},
		{dgsmal.Weibull("b", 2, 1, 0), dgsmal.Options{}, 1},
		{dgsmal.LogNormalByMoments("b", 2, 1), dgsmal.Options{}, 1},
		{b, dgsmal.Options{Correlations: []dgsmal.Correlation{{A: "a", B: "b"}}}, 1},
		{b, dgsmal.Options{Correlations: []dgsmal.Correlation{{A: "a", B: "b", Value: 0.5}}}, 2},
		{b, dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "T"}}}, 2},
		{b, dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "T", Steps: 2, Axis: "t", Times: []float64{0, 1}}}}, 3},
		{dgsmal.Normal("b", 0, 1).Cut(0, math.Inf(1)), dgsmal.Options{}, 2},
		{dgsmal.Gumbel("b", 0, 1), dgsmal.Options{}, 2},
		{dgsmal.Integer("b", 0, 5), dgsmal.Options{}, 2},
		{dgsmal.Choice("b", "on", "off"), dgsmal.Options{}, 2},
	} {
		dir := t.TempDir()
		s, err := Open(t.Context(), dir, dgsmal.Inputs{a, c.other}, c.opts)
		must(t, err)
		_, err = s.Ask(t.Context(), 1)
		must(t, err)
		s.Close()
		if again, err := Read(dir); err != nil || summary(again) != summary(s) || formatOf(t, dir) != c.want {
			t.Errorf("%v with %+v: format %d, want %d; read back with %v", c.other, c.opts, formatOf(t, dir), c.want, err)
		}
	}
}

func TestNewCorrelationsRaiseTheFormatInTheOpen(t *testing.T) {
	b := newBench(t)
	_, rest, _ := strings.Cut(fixtureText(t), "\n")
	writeFile(t, b.journal(), "\ufeff\n"+fixtureText(t)+`{"n":99,"ev`)
	ask := func(correlations []dgsmal.Correlation) (warnings string) {
		s, err := Open(t.Context(), b.study(), nil, dgsmal.Options{Model: "auto", Correlations: correlations})
		must(t, err)
		defer s.Close()
		s.Warn = func(message string) { warnings += message }
		_, err = s.Ask(t.Context(), 1)
		must(t, err)
		return warnings
	}
	if got := ask([]dgsmal.Correlation{{A: "a", B: "débit max", Value: 0.6}}); !strings.Contains(got, `from none to 0.6 for "a" and "débit max"`) {
		t.Errorf("got the warning %q", got)
	}
	if got := ask(nil) + ask([]dgsmal.Correlation{{B: "a", A: "débit max", Value: 0.6}}); got != "" {
		t.Errorf("the same correlations gave %q", got)
	}
	s, err := Read(b.study())
	must(t, err)
	if formatOf(t, b.study()) != 2 || !strings.Contains(readFile(t, b.journal()), rest) || len(s.book.Evaluations) != 17 || len(s.book.Settings.Correlations) != 1 {
		t.Errorf("format %d, with %d evaluations and %+v", formatOf(t, b.study()), len(s.book.Evaluations), s.book.Settings)
	}
	if got := ask([]dgsmal.Correlation{}); !strings.Contains(got, "to none") {
		t.Errorf("removing them gave %q", got)
	}
}

func TestALongSeriesIsToldAndKeptExactly(t *testing.T) {
	b := newBench(t)
	const steps = 100_000
	s := b.open(t, dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "T"}}})
	y := make([]float64, 1+steps)
	for i := range y {
		y[i] = math.Sqrt(float64(i))
	}
	y[7] = math.NaN()
	row := Row{X: []float64{0.1, 0.2}, Y: y}
	if n, err := s.Tell([]string{"peak"}, row, row); n != 1 || err != nil {
		t.Fatalf("%d recorded; %v", n, err)
	}
	_, err := s.Tell([]string{"peak"}, Row{X: []float64{0.3, 0.4}, Y: y[:9]})
	wantError(t, err, "9 values for 100001")
	other := slices.Clone(y)
	other[3]++
	_, err = s.Tell(nil, Row{ID: 1, Y: other})
	wantError(t, err, "T[3] of evaluation 1")
	s.Close()
	again, err := Read(b.study())
	must(t, err)
	if got := again.Evaluations()[0].Y; !slices.EqualFunc(got, y, func(a, b float64) bool { return a == b || a != a && b != b }) || again.Series()[0].Steps != steps {
		t.Errorf("read back %d values, and %v", len(got), again.Series())
	}
	if size := len(readFile(t, b.journal())); size > 11*steps {
		t.Errorf("the journal has %d bytes", size)
	}
	_, err = Open(t.Context(), b.study(), nil, dgsmal.Options{Series: []dgsmal.SeriesOutput{{Name: "T", Steps: 5}}})
	wantError(t, err, `100000 steps in the series "T", not 5`)
}

// The fixture was written by "dgsmal run" and "dgsmal ask", and must never be changed.
func TestFormat2IsReadAndContinued(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/format2")))
	s, err := Open(t.Context(), dir, dgsmal.Inputs{
		dgsmal.Integer("layers", 2, 8), dgsmal.Choice("climate", "cold", "mild", "hot"), dgsmal.Gamma("load", 2, 3, 0).Cut(math.Inf(-1), 20),
	}, dgsmal.Options{})
	must(t, err)
	defer s.Close()
	right := 0
	for _, e := range s.Evaluations() {
		if slices.Equal(e.Y, []float64{e.X[0], 0, e.X[2], 2 * e.X[2]}) {
			right++
		}
	}
	if got := fmt.Sprint(right, s.Outputs(), s.Series(), s.book.Settings.Correlations); got != "5 [n] [{T 3 []  []}] [{layers load 0.4}]" {
		t.Errorf("got %s", got)
	}
	if n, err := s.Tell(nil, Row{ID: 7, Y: []float64{1, 2, 3, 4}}); n != 1 || err != nil {
		t.Errorf("%d recorded; %v", n, err)
	}
}

// The fixture was written by "dgsmal run --axis t" and "dgsmal ask", and must never be changed.
// Its curves are T = rate × t, at the times 0, end / 2 and end.
func TestFormat3IsReadAndContinued(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/format3")))
	s, err := Open(t.Context(), dir, nil, dgsmal.Options{})
	must(t, err)
	defer s.Close()
	series := s.Series()[0]
	if series.Axis != "t" || series.Steps < 100 || len(s.Evaluations()) != 6 {
		t.Fatalf("got %v, and %d evaluations", series, len(s.Evaluations()))
	}
	for _, e := range s.Evaluations()[:5] {
		for step, at := range series.Times {
			if want := e.X[0] * min(at, e.X[1]); math.Abs(e.Y[1+step]-want) > 1e-9 {
				t.Fatalf("evaluation %d has %v at %v, want %v", e.ID, e.Y[1+step], at, want)
			}
		}
	}
	if n, err := s.Tell([]string{"peak"}, Row{ID: 6, Y: []float64{1}}, Row{ID: 1, Y: []float64{9}, Replace: true}); n != 2 || err != nil {
		t.Errorf("%d recorded; %v", n, err)
	}
	again, err := Read(dir)
	if must(t, err); summary(again) != summary(s) || len(again.book.Evaluations[0].Curves["T"].Times) != 3 {
		t.Errorf("a correction of the peak has left the curve as %v", again.book.Evaluations[0].Curves)
	}
}
