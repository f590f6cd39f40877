package dgsmal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
)

// warnings is a list that is never nil, so that its JSON is never null.
type warnings []string

func (w *warnings) add(format string, args ...any) { *w = append(*w, fmt.Sprintf(format, args...)) }

// matching lists the runs that satisfy a test, as "2 runs (3, 17)", or returns "".
func (l *Learner) matching(test func(run) bool) string {
	const listed = 10
	var numbers []string
	total := 0
	for p, r := range l.runs {
		if !test(r) {
			continue
		}
		if total++; total <= listed {
			numbers = append(numbers, strconv.Itoa(p+1))
		} else if total == listed+1 {
			numbers = append(numbers, "…")
		}
	}
	if total == 0 {
		return ""
	}
	return fmt.Sprintf("%s (no. %s)", count(total, "run"), strings.Join(numbers, ", "))
}

// runWarnings are about the runs as a design, whatever the output.
func (l *Learner) runWarnings() []string {
	w := warnings{}
	if runs := l.matching(func(r run) bool { return r.y == nil }); runs != "" {
		w.add("%s failed; where runs fail, the measures rest on extrapolation", runs)
	}
	if runs := l.matching(func(r run) bool { return !near(r.u) }); runs != "" {
		w.add("left out %s, outside an input's range by more than its width", runs)
	}
	for i, in := range l.space.inputs {
		slack := 1e-6*(in.Upper-in.Lower) + 1e-9*math.Abs(in.Upper) // for values rounded in a file
		runs := l.matching(func(r run) bool { return near(r.u) && (r.x[i] < in.Lower-slack || r.x[i] > in.Upper+slack) })
		switch {
		case runs == "" || !in.bounded():
		case in.Fixed():
			w.add("%q is fixed at %g but has another value in %s; any effect of that looks like noise", in.Name, in.Lower, runs)
		default:
			w.add("%q lies outside its bounds in %s; the model uses them, but measures cover only the bounds", in.Name, runs)
		}
	}
	return append(w, l.designWarnings()...)
}

// designWarnings name inputs that the runs cover too little, or that move together.
func (l *Learner) designWarnings() warnings {
	var points [][]float64
	for _, r := range l.subset(l.runs) {
		if r.y != nil && near(r.u) {
			points = append(points, r.u)
		}
	}
	if len(points) < leastRuns(1) {
		return nil
	}
	var w warnings
	columns := gp.Columns(points)
	name := func(j int) string { return l.space.inputs[l.space.free[j]].Name }
	for j, marginal := range l.space.marginals {
		column := columns.Row(j)
		if span := (slices.Max(column) - slices.Min(column)) / (marginal.Quantile(0.95) - marginal.Quantile(0.05)); span < 0.4 {
			w.add("the runs cover only %.0f%% of the range of %q, so its measures rest on extrapolation", 100*span, name(j))
		}
		for k := range j {
			if r := stat.Correlation(column, columns.Row(k), nil); math.Abs(r) > 0.98 {
				w.add("%q and %q move together in the runs (correlation %.2f), so their effects are hard to tell apart", name(k), name(j), r)
				break
			}
		}
	}
	return w
}

func (l *Learner) outputWarnings(m *model, out Output) []string {
	var w warnings
	k := slices.Index(l.opts.Outputs, m.name)
	if runs := l.matching(func(r run) bool { return r.y != nil && !finite(r.y[k]) }); runs != "" {
		w.add("output %q is missing in %s", m.name, runs)
	}
	if m.usable > MaxFitRuns {
		w.add("output %q was fitted on a random subset of %d of its %d runs", m.name, MaxFitRuns, m.usable)
	}
	switch {
	case m.usable == 0:
		w.add("output %q has no value in any run, so its DGSMs are given as 0 and its Sobol indices are undefined", m.name)
	case !m.varies():
		w.add("output %q is %g in every run, so its DGSMs are 0 and its Sobol indices are undefined", m.name, m.data.Y[0])
	case m.data.Noise == 0 && out.Fit.Noise > 0.01*m.scale:
		w.add("output %q has noise, or detail too fine for these runs, with a standard deviation of about %.2g; the measures are those of the smooth part", m.name, out.Fit.Noise)
	}
	return w
}
