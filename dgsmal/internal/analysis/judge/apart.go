package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// Apart holds the runs that stand apart: their values are far from the rest, and the other runs did not foresee that, or they
// look like markers of failure. They may be a discovery or a fault, so every interval spans the answers with and without them.
type Apart struct {
	Runs    []int     // their places among the study's
	Markers []float64 // those of their values that look like a program's way to report a failure

	// Without is what the other runs give; nil if their output does not vary. R2 is that of their own check.
	Without *question.Findings
	R2      float64
}

// StandApart returns the runs of an output that do, or nil. leftOut gives what is predicted of each run that was fitted:
// a far run is foreseen if that misses it by at most half of its distance from the median.
func (e Evidence) StandApart(leftOut func() []question.Estimate) *Apart {
	const far, most = 4, 5 // in the standard deviations of a normal bulk; more runs than that are roughness, and no news
	usable := e.usable()
	if e.Series || e.Components[0].Exhaustive || len(usable) < LeastRuns(1, 1) {
		return nil
	}
	y := slices.Sorted(slices.Values(lists.Map(usable, e.value)))
	quantile := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, y, nil) }
	median, bulk := quantile(0.5), (quantile(0.9)-quantile(0.1))/2.56
	leftOut = sync.OnceValue(leftOut) // it is seldom needed
	unforeseen := lists.Filter(usable, func(run int) bool {
		away := math.Abs(e.value(run) - median)
		if away <= far*bulk {
			return false
		}
		fitted := slices.IndexFunc(e.Components[0].X, func(u []float64) bool { return slices.Equal(u, e.Runs[run].U) })
		return fitted >= 0 && math.Abs(e.value(run)-leftOut()[fitted].Value) > away/2
	})
	a := &Apart{Markers: e.markers(y)}
	a.Runs = lists.Filter(usable, func(run int) bool {
		return slices.Contains(a.Markers, e.value(run)) || len(unforeseen) <= most && slices.Contains(unforeseen, run)
	})
	if len(a.Runs) == 0 {
		return nil
	}
	return a
}

func (e Evidence) usable() []int {
	return lists.Filter(lists.Places(e.Runs), func(run int) bool { return e.Usable(e.Runs[run]) })
}

func (e Evidence) value(run int) float64 { return e.Of(e.Runs[run])[0] }

func (a *Apart) doubts() (doubts []doubt) {
	if a == nil {
		return nil
	}
	for _, marker := range a.Markers {
		doubts = append(doubts, doubt{
			cause: fmt.Sprintf("the value %g may be a marker of failure, and not a result", marker), deep: true,
			advice: "Mark the runs that failed as such, with an empty value or NaN.",
		})
	}
	return doubts
}

// share returns the part of the output's variance that comes of those runs. Nothing shows which inputs it belongs to.
func (a *Apart) share(sd float64) float64 {
	switch {
	case a == nil:
		return 0
	case a.Without == nil:
		return 1
	}
	return max(1-math.Pow(a.Without.SD.Value/sd, 2), 0)
}

// span lets the findings' intervals hold those without the runs.
func (a *Apart) span(f *question.Findings) {
	if a == nil {
		return
	}
	constant := &question.Findings{Parts: make([]question.Measures, len(f.Parts)), Mean: f.Mean}
	f.Span(cmp.Or(a.Without, constant))
}

// onApart names the runs that stand apart, says what sets them apart, and gives the answer without them.
func (c Case) onApart() (lines words.List) {
	const mostNamed = 3
	a, e := c.Apart, c.evidence
	if a == nil {
		return nil
	}
	others := lists.Filter(e.usable(), func(run int) bool { return !slices.Contains(a.Runs, run) })
	rest, them := lists.Map(others, e.value), []string{"it", "them"}[min(len(a.Runs)-1, 1)]
	for _, run := range a.Runs[:min(len(a.Runs), mostNamed)] {
		point := lists.Map(e.AsRun.Free, func(i int) string {
			return words.Printable(e.AsRun.Inputs[i].Name) + " = " + c.short(i, e.Runs[run].X[i])
		})
		lines.Add("Run %d of the %d stands apart, with %.4g where the others have %.4g to %.4g, at %s.",
			run+1, len(e.Runs), e.value(run), slices.Min(rest), slices.Max(rest), strings.Join(point, ", "))
	}
	if len(a.Runs) > mostNamed {
		lines.Add("In all, %d runs stand apart.", len(a.Runs))
	}
	if sides := c.setApartBy(others); sides != nil {
		lines.Add("What sets %s apart: no other run has %s.", them, strings.Join(sides, " and "))
	}
	if a.Without == nil {
		lines.Add("Without %s, the output does not vary.", them)
		return lines
	}
	without := Case{Names: c.Names, Shares: lists.Map(a.Without.Parts, stake)}
	leaders := lists.Filter(without.ranked(), func(i int) bool { return without.Shares[i].Value >= 0.05 })
	shares := lists.Map(leaders, func(i int) string { return words.Printable(c.Names[i]) + " " + percent(without.Shares[i].Value) })
	lines.Add("Without %s, the standard deviation is %s, and the total indices above 5%% are: %s. The intervals span both answers.",
		them, sheet.Number(a.Without.SD.Value, 3), cmp.Or(words.Few(shares, ", "), "none"))
	return lines
}

func (c Case) short(input int, x float64) string {
	if in := c.evidence.AsRun.Inputs[input]; in.Discrete {
		return words.Printable(in.Format(x))
	}
	return fmt.Sprintf("%.4g", x)
}

// setApartBy returns up to four conditions on inputs that only the runs apart meet together, or nil. Each in turn rules out most of the others.
func (c Case) setApartBy(others []int) (sides []string) {
	e := c.evidence
	for len(others) > 0 {
		left, side := others, ""
		for j, i := range e.AsRun.Free {
			own := lists.Map(c.Apart.Runs, func(run int) float64 { return e.Runs[run].X[i] })
			low, high, slack := slices.Min(own), slices.Max(own), 0.05 // so that the least of some runs that lie together is not singled out
			u, name := e.AsRun.Marginals[j].Unit, words.Printable(e.AsRun.Inputs[i].Name)
			try := func(meets func(float64) bool, text string) {
				if some := lists.Filter(others, func(run int) bool { return meets(e.Runs[run].U[j]) }); len(some) < len(left) {
					left, side = some, text
				}
			}
			if !e.AsRun.Marginals[j].Unordered() {
				try(func(v float64) bool { return v <= u(high)+slack }, fmt.Sprintf("%s as low as %s", name, c.short(i, high)))
				try(func(v float64) bool { return v >= u(low)-slack }, fmt.Sprintf("%s as high as %s", name, c.short(i, low)))
			} else if low == high {
				try(func(v float64) bool { return math.Abs(v-u(low)) < runs.Alike }, fmt.Sprintf("%s at %s", name, c.short(i, low)))
			}
		}
		if side == "" || len(sides) == 4 {
			return nil
		}
		others, sides = left, append(sides, side)
	}
	return sides
}
