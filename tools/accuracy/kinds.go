package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/figures/data/checkout"
	"example.com/gsa/tools/internal/trials"
)

// kinds is the set of the sealed functions' variants. Its answers have the kind as their design.
const kinds = "kinds"

// A kindStudy is one seed of the default on a variant.
type kindStudy struct {
	trial, kind string
	seed        int
	variant     trials.Variant
	truth       func() ([2][]float64, error) // total indices and Shapley effects
}

func (s kindStudy) String() string { return fmt.Sprintf("%s, %s, seed %d", s.trial, s.kind, s.seed) }

func (s kindStudy) run(ctx context.Context) (answers, error) {
	truth, err := s.truth()
	if err != nil {
		return nil, err
	}
	opts := dgsmal.Options{Seed: uint64(s.seed), Budget: budget, Workers: 1, Correlations: s.variant.Correlations}
	if s.variant.Series {
		opts.Series = []dgsmal.SeriesOutput{{Name: "y"}}
	}
	learner, err := dgsmal.NewLearner(s.variant.Inputs, opts)
	if err != nil {
		return nil, err
	}
	result, err := learner.Run(ctx, func(x []float64) ([]float64, error) { return s.variant.F(x), nil })
	if err != nil {
		return nil, err
	}
	for _, series := range result.Series {
		result.Outputs = append(result.Outputs, series.AsOutput())
	}
	out := result.Outputs[0]
	a := answer{Trial: s.trial, Design: s.kind, Seed: s.seed, Runs: result.Evaluations, Inputs: len(out.Inputs), Settled: out.Verdict.Settled, Intervals: map[string]accuracy.Intervals{}}
	for i, in := range out.Inputs {
		stake := truth[0][i]
		if truth[1] != nil {
			stake = max(stake, truth[1][i])
		}
		a.judgeRole(i, in.Role, stake)
		for k, e := range []*dgsmal.Estimate{in.SobolTotal, in.Shapley} {
			if measure := []string{"sobol_total", "shapley"}[k]; e != nil && truth[k][i] >= judgedFrom {
				a.Intervals[measure] = append(a.Intervals[measure], relativeEnds(*e, truth[k][i]))
			}
		}
		if in.SobolTotal != nil {
			a.Error += round(math.Abs(in.SobolTotal.Value - truth[0][i]))
		}
	}
	return answers{a}, nil
}

// measureKinds stores each kind's answers after each seed. Those of the kinds that were not chosen are kept.
func measureKinds(ctx context.Context, w io.Writer) error {
	chosen, err := choose("kind", trials.Kinds, func(kind string) string { return kind }, *onlyDesigns)
	if err != nil {
		return err
	}
	finished, err := openCache()
	if err == nil {
		err = checkFolder(*dir)
	}
	if err != nil {
		return err
	}
	for _, kind := range chosen {
		if err := measureKind(ctx, kind, finished); err != nil {
			return err
		}
	}
	return printKinds(w, *dir)
}

func measureKind(ctx context.Context, kind string, finished cache) error {
	var studies []kindStudy
	for _, t := range trials.Sealed() {
		v, nodes := t.Variant(kind), 1<<15
		if v.Series {
			nodes /= 4
		}
		studies = append(studies, kindStudy{trial: t.Name, kind: kind, variant: v, truth: sync.OnceValues(func() (truth [2][]float64, err error) {
			truth[0], truth[1], err = v.Truth(nodes)
			return truth, err
		})})
	}
	p := part{Command: command(), Commit: checkout.Commit(ctx), Go: platform(), Program: finished.program}
	for seed := range *seeds {
		for k := range studies {
			studies[k].seed = seed
		}
		more, err := runAll(ctx, studies, *jobs, finished)
		if p.Answers = append(p.Answers, more...); err == nil {
			err = save(partPath(*dir, kinds, kind), p)
		}
		if err != nil {
			return err
		}
		log.Printf("seed %d of %d, %s", seed+1, *seeds, kind)
	}
	return nil
}

// printKinds prints the kinds that are stored, if any are.
func printKinds(w io.Writer, dir string) error {
	parts, err := readParts(dir, kinds, trials.Kinds)
	if len(parts) == 0 {
		return err
	}
	var origins []string
	for _, p := range parts {
		if o := origin(p.Command, p.Commit, p.Go); !slices.Contains(origins, o) {
			origins = append(origins, o)
		}
	}
	fmt.Fprintf(w, "\n## The sealed functions as other kinds of problem\n\n%s", strings.Join(origins, ""))
	m := markdown{w}
	m.start(fmt.Sprintf("After %d runs", budget), "kind", "studies", fmt.Sprintf("call an input above %g%% negligible", 100*importantOver),
		"roles decided", "total index: coverage (median width / truth)", "Shapley effect", "summed error", "its geometric mean")
	for _, p := range parts {
		all := p.Answers
		decided, roles, logs := 0, 0, 0.0
		for _, a := range all {
			decided, roles, logs = decided+a.Decided, roles+a.Inputs, logs+math.Log(max(a.Error, 1e-3))
		}
		m.row(all[0].Design, strconv.Itoa(len(all)), strconv.Itoa(all.misleading()), percent(decided, roles), describe(all.intervals("sobol_total")),
			describe(all.intervals("shapley")), fmt.Sprintf("%.3f", all.meanError()), fmt.Sprintf("%.3f", math.Exp(logs/float64(len(all)))))
	}
	fmt.Fprintln(w, "\nThe rules that make each kind are at `Variant` in tools/internal/trials. \"rounded\" is \"discrete\" with the rounding hidden inside the function.")
	return nil
}
