package study

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/gsa/dgsmal"
)

// replying is a caller whose evaluations give what reply says.
func replying(reply func(id int, x []float64) Reply) Caller {
	return Caller{Call: func(_ context.Context, id int, x []float64) (Reply, error) { return reply(id, x), nil }}
}

func planeReply(_ int, x []float64) Reply { return Reply{Stdout: fmt.Sprint(plane(x))} }

func (b bench) call(t *testing.T, opts dgsmal.Options, c Caller) (s *Study, warnings string, err error) {
	s = b.open(t, opts)
	defer s.Close()
	s.Warn = func(message string) { warnings += message + "\n" }
	err = s.RunCaller(t.Context(), c)
	return s, warnings, err
}

func TestAnInterruptedCallerMakesTheRunsOfAGoFunction(t *testing.T) {
	opts, b, gone := dgsmal.Options{Model: "paper", Acq: "dig", Budget: 8, Init: 3}, newBench(t), errors.New("gone")
	var made []int
	caller := Caller{Call: func(_ context.Context, id int, x []float64) (Reply, error) {
		if made = append(made, id); len(made) == 5 {
			return Reply{}, gone
		}
		return planeReply(id, x), nil
	}}
	if _, _, err := b.call(t, opts, caller); !errors.Is(err, gone) {
		t.Fatalf("got %v", err)
	}
	s, warnings, err := b.call(t, opts, caller)
	must(t, err)
	if !slices.Equal(made, []int{1, 2, 3, 4, 5, 5, 6, 7, 8}) || !strings.Contains(warnings, "reusing 4 kept runs") {
		t.Errorf("made %v, and warned %q", made, warnings)
	}
	model, err := dgsmal.RunModel(t.Context(), square, plane, opts)
	must(t, err)
	if got, want := answer(t, s).Outputs, model.Result().Outputs; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestABrokenCallerCostsNoBudgetOnceMended(t *testing.T) {
	b := newBench(t)
	_, _, err := b.call(t, quick(3), replying(func(int, []float64) Reply { return Reply{Failure: "no licence", Stderr: "line 7"} }))
	if broken, ok := errors.AsType[*SimulatorError](err); !ok || broken.Cause != "no licence" || broken.Stderr != "line 7" {
		t.Fatalf("got %#v", err)
	}
	s, _, err := b.call(t, quick(3), replying(planeReply))
	must(t, err)
	if r := answer(t, s); r.Evaluations != 3 || r.Failed != 0 {
		t.Errorf("%d of %d runs failed", r.Failed, r.Evaluations)
	}
}

func TestACallersRepliesAreReadAgain(t *testing.T) {
	b, calls := newBench(t), 0
	caller := replying(func(_ int, x []float64) Reply {
		calls++
		return Reply{Stdout: fmt.Sprint(slices.Repeat(x, 6))}
	})
	s, warnings, err := b.call(t, quick(4), caller)
	must(t, err)
	if len(s.Outputs()) != 12 || strings.Count(warnings, "12 numbers are taken as that many outputs") != 1 {
		t.Errorf("got %v, and the warnings %q", s.Outputs(), warnings)
	}
	opts := quick(4)
	opts.Model, opts.Outputs = "auto", []string{"y[*]"}
	s, _, err = b.call(t, opts, caller)
	must(t, err)
	if series := s.Series(); calls != 4 || len(series) != 1 || series[0].Steps != 12 {
		t.Errorf("got %v after %d calls", series, calls)
	}
}

func TestACallerHasSeveralJobsAtOnce(t *testing.T) {
	var together sync.WaitGroup
	together.Add(3)
	caller := replying(func(id int, x []float64) Reply {
		if id <= 3 {
			together.Done()
			together.Wait()
		}
		return planeReply(id, x)
	})
	caller.Jobs = 3
	s, _, err := newBench(t).call(t, quick(7), caller)
	must(t, err)
	for _, e := range s.Evaluations() {
		if e.Y[0] != plane(e.X) || readFile(t, filepath.Join(s.book.Dir, e.Folder, "stdout.log")) != fmt.Sprint(e.Y[0]) {
			t.Errorf("got %+v", e)
		}
	}
}

func TestACallerTakesOverAProgramsStudyOnlyIfVouchedFor(t *testing.T) {
	b, caller := newBench(t), replying(planeReply)
	_, err := b.run(t, quick(2), b.simulator("plain"))
	must(t, err)
	if _, _, err := b.call(t, quick(3), caller); !errors.Is(err, ErrCommandChanged) {
		t.Errorf("got %v", err)
	}
	caller.SameModel = true
	s, _, err := b.call(t, quick(3), caller)
	if must(t, err); len(s.Evaluations()) != 3 {
		t.Errorf("got %v", s.Evaluations())
	}
}

func TestAPointThatKeepsCrashingTheCallerIsPassed(t *testing.T) {
	b, crash := newBench(t), errors.New("crashed")
	caller := Caller{Call: func(_ context.Context, id int, x []float64) (Reply, error) {
		if id == 2 {
			return Reply{}, crash
		}
		return planeReply(id, x), nil
	}}
	for range 3 {
		if _, _, err := b.call(t, quick(4), caller); !errors.Is(err, crash) {
			t.Fatalf("got %v", err)
		}
	}
	s, warnings, err := b.call(t, quick(4), caller)
	if must(t, err); answer(t, s).Failed != 1 || !strings.Contains(warnings, "evaluation 2 counts as failed") {
		t.Errorf("got %v, and the warnings %q", s.Evaluations(), warnings)
	}
	caller = replying(planeReply)
	caller.RetryFailed = true
	s, _, err = b.call(t, quick(4), caller)
	if must(t, err); answer(t, s).Failed != 0 {
		t.Errorf("got %v", s.Evaluations())
	}
}

// The logs are not synced, so a power cut may leave one empty.
func TestACallersEmptiedLogCostsNoValue(t *testing.T) {
	b, opts := newBench(t), quick(3)
	caller := replying(func(_ int, x []float64) Reply { return Reply{Stdout: fmt.Sprintf("u = %v, v = 1", x[0])} })
	_, _, err := b.call(t, opts, caller)
	must(t, err)
	writeFile(t, filepath.Join(b.study(), "runs", "0002", "stdout.log"), "")
	opts.Outputs = []string{"u"}
	s, _, err := b.call(t, opts, caller)
	must(t, err)
	if e := s.Evaluations()[1]; !slices.Equal(e.Y, e.X[:1]) {
		t.Errorf("got %+v", e)
	}
}
