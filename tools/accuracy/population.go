package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.com/gsa/tools/internal/population"
)

const populationSet = "population"

// member returns a simulator of the population as a subject, named as in "thresholds jump".
func member(seed int) subject {
	s := population.New(uint64(seed))
	return subject{
		name: string(s.Class) + " " + s.Shape, inputs: s.Inputs, correlations: s.Correlations,
		f:     func(x []float64, run int) []float64 { return []float64{s.Noisy(x, run)} },
		fresh: func(int) ([][]float64, error) { return s.Draw(freshRuns), nil },
		truth: sync.OnceValues(func() (truth, error) {
			t := s.Truth()
			distribution := map[string]float64{"mean": t.Mean, "sd": t.SD, "q05": t.Q05, "q50": t.Q50, "q95": t.Q95}
			return truth{Total: t.Total, First: t.First, Sq: t.Sq, Distribution: distribution}, nil
		}),
	}
}

// populationStudies has each simulator studied once by each method, with its own seed.
func populationStudies() (studies []study, err error) {
	chosen := methods[:2]
	if *onlyMethods != "" {
		if chosen, err = choose("method", methods, func(m method) string { return m.flag }, *onlyMethods); err != nil {
			return nil, err
		}
	}
	var lengths []int
	for word := range strings.SplitSeq(*budgets, ",") {
		n, err := strconv.Atoi(word)
		if err != nil || n < 2 || len(lengths) > 0 && n <= slices.Max(lengths) {
			return nil, usageError{fmt.Errorf("want -budgets that rise from 2 or more, such as 35,70, not %q", *budgets)}
		}
		lengths = append(lengths, n)
	}
	for seed := *from; seed < *from+*seeds; seed++ {
		s := study{subject: member(seed), seed: seed, budgets: lengths}
		for _, s.method = range chosen {
			if s.early = ""; *withEarly && s.method == methods[0] {
				s.early = s.method.name + ", " + early
			}
			studies = append(studies, s)
		}
	}
	return studies, nil
}

// measurePopulation is the command on the population.
func measurePopulation(ctx context.Context, w io.Writer) error {
	if *from < 1 {
		return usageError{errors.New("want -from of 1 or more")}
	}
	if *show {
		for seed := *from; seed < *from+*seeds; seed++ {
			s := population.New(uint64(seed))
			fmt.Fprintf(w, "seed %d: %s %s, noise %g, correlations %v\n%v\n%+.4v\n\n", seed, s.Class, s.Shape, s.Noise, s.Correlations, s, s.Truth())
		}
		return nil
	}
	studies, err := populationStudies()
	if err != nil {
		return err
	}
	var ours, theirs []record
	if *against != "" { // before the work, which a wrong name would waste
		if theirs = cache(*against).load(studies...); len(theirs) == 0 {
			return fmt.Errorf("%s holds none of these studies", *against)
		}
	}
	if *stored {
		if ours = cache(*keep).load(studies...); *keep == "" || len(ours) == 0 {
			return fmt.Errorf("-stored needs -keep with a folder that holds some of these studies, not %q", *keep)
		}
	} else if finished, err := openCache(*keep); err != nil {
		return err
	} else if ours, err = finished.runAll(ctx, studies, *jobs); err != nil {
		return err
	}
	fmt.Fprintf(w, "## The population, seeds %d to %d\n", *from, *from+*seeds-1)
	return printPopulation(w, ours, theirs, *each)
}
