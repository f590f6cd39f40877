package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
)

// storedMaximizations and storedRuns are the CPU seconds of the authors' code on one thread of
// an AMD EPYC machine. They are not measured again, so their ratios hold only on such a machine.
var (
	storedMaximizations = map[[2]string]float64{
		{"dig", "ishigami1"}: 13.7, {"dig", "gsobol6"}: 12.5, {"dig", "gsobol10"}: 12.4, {"dsqig1", "ishigami1"}: 36.8,
	}
	storedRuns = map[string]float64{"branin": 48, "hartmann3": 100}
)

// lookAheadNoise is the paper's, for standardised values.
const lookAheadNoise = 1e-9

func (b bench) maximizations(ctx context.Context) error {
	var t table
	t.add("acquisition", "problem", "side", "time", "ratio", "value", "ours at least as good")
	for _, name := range []string{"dig", "dsqig1"} {
		for _, problem := range []string{"ishigami1", "gsobol6", "gsobol10"} {
			if err := b.compareMaximizations(ctx, &t, name, problem); err != nil {
				return err
			}
		}
	}
	return t.print(b.out, "Maximise an acquisition of the same process: 20 points, 512 samples, 20 restarts")
}

func (b bench) compareMaximizations(ctx context.Context, t *table, name, problem string) error {
	info, err := acq.Lookup(name)
	if err != nil {
		return err
	}
	var ours, theirs tally
	matched := 0
	for seed := range b.seeds {
		d, err := newDataSet(problem, 20, 0, seed)
		if err != nil {
			return err
		}
		var a acq.Acquisition
		var value float64
		seconds, err := timed(func() (err error) {
			a = info.Build(d.fitted, acq.Settings{Noise: lookAheadNoise})
			_, value, err = acq.Maximize(ctx, a, d.fitted.Dim(), d.x, rand.New(rand.NewPCG(uint64(seed), 1)), acq.Search{})
			return err
		})
		if err != nil {
			return err
		}
		ours.add(seconds, value)
		if b.peers == nil {
			continue
		}
		r, err := b.peers.do(request{Task: "maximize", Acquisition: name, LookAheadNoise: lookAheadNoise, Seed: seed}, d)
		if err != nil {
			return err
		}
		// Ours judges both points, which also shows that the two sides climb one function.
		rescored := a.Value(nil, r.X)
		if !(math.Abs(rescored-r.Value) <= 1e-4*max(1, math.Abs(rescored))) {
			return fmt.Errorf("%s on %s, data set %d: BoTorch scores %v as %v, dgsmal as %v", name, problem, seed, r.X, r.Value, rescored)
		}
		theirs.add(r.Seconds, rescored)
		if value >= rescored-1e-5*math.Abs(rescored) {
			matched++
		}
	}
	t.add(name, problem, "dgsmal", duration(ours.seconds), "", ours.values[0], "")
	if b.peers != nil {
		t.add("", "", "BoTorch", duration(theirs.seconds), ratio(theirs.seconds, ours.seconds), theirs.values[0], fmt.Sprintf("%d of %d", matched, b.seeds))
	}
	if stored, ok := storedMaximizations[[2]string{name, problem}]; ok {
		t.add("", "", "authors (stored)", duration(stored), ratio(stored, ours.seconds), "", "")
	}
	return nil
}

func (b bench) wholeRuns(ctx context.Context) error {
	var t table
	t.add("problem", "dgsmal", "authors (stored)", "ratio")
	var ours, theirs float64
	for _, name := range []string{"branin", "hartmann3"} {
		p, err := problems.Lookup(name)
		if err != nil {
			return err
		}
		grid := experiment.Grid{Problems: []problems.Problem{p}, Acqs: []string{"dig"}, Seeds: b.seeds, Model: "paper", Jobs: 1}
		seconds, err := timed(func() error {
			_, err := grid.Run(ctx)
			return err
		})
		if err != nil {
			return err
		}
		seconds /= float64(b.seeds)
		ours, theirs = ours+seconds, theirs+storedRuns[name]
		t.add(name, duration(seconds), duration(storedRuns[name]), ratio(storedRuns[name], seconds))
	}
	t.add("both", duration(ours), duration(theirs), ratio(theirs, ours))
	return t.print(b.out, "A whole 30-step dig run of the paper's model, with every step's metrics")
}
