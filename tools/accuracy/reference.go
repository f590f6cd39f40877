package main

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/trials"
)

const (
	leadingShare = 0.05 // of the top squared DGSM: a problem's intervals are judged from here up
	truthPoints  = 1 << 16
)

// lengths are those at which long studies are judged.
var lengths = []int{budget, 70, 150}

// A reference is one of the paper's or the held-out problems, which are scored by their DGSMs.
type reference struct {
	problems.Problem
	heldOut bool
}

func newReference(p problems.Problem) reference {
	return reference{p, slices.ContainsFunc(problems.HeldOut(), func(h problems.Problem) bool { return h.Name == p.Name })}
}

func (p reference) subject() subject {
	return subject{name: p.Name, inputs: p.Inputs, f: exact(p.F), truth: sync.OnceValues(func() (truth, error) {
		const scrambles = 2
		indices, err := trials.Trial{Name: p.Name, Inputs: p.Inputs, F: p.F}.Integrate(truthPoints/scrambles, scrambles, false)
		t := truth{Total: indices.Total, Sq: p.Truth().Sq, Abs: p.Truth().Abs}
		sizes := p.scaled(t.Sq, 2)
		for _, size := range sizes {
			t.leading = append(t.leading, size >= leadingShare*floats.Max(sizes))
		}
		return t, err
	})}
}

// scaled puts a held-out problem's DGSM, a mean of slopes to the given power, on the inputs' ranges.
func (p reference) scaled(dgsm []float64, power float64) []float64 {
	dgsm = slices.Clone(dgsm)
	if p.heldOut {
		for i, input := range p.Inputs {
			dgsm[i] *= math.Pow(input.Upper-input.Lower, power)
		}
	}
	return dgsm
}

func (p reference) relativeError(estimate, truth []float64, power float64) float64 {
	return experiment.RelativeError(p.scaled(estimate, power), p.scaled(truth, power))
}

// score returns a record as it is stored.
func (p reference) score(r record) accuracy.Run {
	var sq, abs []float64
	for _, in := range r.Output.Inputs {
		sq, abs = append(sq, in.Sq.Value), append(abs, in.Abs.Value)
	}
	run := accuracy.Run{
		Problem: r.Trial, Method: r.Design, Evaluations: r.Runs, Seed: r.Seed, Settled: r.Settled, Decided: r.Decided, Wrong: r.Wrong,
		ErrorSq: round(p.relativeError(sq, r.Truth.Sq, 2)), ErrorAbs: round(p.relativeError(abs, r.Truth.Abs, 1)),
	}
	if slices.ContainsFunc(methods, func(m method) bool { return m.name == r.Design && m.intervals }) {
		run.Intervals = r.Intervals
	}
	return run
}

// plan goes seed by seed, so that the pace is even. Batches and long studies are for the paper's problems.
func plan(list []problems.Problem, chosen []method, seeds, longSeeds int) (studies []study) {
	subjects, paper := make([]subject, len(list)), make([]bool, len(list))
	for i, p := range list {
		subjects[i], paper[i] = newReference(p).subject(), !newReference(p).heldOut
	}
	for seed := range seeds {
		for i, s := range subjects {
			for _, m := range chosen {
				if m == methods[0] && paper[i] && seed < longSeeds {
					studies = append(studies, study{subject: s, method: m, seed: seed, budgets: lengths})
				} else if m.batch == 0 || paper[i] {
					studies = append(studies, study{subject: s, method: m, seed: seed, budgets: lengths[:1]})
				}
			}
		}
	}
	return studies
}

func scoreAll(ctx context.Context, list []problems.Problem, studies []study, finished cache) (runs accuracy.Runs, err error) {
	records, err := finished.runAll(ctx, studies, *jobs)
	for _, r := range records {
		p := list[slices.IndexFunc(list, func(p problems.Problem) bool { return p.Name == r.Trial })]
		runs = append(runs, newReference(p).score(r))
	}
	return runs, err
}
