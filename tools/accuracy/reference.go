package main

import (
	"context"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
)

// budget is the length of most runs; long ones are also judged at the later lengths.
const budget = 35

var lengths = []int{budget, 70, 150}

type method struct {
	name, flag string // in tables, and for -methods
	model, acq string
	batch      int
	intervals  bool // whether they are kept
}

var methods = []method{
	{name: accuracy.Default, flag: "default", batch: 1, intervals: true},
	{name: accuracy.DefaultQR, flag: "default-qr", acq: "qr", batch: 1, intervals: true},
	{name: accuracy.PaperDIG, flag: "paper-dig", model: "paper", acq: "dig", batch: 1, intervals: true},
	{name: accuracy.PaperQR, flag: "paper-qr", model: "paper", acq: "qr", batch: 1},
	{name: accuracy.DefaultBatch, flag: "default-fours", batch: 4},
}

// A task is one seed of a method on a problem.
type task struct {
	problem *reference
	method  method
	seed    int
	stops   []int // the numbers of evaluations at which its answer is judged
}

// plan goes seed by seed, so that the pace is even. Batches and long runs are for the paper's problems.
func plan(list []problems.Problem, chosen []method, seeds, longSeeds int) (tasks []task) {
	references := make([]*reference, len(list))
	for i, p := range list {
		references[i] = newReference(p)
	}
	for seed := range seeds {
		for _, p := range references {
			for _, m := range chosen {
				if m.batch == 1 || !p.heldOut {
					tasks = append(tasks, task{p, m, seed, lengths[:1]})
				}
			}
		}
	}
	for seed := range longSeeds {
		for _, p := range references {
			if !p.heldOut && slices.Contains(chosen, methods[0]) {
				tasks = append(tasks, task{p, methods[0], seed, lengths[1:]})
			}
		}
	}
	return tasks
}

func (t task) String() string {
	return fmt.Sprintf("%s, %s, seed %d, %d runs", t.problem.Name, t.method.name, t.seed, t.stops[len(t.stops)-1])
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
