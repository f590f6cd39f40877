// Package verdict checks a model and the runs behind it, and says which inputs matter.
package verdict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/words"
)

// Case is the evidence on one output.
type Case struct {
	Names, Fixed []string
	Marginals    []measure.Marginal
	X            [][]float64
	Y            []float64
	Totals       []measure.Estimate
	Fit          *Fit // nil if the output never varied
	StatedNoise  bool
	Caveat       string
}

// Fit says how well the model predicts left-out runs.
type Fit struct {
	Runs                int
	R2, Coverage, Noise float64
}

// Role is the verdict on one input.
type Role string

// The roles.
const (
	Matters    Role = "matters"
	Negligible Role = "negligible"
	Undecided  Role = "undecided"
)

// Verdict is the judgement of a Case.
type Verdict struct {
	Roles   []Role
	Settled bool
	Text    string
	Gaps    []string
}

// A model is trusted if, leaving each run out in turn, it explains trustedR2 of
// the variance that is not noise and its 90% intervals hold trustedCoverage of the runs.
const (
	trustedR2       = 0.8
	trustedCoverage = 0.7
)

// LeastRuns is the number of runs under which no check is believed: so few can be fitted by chance.
func LeastRuns(inputs int) int { return max(10, inputs+5) }

// threshold is the total Sobol index that parts inputs that matter from those
// that can be fixed: 1%, or less if so many inputs could add up to over a tenth.
func threshold(inputs int) float64 { return min(0.01, 0.1/float64(inputs)) }

// roleOf lets the two decided roles overlap, so that an input right on the threshold is decided too.
func roleOf(total measure.Estimate, threshold float64) Role {
	switch {
	case total.Lo >= threshold/2 && total.Value >= threshold:
		return Matters
	case total.Hi <= 2*threshold && total.Value < threshold:
		return Negligible
	}
	return Undecided
}

// doubt says why the model cannot be trusted, or nothing if it can.
func (c Case) doubt(gaps []string) string {
	d, fit := len(c.Names), c.Fit
	switch {
	case fit == nil:
		return "the output has not varied"
	case fit.Runs < LeastRuns(d):
		return fmt.Sprintf("%s are too few to check a model of %s", words.Count(fit.Runs, "run"), words.Count(d, "input"))
	case len(gaps) > 0:
		return gaps[0]
	case fit.R2 < trustedR2*c.explainable():
		return fmt.Sprintf("the model predicts left-out runs poorly (R² %s)", formatR2(fit.R2))
	case fit.Coverage < trustedCoverage:
		return fmt.Sprintf("the model is overconfident: its 90%% intervals hold %.0f%% of left-out runs", 100*fit.Coverage)
	}
	return ""
}

// Judge gives the inputs their roles.
func Judge(c Case) Verdict {
	v := Verdict{Roles: make([]Role, len(c.Names)), Gaps: c.gaps()}
	doubt, limit := c.doubt(v.Gaps), threshold(len(c.Names))
	var unseen []string
	var ranked []int
	for j, name := range c.Names {
		if v.Roles[j] = Undecided; doubt == "" {
			v.Roles[j] = roleOf(c.Totals[j], limit)
		}
		if v.Roles[j] == Negligible && !c.reachesBothEnds(j) {
			v.Roles[j], unseen = Undecided, append(unseen, words.Printable(name))
		}
		ranked = append(ranked, j)
	}
	if doubt == "" {
		slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(c.Totals[b].Value, c.Totals[a].Value) })
	}
	names := map[Role][]string{}
	for _, j := range ranked {
		names[v.Roles[j]] = append(names[v.Roles[j]], words.Printable(c.Names[j]))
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
		lines = append(lines, c.caveats(limit)...)
	}
	say("These were held fixed", words.AllPrintable(c.Fixed))
	v.Settled = len(names[Undecided]) == 0
	advice := "More runs are needed."
	if v.Settled {
		advice = "The verdict needs no more runs, though more would narrow the intervals."
	}
	v.Text = strings.Join(append(lines, advice), "\n")
	return v
}

// caveats says what a trusted model's roles rest on.
func (c Case) caveats(threshold float64) []string {
	lines := []string{fmt.Sprintf("The model predicts left-out runs with R² %s.", formatR2(c.Fit.R2))}
	if share := c.noiseShare(); !c.StatedNoise && share > threshold {
		lines = append(lines, fmt.Sprintf("%.2g%% of the variance was taken for noise. If repeated runs agree, it is fine detail instead, and may belong to any input.", 100*min(share, 0.99)))
	}
	if c.Caveat != "" {
		lines = append(lines, c.Caveat)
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

// explainable returns the share of the output's variance that is not noise.
// Detected noise counts only with ten runs for each input: with fewer, detail
// that the model has missed looks just the same. At least half must be explained.
func (c Case) explainable() float64 {
	if !c.StatedNoise && c.Fit.Runs < 10*(len(c.Names)+1) {
		return 1
	}
	return max(1-c.noiseShare(), 0.5/trustedR2)
}

func (c Case) noiseShare() float64 { return c.Fit.Noise * c.Fit.Noise / stat.Variance(c.Y, nil) }
