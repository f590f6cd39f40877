package dgsmal

import (
	"context"
	"fmt"
	"slices"
	"strings"
)

// A model is trusted if, leaving each run out in turn, it explains trustedR2 of
// the variance that is not noise and its 90% intervals hold trustedCoverage of the runs.
const (
	trustedR2       = 0.8
	trustedCoverage = 0.7
)

// Settled is the stopping rule. It reports whether every output's verdict is
// settled, and would have been the same three runs earlier: a rule that is
// asked after every run would otherwise stop on a lucky one.
func (l *Learner) Settled(ctx context.Context) (bool, error) {
	const earlier = 3
	if len(l.runs)-l.failures() < leastRuns(len(l.space.free))+earlier {
		return false, nil
	}
	now, err := l.Result(ctx)
	if err != nil || slices.ContainsFunc(now.Outputs, func(o Output) bool { return o.Fit != nil && !o.Verdict.Settled }) {
		return false, err
	}
	before, err := l.first(len(l.runs) - earlier).Result(ctx)
	if err != nil {
		return false, err
	}
	sameRoles := func(a, b Output) bool {
		return slices.EqualFunc(a.Inputs, b.Inputs, func(a, b Sensitivity) bool { return a.Role == b.Role })
	}
	anyVaried := slices.ContainsFunc(now.Outputs, func(o Output) bool { return o.Fit != nil })
	return anyVaried && slices.EqualFunc(now.Outputs, before.Outputs, sameRoles), nil
}

// first returns the Learner as it was after its first n runs.
func (l *Learner) first(n int) *Learner {
	return &Learner{space: l.space, opts: l.opts, runs: l.runs[:n], nodes: l.nodes}
}

// leastRuns is the number of runs under which no check is believed: so few can be fitted by chance.
func leastRuns(inputs int) int { return max(10, inputs+5) }

// threshold is the total Sobol index that parts inputs that matter from those
// that can be fixed: 1%, or less if so many inputs could add up to over a tenth.
func threshold(inputs int) float64 { return min(0.01, 0.1/float64(inputs)) }

// roleOf lets the two decided roles overlap, so that an input right on the threshold is decided too.
func roleOf(total Estimate, threshold float64) Role {
	switch {
	case total.Lo >= threshold/2 && total.Value >= threshold:
		return Matters
	case total.Hi <= 2*threshold && total.Value < threshold:
		return Negligible
	}
	return Undecided
}

// doubt says why the model cannot be trusted, or nothing if it can.
func (l *Learner) doubt(fit *Fit, m *model) string {
	d, gaps := len(l.space.free), l.space.gaps(m.data.X)
	switch {
	case fit == nil:
		return "the output has not varied"
	case fit.Runs < leastRuns(d):
		return fmt.Sprintf("%s are too few to check a model of %s", count(fit.Runs, "run"), count(d, "input"))
	case len(gaps) > 0:
		return gaps[0]
	case fit.R2 < trustedR2*m.explainable(fit, d):
		return fmt.Sprintf("the model predicts left-out runs poorly (R² %s)", formatR2(fit.R2))
	case fit.Coverage < trustedCoverage:
		return fmt.Sprintf("the model is overconfident: its 90%% intervals hold %.0f%% of left-out runs", 100*fit.Coverage)
	}
	return ""
}

// judge sets the inputs' roles and the verdict.
func (l *Learner) judge(out *Output, m *model) {
	doubt, limit := l.doubt(out.Fit, m), threshold(len(l.space.free))
	for _, i := range l.space.free {
		out.Inputs[i].Role = Undecided
		if doubt == "" {
			out.Inputs[i].Role = roleOf(*out.Inputs[i].SobolTotal, limit)
		}
	}
	names := map[Role][]string{}
	for _, s := range out.Ranked() {
		names[s.Role] = append(names[s.Role], printable(s.Name))
	}
	var lines []string
	say := func(role Role, label string) {
		if len(names[role]) > 0 {
			lines = append(lines, label+": "+strings.Join(names[role], ", ")+".")
		}
	}
	if doubt != "" {
		lines = append(lines, "We do not know yet which inputs matter: "+doubt+".")
	} else {
		say(Matters, "These inputs matter")
		say(Negligible, fmt.Sprintf("These can be fixed, each with under %.2g%% of the variance", 100*limit))
		say(Undecided, "These are undecided")
		lines = append(lines, fmt.Sprintf("The model predicts left-out runs with R² %s.", formatR2(out.Fit.R2)))
	}
	say(Fixed, "These were held fixed")
	out.Verdict.Settled = len(names[Undecided]) == 0
	advice := "More runs are needed."
	if out.Verdict.Settled {
		advice = "No more runs are needed for this verdict; they would narrow the intervals."
	}
	out.Verdict.Text = strings.Join(append(lines, advice), "\n")
}

func formatR2(r2 float64) string {
	switch {
	case r2 > 0.999:
		return "above 0.999"
	case r2 < 0:
		return "below 0"
	}
	return fmt.Sprintf("= %.3f", r2)
}
