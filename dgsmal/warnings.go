package dgsmal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

func (m *Model) warnings() []string {
	all := m.runWarnings()
	for _, s := range m.analysis.Subjects {
		for _, w := range m.subjectWarnings(s) {
			if !slices.Contains(all, w) { // outputs mostly share their runs, and so their gaps
				all = append(all, w)
			}
		}
	}
	if m.uncached != nil {
		all = append(all, fmt.Sprintf("the fit could not be kept, and will be made again: %v", m.uncached))
	}
	return all
}

// matching names the runs that satisfy a test, or returns "".
func (m *Model) matching(test func(runs.Run) bool) string {
	var places []int
	for p, r := range m.analysis.Runs {
		if test(r) {
			places = append(places, p)
		}
	}
	return m.name(places)
}

func (m *Model) name(places []int) string {
	switch {
	case len(places) == 0:
		return ""
	case m.opts.NameRuns != nil:
		return m.opts.NameRuns(places)
	}
	var numbers []string
	for _, p := range places[:min(len(places), 10)] {
		numbers = append(numbers, strconv.Itoa(p+1))
	}
	if len(numbers) < len(places) {
		numbers = append(numbers, "…")
	}
	return fmt.Sprintf("%s (no. %s of those given)", words.Count(len(places), "run"), strings.Join(numbers, ", "))
}

// runWarnings are about the runs as a design, whatever the output.
func (m *Model) runWarnings() []string {
	w := words.List{} // not nil, so that its JSON is never null
	if warning := m.analysis.Policy.Warning; warning != "" {
		w = append(w, warning)
	}
	if which := m.matching(func(r runs.Run) bool { return r.Failed() }); which != "" && m.opts.NameRuns == nil {
		w.Add("%s failed; where runs fail, the measures rest on extrapolation", which)
	}
	if which := m.matching(func(r runs.Run) bool { return !runs.Near(r.U) }); which != "" {
		w.Add("left out %s, far outside an input's range", which)
	}
	if p := slices.IndexFunc(m.analysis.Runs, func(r runs.Run) bool { return r.Cause != "" }); p >= 0 {
		w.Add("%s failed by length, as when %s", m.matching(func(r runs.Run) bool { return r.Cause != "" }), m.analysis.Runs[p].Cause)
	}
	if n := len(m.opts.Outputs); n > manyOutputs {
		w.Add("each of the %d outputs was fitted on its own; if they are steps of one curve, a series is much quicker and gives one ranking", n)
	}
	if len(m.opts.Outputs) == 0 && m.opts.noise(0) > 0 {
		w.Add("the stated noise is not used: that of a series is always detected")
	}
	if m.analysis.WhatIf { // whose bounds the runs may well lie outside
		return append(w, m.analysis.Uncovered...)
	}
	for i, in := range m.inputs {
		lower, upper := in.limits()
		slack := 1e-9 * math.Abs(in.Quantile(0.5)) // for values rounded in a file
		if finite(upper - lower) {
			slack = 1e-6*(upper-lower) + 1e-9*math.Abs(upper)
		}
		which := m.matching(func(r runs.Run) bool {
			return !r.Failed() && runs.Near(r.U) && (r.X[i] < lower-slack || r.X[i] > upper+slack)
		})
		switch {
		case which == "":
		case in.Fixed():
			w.Add("%q is fixed at %g but has another value in %s; any effect of that looks like noise", in.Name, in.Lower, which)
		default:
			w.Add("%q lies outside its bounds in %s; the model uses them, but measures cover only the bounds", in.Name, which)
		}
	}
	return w
}

func (m *Model) subjectWarnings(s *analysis.Subject) []string {
	var w words.List
	if which := m.matching(func(r runs.Run) bool { return !r.Failed() && !s.In(r) }); which != "" && m.opts.NameRuns == nil {
		w.Add("output %q is missing in %s", s.Name, which)
	}
	if s.Copies > 0 {
		w.Add("left out %s as possible copies, with the same inputs and value as others; the mean at each point is unchanged", words.Count(s.Copies, "run"))
	}
	w = append(w, s.Known().Gaps...)
	if apart := s.Known().Apart; apart != nil {
		w.Add("output %q is far from its other values in %s; if that is a fault, mark it as failed", s.Name, m.name(apart))
	}
	if s.Known().Disputed && s.Known().Check.R2 < 0.999 { // near an exact fit, likelihoods differ for nothing
		w.Add("independent fits of %q did not agree, so a better model may have been missed; if another seed gives another answer, trust neither", s.Name)
	}
	if s.Varies() && len(s.Components[0].EveryRun().Y) < s.Count {
		w.Add("output %q was fitted on a random subset of %d of its %d runs", s.Name, MaxFitRuns, s.Count)
	}
	if s.Series {
		if !s.Varies() {
			w.Add("the series %q has not varied, so its Sobol indices are undefined", s.Name)
		} else if leftOut := s.Known().LeftOut; leftOut > 0.02 {
			w.Add("%.0f%% of the variance of the series %q is missed by its %s; the intervals allow for that", 100*leftOut, s.Name, words.Count(len(s.Components), "component"))
			if leftOut > 2*s.Basis.LeftOut {
				w.Add("the components of %q suit the old ranges, so a study with the new ones would show more than further runs here", s.Name)
			}
		}
		return w
	}
	switch c, fit := s.Components[0], s.Known().Check; {
	case s.Count < 2:
		w.Add("output %q has a value in only %s, so its DGSMs are given as 0 and its Sobol indices are undefined", s.Name, words.Count(s.Count, "run"))
	case !c.Varies():
		w.Add("output %q is %g in every run, so its DGSMs are 0 and its Sobol indices are undefined", s.Name, c.Y[0])
	case c.Noise == 0 && fit.Noise > 0.01*c.Scale:
		w.Add("output %q has noise, or detail too fine for these runs, with a standard deviation of about %s; the measures are those of the smooth part", s.Name, sheet.Number(fit.Noise, 2))
		if len(m.opts.Noise) > 0 {
			w.Add("a stated noise of 0 means that it is detected; for a simulator without any, state a tiny one such as 1e-9")
		}
	}
	return w
}
