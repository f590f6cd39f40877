package study

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/journal"
)

func TestFailuresAreLogged(t *testing.T) {
	b := newBench(t)
	const budget = 16
	s, err := b.run(t, quick(budget), b.simulator("cliff"))
	must(t, err)
	failed := slices.DeleteFunc(s.Evaluations(), func(e Evaluation) bool { return e.Failure == "" })
	if result := answer(t, s); result.Evaluations != budget || result.Failed != len(failed) || len(failed) == 0 {
		t.Fatalf("%d of %d runs failed, by the journal %d", result.Failed, result.Evaluations, len(failed))
	}
	folder := filepath.Join(b.study(), failed[0].Folder)
	if log := readFile(t, filepath.Join(folder, "stderr.log")); log != "mesh is inside out\n" {
		t.Errorf("the log is %q", log)
	}
	if w := s.Warnings(); len(w) != 1 || !strings.Contains(w[0], "failed: exit status 3; see the logs in "+folder) {
		t.Errorf("warnings are %q", w)
	}
}

// The output grows towards the half that fails, and nothing is ever learnt there, so
// an acquisition left to itself keeps going there. In two dimensions it would soon
// have filled that half with failed points, which are not asked for again.
func TestFailuresAreSteeredAwayFrom(t *testing.T) {
	t.Parallel()
	const told, asked = 30, 10
	inputs := slices.Concat(square, dgsmal.Inputs{dgsmal.Uniform("c", 0, 1), dgsmal.Uniform("d", 0, 1)})
	s, err := Open(t.Context(), t.TempDir(), inputs, dgsmal.Options{})
	must(t, err)
	defer s.Close()
	evaluate := func(id int, x []float64) (failed bool) {
		row := Row{ID: id, X: x}
		if failed = x[0] > 0.5; !failed {
			row.Y = []float64{math.Exp(4*x[0]) * (math.Sin(3*x[1]) + x[2]*x[3])}
		}
		_, err := s.Tell(nil, row)
		must(t, err)
		return failed
	}
	rng := rand.New(rand.NewPCG(0, 0))
	for i := range told {
		evaluate(0, []float64{(float64(i) + 0.5) / told, rng.Float64(), rng.Float64(), rng.Float64()})
	}
	failures := 0
	for range asked {
		next, err := s.Ask(t.Context(), 1)
		must(t, err)
		if evaluate(next[0].ID, next[0].X) {
			failures++
		}
	}
	if t.Logf("%d of %d failed", failures, asked); failures > asked/2 {
		t.Error("that is more than chance would give")
	}
}

func TestNaNIsAFailure(t *testing.T) {
	b := newBench(t)
	s, err := b.run(t, quick(4), b.simulator("nan"))
	must(t, err)
	if len(s.book.Where((*journal.Evaluation).Failed)) == 0 {
		t.Error("none failed")
	}
	for _, e := range s.Evaluations() {
		if (e.X[0] > 0.5) != (e.Failure == "its result is not a finite number") {
			t.Errorf("got %+v", e)
		}
	}
}

func TestBrokenSimulatorStopsEarlyAndCanBeRetried(t *testing.T) {
	b := newBench(t)
	b.note("broken", "")
	sim := b.simulator("plain")
	_, err := b.run(t, quick(6), sim)
	broken, ok := errors.AsType[*SimulatorError](err)
	if !ok || broken.Failures != 5 || broken.Cause != "exit status 3" || broken.Stderr != "mesh is inside out" {
		t.Fatalf("got %#v", err)
	}

	must(t, os.Remove(filepath.Join(b.dir, "broken")))
	sim.RetryFailed = true
	_, err = b.run(t, quick(6), sim)
	must(t, err)
	b.checkPaidOnce(t, 6)
	if readFile(t, filepath.Join(broken.Dir, "stderr.log")) == "" {
		t.Error("the retry erased the failure's log")
	}
}

func TestChangedCommandIsRefusedUnlessVouchedFor(t *testing.T) {
	b := newBench(t)
	_, err := b.run(t, quick(2), b.simulator("plain"))
	must(t, err)
	before := readFile(t, b.journal())
	other := b.simulator("other")
	_, err = b.run(t, quick(3), other)
	wantError(t, err, "simulate plain", "simulate other")
	if !errors.Is(err, ErrCommandChanged) || readFile(t, b.journal()) != before {
		t.Errorf("got %v, or the journal changed", err)
	}
	other.SameModel = true
	_, err = b.run(t, quick(3), other)
	must(t, err)
	b.checkPaidOnce(t, 3)
}

