package study

import (
	"cmp"
	"context"
	"fmt"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/task"
)

// SimulatorError is the error from [Study.Run] when the simulator does nothing
// but fail. It describes the last failure.
type SimulatorError struct {
	Failures int    // how many evaluations failed
	Cause    string // such as "exit status 3"
	Dir      string // the working folder, with the logs
	Stderr   string // the last lines of the standard error; may be empty
}

// Error returns one line, which leaves out the standard error.
func (e *SimulatorError) Error() string {
	return fmt.Sprintf("the simulator failed in %d evaluations out of %[1]d: %s; see the logs in %s", e.Failures, e.Cause, e.Dir)
}

// Run evaluates the simulator until the budget is spent or, if the options ask
// for it, the verdict is settled. It first takes over whatever an earlier process
// left running or unrecorded. The options' Progress is called at the start, with
// no point, and after each evaluation.
//
// When ctx ends, Run stops the evaluations under way and returns ctx's error;
// they are run again next time. After any other error they go on, and the next
// Run collects them.
func (s *Study) Run(ctx context.Context, sim Simulator) error {
	p, err := newPlan(sim, s.inputs, s.dir)
	if err != nil {
		return err
	}
	if err := s.transact(func() error { return s.adopt(p.command, sim) }); err != nil {
		return err
	}
	if s.doubt = p.doubt(); s.doubt != "" {
		s.warnf("%s", s.doubt)
	}
	s.announce(runningMark)
	c := &campaign{
		Study: s, plan: p, timeout: sim.Timeout, jobs: max(sim.Jobs, 1),
		budget:        cmp.Or(s.settings.Budget, dgsmal.DefaultBudget),
		runner:        &task.Runner{Slurm: sim.Slurm, Sbatch: sim.Sbatch},
		ends:          make(chan end),
		over:          make(chan struct{}),
		interruptions: map[int]int{},
	}
	defer close(c.over)
	return c.run(ctx)
}

// adopt makes the command the study's own, and queues failures for another try.
func (s *Study) adopt(next command, sim Simulator) error {
	records := []record{}
	retry := sim.RetryFailed
	if s.command == nil {
		records = append(records, record{Event: eventCommand, Command: &next})
	} else if change := next.change(*s.command); change != "" {
		// While the old command has given nothing, there is nothing to mix up.
		barren := !s.hasOutputs() && len(s.where(at(started))) == 0
		if !barren && !sim.SameModel {
			return fmt.Errorf("%w since %s began: %s", ErrCommandChanged, s.dir, change)
		}
		records, retry = append(records, record{Event: eventCommand, Command: &next}), retry || barren
	}
	for _, e := range s.where((*evaluation).failed) {
		if retry && e.tries > 0 {
			records = append(records, record{Event: eventRetry, ID: e.id})
		}
	}
	return s.stage(records...)
}
