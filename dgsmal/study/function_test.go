package study

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestAFunctionIsRunAndFittedOnce(t *testing.T) {
	b := newBench(t)
	calls := 0
	run := func(budget int) *dgsmal.Model {
		model, err := RunFunc(t.Context(), b.study(), square, func(x []float64) float64 { calls++; return plane(x) }, scattered(budget))
		must(t, err)
		return model
	}
	first := run(8)
	cache := filepath.Join(b.study(), cacheName)
	made, err := os.Stat(cache)
	must(t, err)
	second := run(8)
	read, err := ReadModel(t.Context(), b.study())
	must(t, err)
	if kept, err := os.Stat(cache); calls != 8 || err != nil || !os.SameFile(made, kept) {
		t.Errorf("%d calls, or the fit was made again; %v", calls, err)
	}
	must(t, os.Remove(cache))
	for _, model := range []*dgsmal.Model{second, read, run(8)} {
		if !reflect.DeepEqual(model.Result(), first.Result()) {
			t.Errorf("got %v, want %v", model, first)
		}
	}
	if slope := run(9).Result().Outputs[0].Inputs[0].Raw.Value; calls != 9 || math.Abs(slope-2) > 0.05 {
		t.Errorf("%d calls, and a slope of %v; want 9 and 2", calls, slope)
	}
}

func TestReusedRunsAreOwnedUpTo(t *testing.T) {
	dir := t.TempDir()
	said := func(run func()) string {
		file, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
		must(t, err)
		defer file.Close()
		defer func(stderr *os.File) { os.Stderr = stderr }(os.Stderr)
		os.Stderr = file
		run()
		return readFile(t, file.Name())
	}
	for _, c := range []struct {
		f      func([]float64) float64
		budget int
		want   string
	}{
		{func([]float64) float64 { return math.NaN() }, 3, ""},
		{plane, 3, ""}, // the failed runs are made again
		{plane, 3, "warning: reusing 3 kept runs; if the function has been edited, give it another folder\n"},
		{plane, 4, "reusing 3 kept runs"},
	} {
		got := said(func() { _, _ = RunFunc(t.Context(), dir, square, c.f, quick(c.budget)) })
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("a budget of %d said %q, want %q", c.budget, got, c.want)
		}
	}
	if got := said(func() { _, _ = runOutputs(t, dir, square, nil, quick(4)) }); !strings.Contains(got, "reusing 4 kept runs") {
		t.Errorf("the method, with no Warn, said %q", got)
	}
}

func TestAStoppedFunctionKeepsItsRuns(t *testing.T) {
	b := newBench(t)
	for _, c := range []struct {
		name string
		last func(x []float64) float64
		kept int
	}{
		{"finishes", plane, 3},
		{"gives up", func([]float64) float64 { return math.NaN() }, 5},
		{"hangs", func([]float64) float64 { <-t.Context().Done(); return 1 }, 7},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		calls := 0
		model, err := RunFunc(ctx, b.study(), square, func(x []float64) float64 {
			if calls++; calls < 3 {
				return plane(x)
			}
			cancel()
			return c.last(x)
		}, quick(20))
		cancel()
		if !errors.Is(err, context.Canceled) || model == nil || model.Result().Evaluations != c.kept || model.Result().Failed > 0 {
			t.Fatalf("it %s: got %v with %v, want %d runs", c.name, err, model, c.kept)
		}
	}
}

func runOutputs(t *testing.T, dir string, inputs dgsmal.Inputs, f func([]float64) ([]float64, error), opts dgsmal.Options) (*dgsmal.Model, error) {
	t.Helper()
	s, err := Open(t.Context(), dir, inputs, opts)
	must(t, err)
	defer s.Close()
	return s.RunFunc(t.Context(), f)
}

func TestABrokenFunctionCostsNoBudget(t *testing.T) {
	b := newBench(t)
	_, err := runOutputs(t, b.study(), square, func([]float64) ([]float64, error) { return nil, errors.New("no mesh") }, quick(7))
	wantError(t, err, "all 5 runs failed: no mesh")
	_, err = RunFunc(t.Context(), b.study(), square, func(x []float64) float64 { return x[2] }, quick(7))
	wantError(t, err, "panicked", "index out of range")
	model, err := RunFunc(t.Context(), b.study(), square, plane, quick(7))
	if must(t, err); model.Result().Evaluations != 7 || model.Result().Failed != 0 {
		t.Errorf("got %+v", model.Result())
	}
}

func TestAFunctionMayGiveASeriesOverFewCombinations(t *testing.T) {
	b := newBench(t)
	opts, calls := scattered(20), 0
	opts.Outputs, opts.Series = []string{"sum"}, []dgsmal.SeriesOutput{{Name: "T"}}
	f := func(x []float64) ([]float64, error) {
		if calls++; calls == 3 {
			return []float64{1, 2}, nil
		}
		return []float64{x[0] + x[1], x[0], 2 * x[0]}, nil
	}
	for range 2 {
		model, err := runOutputs(t, b.study(), dgsmal.Inputs{dgsmal.Integer("n", 1, 3), dgsmal.Choice("c", "on", "off")}, f, opts)
		if must(t, err); calls != 6 || model.Result().Failed != 1 || strings.Join(model.ValueNames(), " ") != "sum T[1] T[2]" {
			t.Errorf("%d calls gave %q, of which %d failed", calls, model.ValueNames(), model.Result().Failed)
		}
	}
	s, err := Read(b.study())
	if must(t, err); s.Evaluations()[2].Failure != `its result has 1 step in the series "T", where the study has 2` {
		t.Errorf("got %+v", s.Evaluations()[2])
	}
}
