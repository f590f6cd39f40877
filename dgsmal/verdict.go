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
// asked after every run would otherwise stop on a lucky one. It is false before
// 20 runs, and 10 after the initial design, which give the unsuspected a chance to show.
func (l *Learner) Settled(ctx context.Context) (bool, error) {
	const earlier = 3
	if d := len(l.space.free); len(l.runs)-l.failures() < max(20, leastRuns(d)+earlier, l.opts.initial(d)+10) {
		return false, nil
	}
	now, err := l.Result(ctx)
	if err != nil || slices.ContainsFunc(now.Outputs, func(o Output) bool { return !o.Verdict.Settled }) {
		return false, err
	}
	before, err := l.first(len(l.runs) - earlier).Result(ctx)
	if err != nil {
		return false, err
	}
	sameRoles := func(a, b Output) bool {
		return slices.EqualFunc(a.Inputs, b.Inputs, func(a, b Sensitivity) bool { return a.Role == b.Role })
	}
	return slices.EqualFunc(now.Outputs, before.Outputs, sameRoles), nil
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
	d, gaps := len(l.space.free), m.gaps()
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
	var unseen []string
	for j, i := range l.space.free {
		s := &out.Inputs[i]
		if s.Role = Undecided; doubt == "" {
			s.Role = roleOf(*s.SobolTotal, limit)
		}
		if s.Role == Negligible && !l.space.reachesBothEnds(m.data.X, j) {
			s.Role, unseen = Undecided, append(unseen, printable(s.Name))
		}
	}
	names := map[Role][]string{}
	for _, s := range out.Ranked() {
		names[s.Role] = append(names[s.Role], printable(s.Name))
	}
	var lines []string
	say := func(label string, names []string) {
		if len(names) > 0 {
			lines = append(lines, label+": "+strings.Join(names, ", ")+".")
		}
	}
	if doubt != "" {
		lines = append(lines, "We do not know yet which inputs matter: "+doubt+".")
	} else {
		say("These inputs matter", names[Matters])
		say(fmt.Sprintf("These can be fixed, each with about %.2g%% or less of the variance", 100*limit), names[Negligible])
		say("These are undecided", names[Undecided])
		say("These showed no effect, but no run has given an output near one end of their range", unseen)
		lines = append(lines, l.caveats(out.Fit, m, limit)...)
	}
	say("These were held fixed", names[Fixed])
	out.Verdict.Settled = len(names[Undecided]) == 0
	advice := "More runs are needed."
	if out.Verdict.Settled {
		advice = "The verdict needs no more runs, though more would narrow the intervals."
	}
	out.Verdict.Text = strings.Join(append(lines, advice), "\n")
}

// caveats says what a trusted model's roles rest on.
func (l *Learner) caveats(fit *Fit, m *model, threshold float64) []string {
	lines := []string{fmt.Sprintf("The model predicts left-out runs with R² %s.", formatR2(fit.R2))}
	if share := m.noiseShare(fit); m.data.Noise == 0 && share > threshold {
		lines = append(lines, fmt.Sprintf("%.2g%% of the variance was taken for noise. If repeated runs agree, it is fine detail instead, and may belong to any input.", 100*min(share, 0.99)))
	}
	if l.opts.Model == paper {
		lines = append(lines, "The paper's model gives every input some effect, so it overrates weak ones.")
	}
	return lines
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
