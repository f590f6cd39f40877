package main

import (
	"context"
	"fmt"
	"log"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
)

// budget is the length of most runs; long ones are also judged at the later lengths.
const budget = 35

var lengths = []int{budget, 70, 150}

type method struct {
	name, model, acq string
	batch            int
	intervals        bool // whether they are kept
}

var methods = []method{
	{name: accuracy.Default, batch: 1, intervals: true},
	{name: accuracy.DefaultQR, acq: "qr", batch: 1, intervals: true},
	{name: accuracy.PaperDIG, model: "paper", acq: "dig", batch: 1, intervals: true},
	{name: accuracy.PaperQR, model: "paper", acq: "qr", batch: 1},
	{name: accuracy.DefaultBatch, batch: 4},
}

// A task is one seed of a method on a problem.
type task struct {
	problem *reference
	method  method
	seed    int
	stops   []int // the numbers of evaluations at which its answer is judged
}

// plan goes seed by seed, so that the pace is even. Batches and long runs are for the paper's problems.
func plan(list []problems.Problem, seeds, longSeeds int) (tasks []task) {
	references := make([]*reference, len(list))
	for i, p := range list {
		references[i] = newReference(p)
	}
	for seed := range seeds {
		for _, p := range references {
			for _, m := range methods {
				if m.batch == 1 || !p.heldOut {
					tasks = append(tasks, task{p, m, seed, lengths[:1]})
				}
			}
		}
	}
	for seed := range longSeeds {
		for _, p := range references {
			if !p.heldOut {
				tasks = append(tasks, task{p, methods[0], seed, lengths[1:]})
			}
		}
	}
	return tasks
}

// runAll carries out the tasks that the cache lacks, and returns the answers of all in order.
func runAll(ctx context.Context, tasks []task, jobs int, finished cache) (accuracy.Runs, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	answers := make([]accuracy.Runs, len(tasks))
	var done atomic.Int64
	for i, t := range tasks {
		if answers[i] = finished.load(t); answers[i] != nil {
			done.Add(1)
			continue
		}
		group.Go(func() (err error) {
			if answers[i], err = t.run(ctx); err != nil {
				return fmt.Errorf("%s on %s, seed %d: %w", t.method.name, t.problem.Name, t.seed, err)
			}
			if n := done.Add(1); n%100 == 0 || len(t.stops) > 1 {
				log.Printf("%d of %d runs done", n, len(tasks))
			}
			return finished.store(t, answers[i])
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.Concat(answers...), nil
}

func (t task) run(ctx context.Context) (runs accuracy.Runs, err error) {
	opts := dgsmal.Options{Model: t.method.model, Acq: t.method.acq, Seed: uint64(t.seed), Workers: 1}
	learner, err := dgsmal.NewLearner(t.problem.Inputs, opts)
	if err != nil {
		return nil, err
	}
	spent := 0
	for _, stop := range t.stops {
		for spent < stop {
			points, err := learner.Ask(ctx, min(t.method.batch, stop-spent))
			if err != nil {
				return nil, err
			}
			for _, x := range points {
				if err := learner.Tell(x, t.problem.F(x)); err != nil {
					return nil, err
				}
			}
			spent += len(points)
		}
		result, err := learner.Result(ctx)
		if err != nil {
			return nil, err
		}
		r, err := t.problem.judge(result.Outputs[0])
		if err != nil {
			return nil, err
		}
		r.Method, r.Seed, r.Evaluations = t.method.name, t.seed, result.Evaluations
		if !t.method.intervals {
			r.Intervals = nil
		}
		runs = append(runs, r)
	}
	return runs, nil
}
