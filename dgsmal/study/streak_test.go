package study

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestOutageStopsTheStudyAndCostsNoBudget(t *testing.T) {
	b := newBench(t)
	opts, sim := quick(12), b.simulator("plain")
	opts.Progress = func(p dgsmal.Progress) {
		if p.Evaluations == 3 {
			b.note("broken", "")
		}
	}
	s, err := b.run(t, opts, sim)
	if wantError(t, err, "5 evaluations in a row"); !errors.As(err, new(*SimulatorError)) || len(s.Evaluations()) != 8 {
		t.Fatalf("got %v after %d evaluations", err, len(s.Evaluations()))
	}
	_, err = b.run(t, quick(12), sim) // too soon, which spends the rest
	wantError(t, err, "9 evaluations in a row")

	must(t, os.Remove(filepath.Join(b.dir, "broken")))
	_, err = b.run(t, quick(12), sim)
	must(t, err)
	b.checkPaidOnce(t, 12)
}

func TestSimulatorThatBreaksBetweenRunsSparesTheBudget(t *testing.T) {
	b := newBench(t)
	_, err := b.run(t, quick(2), b.simulator("plain"))
	must(t, err)
	b.note("broken", "")
	s, err := b.run(t, quick(50), b.simulator("plain"))
	if !errors.As(err, new(*SimulatorError)) || len(s.Evaluations()) != 7 {
		t.Errorf("got %v after %d evaluations", err, len(s.Evaluations()))
	}
	must(t, os.Remove(filepath.Join(b.dir, "broken")))
	_, err = b.run(t, quick(9), b.simulator("plain"))
	must(t, err)
	b.checkPaidOnce(t, 9)
}
