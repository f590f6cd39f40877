package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// inputChanges describes how the inputs differ, or is nil.
func inputChanges(before, now dgsmal.Inputs) (changes []string) {
	plain := func(in dgsmal.Input) dgsmal.Input {
		in.Dist = cmp.Or(in.Dist, dgsmal.DistUniform)
		return in
	}
	span := func(in dgsmal.Input) string { return strings.TrimPrefix(in.String(), in.Name+": ") }
	for _, old := range before {
		switch i := slices.Index(now.Names(), old.Name); {
		case i < 0:
			changes = append(changes, fmt.Sprintf("%q is gone", old.Name))
		case now[i].Group != old.Group:
			changes = append(changes, fmt.Sprintf("%q has moved from group %q to %q", old.Name, old.Group, now[i].Group))
		case plain(now[i]) != plain(old):
			changes = append(changes, fmt.Sprintf("%q was %s and is now %s", old.Name, span(old), span(now[i])))
		}
	}
	for _, in := range now {
		if !slices.Contains(before.Names(), in.Name) {
			changes = append(changes, fmt.Sprintf("%q is new", in.Name))
		}
	}
	if changes == nil && !slices.Equal(before.Names(), now.Names()) {
		changes = []string{"their order was " + words.Few(before.Names(), ", ")}
	}
	return changes
}

// configure replaces the remembered settings by those of opts that are not zero.
func (s *Study) configure(opts dgsmal.Options) error {
	next := s.book.Settings
	next.Model, next.Acq = cmp.Or(opts.Model, next.Model), cmp.Or(opts.Acq, next.Acq)
	next.Budget, next.Init = cmp.Or(opts.Budget, next.Budget), cmp.Or(opts.Init, next.Init)
	next.Seed, next.Questions = cmp.Or(opts.Seed, next.Seed), journal.QuestionsIn(opts).Or(next.Questions)
	if opts.Correlations != nil {
		next = s.correlated(next, opts.Correlations)
	}
	stated := next.WithOutputs(opts, s.book.Command != nil)
	if !s.book.HasOutputs() {
		return s.book.Remember(stated)
	}
	if err := sameSteps(next.Series, stated.Series); err != nil {
		return fmt.Errorf("%s %w", s.book.Dir, err)
	}
	if stated.Layout().Equal(next.Layout()) {
		return s.book.Remember(stated)
	}
	if s.book.Command == nil {
		return s.book.OtherOutputs(stated.Layout().Names())
	}
	s.unread = true // until Run has looked for them in the logs
	return s.book.Remember(next)
}

// correlated takes on correlations. The runs hold under any, so they may change.
func (s *Study) correlated(set journal.Settings, correlations []dgsmal.Correlation) journal.Settings {
	before, now := describeCorrelations(set.Correlations), describeCorrelations(correlations)
	if slices.Equal(before, now) {
		return set
	}
	if len(s.book.Evaluations) > 0 {
		// Of a large matrix, only what differs is worth reading.
		before, now = words.Without(before, now), words.Without(now, before)
		s.news = fmt.Sprintf("the study's correlations have changed, from %s to %s; its runs are kept, and the answer and later runs follow the new ones",
			cmp.Or(words.Few(before, ", "), "none"), cmp.Or(words.Few(now, ", "), "none"))
		s.book.WarnOnceWritten(s.news)
	}
	set.Correlations = nil
	for _, c := range correlations {
		if c.Value != 0 {
			set.Correlations = append(set.Correlations, c)
		}
	}
	return set
}

// describeCorrelations gives the same words for the same correlations, in whatever order.
func describeCorrelations(correlations []dgsmal.Correlation) (pairs []string) {
	for _, c := range correlations {
		if c.Value != 0 {
			pairs = append(pairs, fmt.Sprintf("%g for %q and %q", c.Value, min(c.A, c.B), max(c.A, c.B)))
		}
	}
	slices.Sort(pairs)
	return slices.Compact(pairs)
}

// sameSteps reports a series that is not as it was.
func sameSteps(before, now []dgsmal.SeriesOutput) error {
	for _, old := range before {
		for _, series := range now {
			if series.Name == old.Name && series.Steps != old.Steps {
				return fmt.Errorf("has %d steps in the series %q, not %d", old.Steps, old.Name, series.Steps)
			}
			if series.Name == old.Name && old.Times != nil && !slices.Equal(series.Times, old.Times) {
				return fmt.Errorf("has other times in the series %q", old.Name)
			}
			for step, label := range old.Labels {
				if series.Name == old.Name && series.Label(step) != label {
					return fmt.Errorf("has %q as step %d of the series %q, not %q", label, step+1, old.Name, series.Label(step))
				}
			}
		}
	}
	return nil
}

// Configure changes the remembered Model, Acq, Budget, Init, Seed, Negligible and Limits. Unlike
// [Open], it takes a zero as given: change gets the present values, and what it
// leaves there is written with the study's next step. It also sets Working, which is not
// remembered. In a study that is only being read, just Working, Negligible and Limits may change, and nothing is written.
func (s *Study) Configure(change func(*dgsmal.Options)) error {
	next, opts := s.book.Settings, s.options(s.book.Settings)
	change(&opts)
	s.opts.Working, s.learner = opts.Working, nil
	next.Model, next.Acq, next.Budget, next.Init, next.Seed = opts.Model, opts.Acq, opts.Budget, opts.Init, opts.Seed
	next.Questions = journal.QuestionsIn(opts).Or(journal.Questions{})
	return s.book.Remember(next)
}

func (s *Study) options(set journal.Settings) dgsmal.Options {
	opts := s.opts
	opts.Model, opts.Acq, opts.Budget, opts.Init = set.Model, set.Acq, set.Budget, set.Init
	opts.Seed, opts.Outputs, opts.Noise, opts.Progress = set.Seed, set.Outputs, set.Noise, nil
	opts.Series, opts.Correlations = set.Series, set.Correlations
	opts.Negligible, opts.Limits = set.Negligible, slices.Clone(set.Limits)
	return opts
}