func TestChangedInputsAreRefusedByName(t *testing.T) {
	b := newBench(t)
	s := b.open(t, quick(2))
	_, err := s.Ask(t.Context(), 1)
	must(t, err)
	s.Close()
	grouped := square[1]
	grouped.Group = "g"
	for want, inputs := range map[string]dgsmal.Inputs{
		`"b" was from 0 to 1 and is now from 0 to 2;`: {square[0], dgsmal.Uniform("b", 0, 2)},
		`"b" is gone; "c" is new`:                     {square[0], dgsmal.Uniform("c", 0, 1)},
		`"b" has moved`:                               {square[0], grouped},
		"their order was a, b":                        {square[1], square[0]},
	} {
		_, err := Open(t.Context(), b.study(), inputs, dgsmal.Options{})
		if wantError(t, err, want, "another folder"); !errors.Is(err, ErrInputsChanged) {
			t.Errorf("got %v", err)
		}
	}
	s, err = Open(t.Context(), b.study(), dgsmal.Inputs{{Name: "a", Upper: 1}, {Name: "b", Upper: 1}}, dgsmal.Options{})
	must(t, err)
	s.Close()
}

func TestRunningStudyKeepsItsJobsAndCanOnlyBeRead(t *testing.T) {
	b := newBench(t)
	parent := b.driver(t, "gate", 5, 3)
	b.awaitEntries(t, "started", 3)
	_, err := Open(t.Context(), b.study(), nil, dgsmal.Options{})
	wantError(t, err, "in use by a run (process")

	s, err := Read(b.study())
	must(t, err)
	if w := s.Warnings(); len(w) != 1 || !strings.HasPrefix(w[0], "evaluations 1, 2, 3: running") {
		t.Errorf("warnings are %q", w)
	}
	_, err = s.Ask(t.Context(), 1)
	wantError(t, err, "not open for changes")

	b.note("open", "")
	must(t, parent.Wait())
	b.checkPaidOnce(t, 5)
}

func TestAskersTakeTurns(t *testing.T) {
	b := newBench(t)
	var askers sync.WaitGroup
	for range 6 {
		askers.Go(func() {
			s, err := Open(t.Context(), b.study(), square, quick(0))
			if err == nil {
				defer s.Close()
				_, err = s.Ask(t.Context(), 2)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	askers.Wait()
	seen := map[float64]bool{}
	for _, e := range b.open(t, quick(0)).Evaluations() {
		seen[e.X[0]] = true
	}
	if len(seen) != 12 {
		t.Errorf("got %d different points, want 12", len(seen))
	}
}

func TestRunLeavesAskedPointsAlone(t *testing.T) {
	b := newBench(t)
	s := b.open(t, quick(2))
	_, err := s.Ask(t.Context(), 1)
	must(t, err)
	must(t, s.Run(t.Context(), b.simulator("plain")))
	if paid := b.ledger("finished"); !slices.Equal(paid, []int{2, 3}) {
		t.Errorf("ran %v, want 2 and 3", paid)
	}
}

func TestStopWhenSettled(t *testing.T) {
	b := newBench(t)
	s, err := b.run(t, dgsmal.Options{Budget: 40, StopWhenSettled: true}, b.simulator("plain"))
	must(t, err)
	if result := answer(t, s); result.Evaluations >= 40 || !result.Outputs[0].Verdict.Settled {
		t.Errorf("after %d evaluations: %+v", result.Evaluations, result.Outputs[0].Verdict)
	}
}

// It is not parallel, so that no other test's memory is counted.
func TestHundredMegabytesOfLogsTakeNoMemory(t *testing.T) {
	b := bench{t.TempDir()}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := b.run(t, quick(2), b.simulator("chatty"))
	must(t, err)
	runtime.ReadMemStats(&after)
	b.checkPaidOnce(t, 2)
	if spent := after.TotalAlloc - before.TotalAlloc; spent > 5<<20 {
		t.Errorf("allocated %d bytes", spent)
	}
}

func TestEmptiedFolderStartsAFreshStudy(t *testing.T) {
	b := newBench(t)
	b.note("broken", "")
	_, err := b.run(t, quick(2), b.simulator("plain"))
	wantError(t, err, "exit status 3")
	// As "rm -r study/*" does, this spares the hidden files.
	for _, path := range []string{b.journal(), filepath.Join(b.study(), journal.RunsName), filepath.Join(b.dir, "broken")} {
		must(t, os.RemoveAll(path))
	}
	_, err = b.run(t, quick(2), b.simulator("plain"))
	must(t, err)
	b.checkPaidOnce(t, 2)
}

func TestFolderWithRunsButNoJournalIsLeftAlone(t *testing.T) {
	b := newBench(t)
	writeFile(t, filepath.Join(b.study(), "runs", "0001", "precious"), "data")
	_, err := Open(t.Context(), b.study(), square, quick(2))
	wantError(t, err, "no journal")
}
