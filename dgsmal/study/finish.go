package study

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/durable"
	"example.com/gsa/dgsmal/internal/task"
)

// A reading is what an evaluation gave.
type reading struct {
	outputs []string
	y       []float64
	failure string // applies if no value of y is present
	whole   bool   // the result's line was written to its end
}

// finishWith records an evaluation's outputs or its failure.
func (c *campaign) finishWith(e *evaluation, outcome task.Outcome) (err error) {
	t, got := c.task(e), reading{failure: outcome.Cause}
	if outcome.Ending == task.Succeeded {
		if got, err = c.read(filepath.Join(t.Dir, task.Stdout), e.x); err != nil {
			return err
		}
	}
	if !anyPresent(got.y) || !got.whole {
		if err := checkSpace(t); err != nil {
			return err
		}
	}
	err = c.transact(func() error {
		if anyPresent(got.y) {
			if err := c.configure(dgsmal.Options{Outputs: got.outputs}); err != nil {
				return err
			}
		}
		return c.stage(resultRecord(e.id, got.y, got.failure))
	})
	if err != nil {
		return err
	}
	c.worked = c.worked || e.succeeded()
	// In a study that works, a point that failed before is expected to fail again.
	if e.failed() && (e.tries == 1 || !c.hasOutputs()) {
		c.failures = append(c.failures, e)
	}
	c.progress(e)
	return nil
}

// read finds the result in the log of the point x. It returns an error only for
// a fault that is not the simulator's.
func (c *campaign) read(log string, x []float64) (reading, error) {
	point := map[string]float64{}
	for i, name := range c.plan.names {
		point[name] = x[i]
	}
	line, whole, err := lastLine(log)
	got := reading{failure: "its result is not a finite number", whole: whole}
	if err == nil {
		got.outputs, got.y, err = parseResult(line, c.settings.Outputs, point)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return reading{failure: "its " + task.Stdout + " has been removed"}, nil
	case errors.As(err, new(unreadable)):
		return reading{failure: err.Error()}, nil
	}
	return got, err
}

// checkSpace tells a full disk from a fault of the simulator. With no room for
// it, a result may be missing or cut short, so the attempt is discarded.
func checkSpace(t task.Task) error {
	probe := filepath.Join(t.State, "probe")
	if err := durable.WriteFile(probe, make([]byte, 16<<10)); err != nil {
		_ = t.Forget()
		return fmt.Errorf("its output may be incomplete, so it will be run again: %w", err)
	}
	return os.Remove(probe)
}
