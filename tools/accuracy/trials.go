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
		m := measurement{list: list, designs: chosen, seeds: *seeds, earlySeeds: *earlySeeds, jobs: *jobs, set: *set}
		if len(list) == len(all) {
			m.dir = *dir
		}
		if m.finished, err = openCache(); err == nil {
			parts, err = m.run(ctx)
		}
	}
	if err != nil {
		return err
	}
	return printTargets(os.Stdout, *set, list, parts, trials.PeersFile, *each)
}
