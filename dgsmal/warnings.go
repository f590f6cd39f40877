package dgsmal

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/verdict"
	"example.com/gsa/dgsmal/internal/words"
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
	if l.opts.Model == ModelPublished {
		w.Add("the DGSMs are biased on purpose: they keep the output scaling of the initial design, as the authors' loop does")
	}
	if runs := l.matching(func(r run) bool { return r.y == nil }); runs != "" && l.opts.NameRuns == nil {
		w.Add("%s failed; where runs fail, the measures rest on extrapolation", runs)
	}
	if runs := l.matching(func(r run) bool { return !near(r.u) }); runs != "" {
		w.Add("left out %s, far outside an input's range", runs)
	}
	for i, in := range l.space.inputs {
		if !in.bounded() {
			continue
		}
		slack := 1e-6*(in.Upper-in.Lower) + 1e-9*math.Abs(in.Upper) // for values rounded in a file
		runs := l.matching(func(r run) bool {
			return r.y != nil && near(r.u) && (r.x[i] < in.Lower-slack || r.x[i] > in.Upper+slack)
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

func (l *Learner) outputWarnings(m *model, out Output, gaps []string) []string {
	var w words.List
	if runs := l.matching(func(r run) bool { return r.y != nil && !r.has(m.output) }); runs != "" && l.opts.NameRuns == nil {
		w.Add("output %q is missing in %s", m.name, runs)
	}
	w = append(w, gaps...)
	strays, _ := l.strays(m)
	w = append(w, strays...)
	if m.usable > MaxFitRuns {
		w.Add("output %q was fitted on a random subset of %d of its %d runs", m.name, MaxFitRuns, m.usable)
	}
	switch {
	case m.usable < 2:
		w.Add("output %q has a value in only %s, so its DGSMs are given as 0 and its Sobol indices are undefined", m.name, words.Count(m.usable, "run"))
	case !m.varies():
		w.Add("output %q is %g in every run, so its DGSMs are 0 and its Sobol indices are undefined", m.name, m.data.Y[0])
	case m.data.Noise == 0 && out.Fit.Noise > 0.01*m.scale:
		w.Add("output %q has noise, or detail too fine for these runs, with a standard deviation of about %.2g; the measures are those of the smooth part", m.name, out.Fit.Noise)
	}
	return w
}

// strays warns of values that stand apart from an output's others, and lists those that rule out a verdict.
func (l *Learner) strays(m *model) (warnings, faults words.List) {
	var values []float64
	for _, r := range l.runs {
		if r.has(m.output) && near(r.u) {
			values = append(values, r.y[m.output])
		}
	}
	for _, s := range verdict.Strays(values) {
		runs := l.matching(func(r run) bool { return r.has(m.output) && s.From <= r.y[m.output] && r.y[m.output] <= s.To })
		if s.Marker {
			warnings.Add("output %q is far from all its other values in %s, at exactly %g; if that stands for a failure, mark it as failed", m.name, runs, s.From)
			faults.Add("the value %g looks like a marker of failure, not like a result", s.From)
		} else {
			warnings.Add("output %q is far from all its other values in %s; if that is a fault, mark it as failed", m.name, runs)
		}
	}
	return warnings, faults
}
