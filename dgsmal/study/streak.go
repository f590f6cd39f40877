package study

import (
	"math"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/results"
)

// The length at which a streak of failures stops a study lies between these.
const (
	shortestStreak = 5
	longestStreak  = 20
)

// streak returns the failures since the simulator's last success, by id, if they
// are too many for chance: at the rate of failure before them, under one in a
// thousand. The fault is then the simulator's, or its licence's, and not the points'.
func (h *history) streak() []*evaluation {
	ran := h.where(func(e *evaluation) bool { return e.tries > 0 && e.stage == finished })
	start := len(ran)
	for start > 0 && ran[start-1].failed() {
		start--
	}
	limit := float64(shortestStreak)
	if start > 0 {
		successes := len(slices.DeleteFunc(slices.Clone(ran[:start]), (*evaluation).failed))
		rate := float64(start-successes+1) / float64(start+2)
		limit = min(max(math.Log(1e-3)/math.Log(rate), shortestStreak), longestStreak)
	}
	if float64(len(ran)-start) < limit {
		return nil
	}
	return ran[start:]
}

// hopeless reports whether to start no more evaluations. Each call of Run may
// try a few, to see whether the simulator works again.
func (c *campaign) hopeless() bool {
	news := slices.DeleteFunc(c.streak(), func(e *evaluation) bool {
		// In a study that works, a point that failed before is expected to fail again.
		return !c.failures[e.id] || e.tries > 1 && c.hasOutputs()
	})
	return len(news) >= shortestStreak
}

// breakdown is the error, if any, of a campaign that has run its course.
func (c *campaign) breakdown() error {
	failures := c.streak()
	if !c.hasOutputs() {
		failures = c.where((*evaluation).failed)
	} else if !slices.ContainsFunc(failures, func(e *evaluation) bool { return c.failures[e.id] }) {
		return nil
	}
	if len(failures) == 0 {
		return nil
	}
	last := failures[len(failures)-1]
	dir := c.folderOf(last)
	return &SimulatorError{
		Failures: len(failures), Cause: last.failure, Dir: dir, Stderr: results.LastLines(filepath.Join(dir, task.Stderr), 20),
		Unread: last.misread(), worked: c.hasOutputs(),
	}
}

// recall looks for a streak that stopped an earlier run. Its evaluations are run
// again once the simulator is seen to work, or now if nothing else could show that.
func (c *campaign) recall() error {
	streak := c.streak()
	if streak == nil {
		return nil
	}
	if len(c.where(at(finished))) < c.budget {
		c.outage = streak[0].id
		return nil
	}
	return c.commit(retries(slices.DeleteFunc(streak, func(e *evaluation) bool { return e.tries > 1 }))...)
}

// spoiled returns the evaluations of the outage, if the success of e ends one.
func (c *campaign) spoiled(e *evaluation) []*evaluation {
	if c.outage == 0 || e.id < c.outage || !e.succeeded() {
		return nil
	}
	first := c.outage
	c.outage = 0
	return c.where(func(other *evaluation) bool {
		return other.failed() && other.id >= first && other.id < e.id && other.tries > 0
	})
}
