package dgsmal

import (
	"fmt"
	"math"
	"slices"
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
	for j, marginal := range l.space.marginals {
		if marginal.HeavyTailed() {
			w.Add("%q has a heavy tail, which neither runs nor integrals resolve; its measures may be off by more than their intervals", l.space.inputs[l.space.free[j]].Name)
		}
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
	if y, ok := m.outlier(); ok {
		runs := l.matching(func(r run) bool { return r.has(m.output) && m.unit(r.y[m.output]) == y })
		w.Add("output %q is far from all its other values in %s; if that is a fault, mark it as failed", m.name, runs)
	}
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

// outlier returns a scaled output that lies twenty times further from the others than they are spread.
func (m *model) outlier() (float64, bool) {
	n := len(m.data.Y)
	if !m.varies() || n < verdict.LeastRuns(1) {
		return 0, false
	}
	y := slices.Sorted(slices.Values(m.data.Y))
	if y[n-2] < 0.05 {
		return y[n-1], true
	}
	return y[0], y[1] > 0.95
}
