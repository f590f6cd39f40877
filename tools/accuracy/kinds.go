package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/trials"
)

// kinds is the set of the sealed functions' variants. Its answers have the kind as their design.
const kinds = "kinds"

func variant(t trials.Trial, kind string) subject {
	v, nodes := t.Variant(kind), 1<<15
	s := subject{name: t.Name, inputs: v.Inputs, correlations: v.Correlations, f: func(x []float64, _ int) []float64 { return v.F(x) }}
	if v.Series {
		s.series, nodes = []dgsmal.SeriesOutput{{Name: "y"}}, nodes/4
	}
	s.truth = sync.OnceValues(func() (t truth, err error) {
		t.Total, t.Shapley, err = v.Truth(nodes)
		return t, err
	})
	return s
}

// measureKinds keeps the stored answers of the kinds that were not chosen.
func measureKinds(ctx context.Context, w io.Writer) error {
	chosen, err := choose("kind", trials.Kinds, func(kind string) string { return kind }, *onlyDesigns)
	if err = errors.Join(err, checkFolder(*dir)); err != nil {
		return err
	}
	m := measurement{set: kinds, seeds: *seeds, jobs: *jobs, dir: *dir}
	for _, kind := range chosen {
		var studies []study
		for _, t := range trials.Sealed() {
			studies = append(studies, study{subject: variant(t, kind), method: method{name: kind}, budgets: []int{budget}})
		}
		m.designs = append(m.designs, studies)
	}
	if m.finished, err = openCache(*keep); err != nil {
		return err
	}
	if _, err := m.run(ctx); err != nil {
		return err
	}
	return printKinds(w, *dir)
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
	m.start(fmt.Sprintf("After %d runs", budget), "kind", "studies", missedTitle,
		"roles decided", "total index: coverage (median width / truth)", "Shapley effect", "summed error", "its geometric mean")
	for _, p := range parts {
		all := p.Answers
		sum, logs := all.tally(), 0.0
		for _, a := range all {
			logs += math.Log(max(a.Error, 1e-3))
		}
		m.row(all[0].Design, strconv.Itoa(len(all)), strconv.Itoa(all.misleading()), percent(sum.Decided, sum.Inputs), describe(all.intervals("sobol_total")),
			describe(all.intervals("shapley")), fmt.Sprintf("%.3f", all.meanError()), fmt.Sprintf("%.3f", math.Exp(logs/float64(len(all)))))
	}
	fmt.Fprintln(w, "\nThe rules that make each kind are at `Variant` in tools/internal/trials. \"rounded\" is \"discrete\" with the rounding hidden inside the function.")
	return nil
}
