package dgsmal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis/verdict"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// matching names the runs that satisfy a test, or returns "".
func (l *Learner) matching(test func(run) bool) string {
	var places []int
	for p, r := range l.runs {
		if test(r) {
			places = append(places, p)
		}
	}
	switch {
	case len(places) == 0:
		return ""
	case l.opts.NameRuns != nil:
		return l.opts.NameRuns(places)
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
func (l *Learner) runWarnings() []string {
	w := words.List{} // not nil, so that its JSON is never null
	if l.opts.Model == "published" {
		w.Add("the DGSMs are biased on purpose: they keep the output scaling of the initial design, as the authors' loop does")
	}
	if runs := l.matching(func(r run) bool { return r.y == nil }); runs != "" && l.opts.NameRuns == nil {
		w.Add("%s failed; where runs fail, the measures rest on extrapolation", runs)
	}
	if runs := l.matching(func(r run) bool { return !near(r.u) }); runs != "" {
		w.Add("left out %s, far outside an input's range", runs)
	}
	if p := slices.IndexFunc(l.runs, func(r run) bool { return r.cause != "" }); p >= 0 {
		w.Add("%s failed by length, as when %s", l.matching(func(r run) bool { return r.cause != "" }), l.runs[p].cause)
	}
	if n := len(l.opts.Outputs); n > manyOutputs {
		w.Add("each of the %d outputs was fitted on its own; if they are steps of one curve, a series is much quicker and gives one ranking", n)
	}
	if len(l.opts.Outputs) == 0 && l.opts.noise(0) > 0 {
		w.Add("the stated noise is not used: that of a series is always detected")
	}
	if l.whatIf != nil {
		return append(w, l.whatIf.warnings...)
	}
	for i, in := range l.space.inputs {
		lower, upper := in.limits()
		slack := 1e-9 * math.Abs(in.Quantile(0.5)) // for values rounded in a file
		if finite(upper - lower) {
			slack = 1e-6*(upper-lower) + 1e-9*math.Abs(upper)
		}
		runs := l.matching(func(r run) bool {
			return r.y != nil && near(r.u) && (r.x[i] < lower-slack || r.x[i] > upper+slack)
		})
		switch {
		case runs == "":
		case in.Fixed():
			w.Add("%q is fixed at %g but has another value in %s; any effect of that looks like noise", in.Name, in.Lower, runs)
		default:
			w.Add("%q lies outside its bounds in %s; the model uses them, but measures cover only the bounds", in.Name, runs)
		}
	}
	return w
}

func (l *Learner) subjectWarnings(s *subject) []string {
	var w words.List
	if runs := l.matching(func(r run) bool { return r.y != nil && !s.has(r) }); runs != "" && l.opts.NameRuns == nil {
		w.Add("output %q is missing in %s", s.name, runs)
	}
	if s.copies > 0 {
		w.Add("left out %s as possible copies, with the same inputs and value as others; the mean at each point is unchanged", words.Count(s.copies, "run"))
	}
	strays, _ := l.strays(s)
	w = slices.Concat(w, s.answer.Gaps, strays)
	if s.usable > MaxFitRuns && (s.basis != nil || l.protocol.Literal) {
		w.Add("output %q was fitted on a random subset of %d of its %d runs", s.name, MaxFitRuns, s.usable)
	}
	if s.basis != nil {
		if !s.varies() {
			w.Add("the series %q has not varied, so its Sobol indices are undefined", s.name)
		} else if leftOut := s.answer.Series.LeftOut; leftOut > 0.02 {
			w.Add("%.0f%% of the variance of the series %q is missed by its %s; the intervals allow for that, but the shares at each step do not", 100*leftOut, s.name, words.Count(len(s.models), "component"))
			if leftOut > 2*s.basis.LeftOut {
				w.Add("the components of %q suit the old ranges, so a study with the new ones would show more than further runs here", s.name)
			}
		}
		return w
	}
	switch m, fit := s.models[0], s.answer.Output.Fit; {
	case m.usable < 2:
		w.Add("output %q has a value in only %s, so its DGSMs are given as 0 and its Sobol indices are undefined", m.name, words.Count(m.usable, "run"))
	case !m.varies():
		w.Add("output %q is %g in every run, so its DGSMs are 0 and its Sobol indices are undefined", m.name, m.data.Y[0])
	case m.data.Noise == 0 && fit.Noise > 0.01*m.scale:
		w.Add("output %q has noise, or detail too fine for these runs, with a standard deviation of about %s; the measures are those of the smooth part", m.name, sheet.Number(fit.Noise, 2))
		if len(l.opts.Noise) > 0 {
			w.Add("a stated noise of 0 means that it is detected; for a simulator without any, state a tiny one such as 1e-9")
		}
	}
	return w
}

// strays warns of values that stand apart from an output's others, and lists those that rule out a verdict.
func (l *Learner) strays(s *subject) (warnings words.List, faults []verdict.Fault) {
	output := slices.Index(l.opts.Outputs, s.name)
	if output < 0 {
		return nil, nil
	}
	var values []float64
	for _, r := range l.runs {
		if s.has(r) && near(r.u) {
			values = append(values, r.y[output])
		}
	}
	for _, stray := range verdict.Strays(values) {
		holds := func(r run) bool { return s.has(r) && stray.From <= r.y[output] && r.y[output] <= stray.To }
		switch runs := l.matching(holds); {
		case (!stray.Marker || stray.From == 0) && l.oneLevel(holds):
		case stray.Marker:
			warnings.Add("output %q is far from all its other values in %s, at exactly %g; if that stands for a failure, mark it as failed", s.name, runs, stray.From)
			faults = append(faults, verdict.Fault{
				Cause:  fmt.Sprintf("the value %g looks like a marker of failure, not like a result", stray.From),
				Advice: "Mark the runs that failed as such, with an empty value or NaN.",
			})
		default:
			warnings.Add("output %q is far from all its other values in %s; if that is a fault, mark it as failed", s.name, runs)
		}
	}
	return warnings, faults
}

// oneLevel reports whether the chosen runs are just those at one level of a discrete input, as when a switch is off.
func (l *Learner) oneLevel(chosen func(run) bool) bool {
	first := l.runs[slices.IndexFunc(l.runs, chosen)]
	for i, in := range l.space.inputs {
		if in.discrete() && !slices.ContainsFunc(l.runs, func(r run) bool { return r.y != nil && chosen(r) != (r.x[i] == first.x[i]) }) {
			return true
		}
	}
	return false
}
