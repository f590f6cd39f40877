package experiment

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
)

// A run is one seed of a pair.
type run struct {
	*pair
	seed int
}

// execute carries out the runs and saves each as it ends. The first error stops the rest.
func (g Grid) execute(ctx context.Context, f *folder, runs []run) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	meter := g.newMeter(len(runs))
	err := parallel.For(ctx, len(runs), g.Jobs, func(_, i int) {
		r := runs[i]
		steps, err := g.learn(ctx, r, f.settings)
		if err == nil {
			err = f.save(r, steps)
		}
		if err != nil {
			stop(fmt.Errorf("%s on %s, seed %d: %w", r.acq, r.problem.Name, r.seed, err))
			return
		}
		meter.add(1)
	})
	if err != nil {
		return context.Cause(ctx)
	}
	return nil
}

// learn spends the budget on one run, and measures the estimates on the way.
func (g Grid) learn(ctx context.Context, r run, s settings) ([]step, error) {
	runtime.LockOSThread() // for threadSeconds
	defer runtime.UnlockOSThread()

	truth := r.problem.Truth()
	if d := len(r.problem.Inputs); len(truth.Raw) != d || len(truth.Abs) != d || len(truth.Sq) != d {
		return nil, errors.New("the problem's Truth must give each DGSM for each input")
	}
	learner, err := dgsmal.NewLearner(r.problem.Inputs, g.options(r.acq, r.seed))
	if err != nil {
		return nil, err
	}
	var steps []step
	for evaluations := 1; evaluations <= s.Budget; evaluations++ {
		askSeconds, err := evaluateNext(ctx, learner, r.problem.F)
		if err != nil {
			return nil, err
		}
		if evaluations < s.start() {
			continue
		}
		began := threadSeconds()
		estimates, err := learner.DGSMs(ctx)
		if err != nil {
			return nil, err
		}
		steps = append(steps, measureStep(r.problem, estimates[0], truth, askSeconds, threadSeconds()-began))
	}
	return steps, nil
}

// evaluateNext evaluates f where the learner asks, and returns the time that asking took.
func evaluateNext(ctx context.Context, learner *dgsmal.Learner, f func([]float64) float64) (float64, error) {
	began := threadSeconds()
	points, err := learner.Ask(ctx, 1)
	if err != nil {
		return 0, err
	}
	seconds := threadSeconds() - began
	y := f(points[0])
	if math.IsNaN(y) || math.IsInf(y, 0) {
		return 0, fmt.Errorf("the problem's F is %v at %v", y, points[0])
	}
	return seconds, learner.Tell(points[0], y)
}

// A meter counts finished runs and reports them.
type meter struct {
	mutex    sync.Mutex
	report   func(Progress)
	began    time.Time
	progress Progress
	before   int // the runs that were done when it began
}

func (g Grid) newMeter(missing int) *meter {
	total := len(g.Problems) * len(g.Acqs) * g.Seeds
	m := &meter{report: g.Progress, began: time.Now(), before: total - missing}
	m.progress = Progress{Done: m.before, Total: total}
	m.add(0)
	return m
}

func (m *meter) add(finished int) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	p := &m.progress
	p.Done += finished
	if p.Done > m.before {
		p.Left = time.Since(m.began) / time.Duration(p.Done-m.before) * time.Duration(p.Total-p.Done)
	}
	if m.report != nil {
		m.report(*p)
	}
}
