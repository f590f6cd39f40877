package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"example.com/gsa/tools/internal/trials"
)

const sealed = "sealed"

var trialSets = []string{sealed, "simulators", "open"}

// The ways in which a trial's runs are chosen.
const (
	own   = "own"   // the default's, to the end of the budget
	early = "early" // the same, until the verdict is settled
	sobol = "sobol" // the runs that the peers get too
)

var designs = []string{own, sobol}

func trialStudy(t trials.Trial, design string) study {
	s := study{method: method{name: design, shared: design == sobol}, budgets: []int{budget}, subject: subject{
		name: t.Name, inputs: t.Inputs, f: exact(t.F),
		truth: func() (truth, error) { return truth{Total: t.Truth().Total, Sq: t.Truth().Sq, Abs: t.Truth().Abs}, nil },
		fresh: func(seed int) ([][]float64, error) { return trials.Points(t.Inputs, freshRuns, 1<<33+uint64(seed)) },
	}}
	if s.method.shared {
		s.budgets = []int{trials.SharedRuns}
	}
	return s
}

// trialsOf returns one of trialSets, and a function that ends the programs that it has started.
func trialsOf(ctx context.Context, set string) (list []trials.Trial, stop func()) {
	switch set {
	case sealed:
		return trials.Sealed(), func() {}
	case "open":
		return trials.Open(), func() {}
	}
	return trials.Simulators(ctx, os.Stderr)
}

// measureTrials is the command on a trial set.
func measureTrials(ctx context.Context) error {
	if *set == sealed && (*each || *only != "") {
		return usageError{errors.New("-each and -problems would unseal the sealed set; use them with -set open")}
	}
	if *earlySeeds < 0 {
		return usageError{errors.New("want -early-seeds of 0 or more")}
	}
	all, stop := trialsOf(ctx, *set)
	defer stop()
	list, err := choose("problem", all, func(t trials.Trial) string { return t.Name }, *only)
	if err != nil {
		return err
	}
	chosen, err := choose("design", designs, func(name string) string { return name }, *onlyDesigns)
	if err != nil {
		return err
	}
	if err := errors.Join(checkFolder(resultsDir), checkFolder(*dir)); err != nil {
		return err
	}
	var parts []part
	switch {
	case *stored:
		if parts, err = readParts(*dir, *set, designs); err == nil && len(parts) == 0 {
			err = fmt.Errorf("%s holds no results for the set %s", *dir, *set)
		}
	case *onlyPeers:
		return askPeers(ctx, trials.PeersFile, list, *seeds)
	default:
		m := measurement{seeds: *seeds, earlySeeds: *earlySeeds, jobs: *jobs, set: *set, designs: make([][]study, len(chosen))}
		for i, design := range chosen {
			for _, t := range list {
				m.designs[i] = append(m.designs[i], trialStudy(t, design))
			}
		}
		if len(list) == len(all) {
			m.dir = *dir
		}
		if m.finished, err = openCache(*keep); err == nil {
			parts, err = m.run(ctx)
		}
	}
	if err != nil {
		return err
	}
	return printTargets(os.Stdout, *set, list, parts, trials.PeersFile, *each)
}
