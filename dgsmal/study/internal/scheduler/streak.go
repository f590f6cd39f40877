package scheduler

import (
	"slices"

	"example.com/gsa/dgsmal/internal/streak"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// Breakdown is the error of a loop whose worker fails time after time. It holds those evaluations.
type Breakdown []*journal.Evaluation

func (b Breakdown) Error() string { return journal.Name(b) + " failed: " + b[len(b)-1].Failure }

// streak returns the failures since the worker's last success, by id, if they are
// too many for chance. The fault is then the simulator's, or its licence's, and not the points'.
func (l *loop) streak() []*journal.Evaluation {
	ran := l.Where(func(e *journal.Evaluation) bool { return l.worker.made(e) && e.Stage == journal.Finished })
	return ran[len(ran)-streak.Length(ran, func(e *journal.Evaluation) ([]float64, bool) { return e.X, e.Failed() }):]
}

// hopeless reports whether to start no more evaluations.
func (l *loop) hopeless() bool {
	news := slices.DeleteFunc(l.streak(), func(e *journal.Evaluation) bool {
		// In a study that works, a point that failed before is expected to fail again.
		return !l.failures[e.ID] || e.Tries > 1 && l.HasOutputs()
	})
	return len(news) >= streak.Shortest
}

// breakdown is the error, if any, of a loop that has run its course.
func (l *loop) breakdown() error {
	failures := l.streak()
	if !l.HasOutputs() {
		failures = l.Where((*journal.Evaluation).Failed)
	} else if !slices.ContainsFunc(failures, func(e *journal.Evaluation) bool { return l.failures[e.ID] }) {
		return nil
	}
	if len(failures) == 0 {
		return nil
	}
	return Breakdown(failures)
}

// recall looks for a streak that stopped an earlier loop. Its evaluations are run
// again once the worker is seen to work, or now if nothing else could show that.
func (l *loop) recall() error {
	failed := l.streak()
	if len(failed) == 0 {
		return nil
	}
	if l.spent() < l.Budget() {
		l.outage = failed[0].ID
		return nil
	}
	failed = slices.DeleteFunc(failed, func(e *journal.Evaluation) bool { return e.Tries > 1 })
	l.enqueue(failed...)
	return l.Transact(func() error { return l.worker.setAside(failed) })
}

// spoiled returns the evaluations of the outage, if the success of e ends one.
func (l *loop) spoiled(e *journal.Evaluation) []*journal.Evaluation {
	if l.outage == 0 || e.ID < l.outage || !e.Succeeded() {
		return nil
	}
	first := l.outage
	l.outage = 0
	return l.Where(func(other *journal.Evaluation) bool {
		return other.Failed() && other.ID >= first && other.ID < e.ID && l.worker.made(other)
	})
}
