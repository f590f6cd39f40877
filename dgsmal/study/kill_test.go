package study

import (
	"context"
	"errors"
	"os"
	"reflect"
	"slices"
	"testing"
)

func TestEvaluationThatFinishesAfterItsParentIsKilled(t *testing.T) {
	b := newBench(t)
	parent := b.driver(t, "gate", 2, 2)
	b.awaitEntries(t, "started", 2)
	kill(parent)
	b.note("open", "")
	b.awaitEntries(t, "finished", 2)
	_, err := b.run(t, quick(3), b.simulator("gate"))
	must(t, err)
	b.checkPaidOnce(t, 3)
}

func TestOrphansStillRunningAreTakenOver(t *testing.T) {
	b := newBench(t)
	parent := b.driver(t, "gate", 3, 2)
	b.awaitEntries(t, "started", 2)
	kill(parent)

	sim := b.simulator("gate")
	sim.Jobs = 3
	wait := background(t.Context(), b.open(t, quick(3)), sim)
	b.awaitEntries(t, "started", 3)
	b.note("open", "")
	must(t, wait())
	b.checkPaidOnce(t, 3)
	if started := b.ledger("started"); !slices.Equal(started, []int{1, 2, 3}) {
		t.Errorf("started %v, want each once", started)
	}
}

func TestCancellingStopsOrphansTooAndIsNoFailure(t *testing.T) {
	b := newBench(t)
	parent := b.driver(t, "gate", 2, 1)
	b.awaitEntries(t, "started", 1)
	kill(parent)

	sim := b.simulator("gate")
	sim.Jobs = 2
	ctx, cancel := context.WithCancel(t.Context())
	wait := background(ctx, b.open(t, quick(2)), sim)
	b.awaitEntries(t, "started", 2)
	cancel()
	if err := wait(); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the context's error", err)
	}
	// A survivor would now finish, and so be counted twice.
	b.note("open", "")
	_, err := b.run(t, quick(2), sim)
	must(t, err)
	b.checkPaidOnce(t, 2)
	if started := b.ledger("started"); !slices.Equal(started, []int{1, 1, 2, 2}) {
		t.Errorf("started %v, want each twice", started)
	}
}

// The simulator has printed a number by the time it is killed, which must not be
// taken for its result.
func TestEvaluationKilledWithItsParentIsRunAgain(t *testing.T) {
	for name, victims := range map[string][]string{
		"simulator": {"pids"}, "supervisor": {"supervisors"}, "both": {"supervisors", "pids"},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t)
			parent := b.driver(t, "gate", 2, 1)
			b.awaitEntries(t, "supervisors", 1)
			kill(parent)
			for _, ledger := range victims {
				if process, err := os.FindProcess(b.ledger(ledger)[0]); err == nil {
					_ = process.Kill()
				}
			}
			wait := background(t.Context(), b.open(t, quick(2)), b.simulator("gate"))
			b.awaitEntries(t, "started", 2)
			b.note("open", "")
			must(t, wait())
			b.checkPaidOnce(t, 2)
		})
	}
}

func TestTornResultIsRecoveredWithoutPayingAgain(t *testing.T) {
	b := newBench(t)
	_, err := b.run(t, quick(2), b.simulator("plain"))
	must(t, err)
	text := readFile(t, b.journal())
	writeFile(t, b.journal(), text[:len(text)-30])
	_, err = b.run(t, quick(2), b.simulator("plain"))
	must(t, err)
	b.checkPaidOnce(t, 2)
}

func TestExtendedStudyEqualsUnbrokenOne(t *testing.T) {
	b, whole := newBench(t), bench{t.TempDir()}
	opts := quick(3)
	opts.Acq, opts.Seed = "dig", 7
	_, err := b.run(t, opts, b.simulator("plain"))
	must(t, err)
	opts.Budget = 5
	want, err := whole.run(t, opts, whole.simulator("plain"))
	must(t, err)

	opts.Model, opts.Acq, opts.Seed, opts.Init = "", "", 0, 0 // remembered
	got, err := b.run(t, opts, b.simulator("plain"))
	must(t, err)
	b.checkPaidOnce(t, 5)
	if !reflect.DeepEqual(got.Evaluations(), want.Evaluations()) {
		t.Errorf("got %v\nwant %v", got.Evaluations(), want.Evaluations())
	}
}
