package judge

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// The runs that gave a value must stand for the inputs' distribution. Leaving one out cannot show that they do not, since the others
// share the fault. So this check seeks holes: parts of the distribution that the runs leave out, whether by design, by dependence or
// by failing there. A hole lies along one input, in a pair of them, or off a surface that the runs keep to.

// A design is those runs, without repeats, in the space that they were made in.
type design struct {
	law.Space
	asked   law.Space
	points  [][]float64
	columns gp.Matrix
	// separate holds the points that count as independent draws. Those of Sobol's and Morris's designs resemble each other by construction.
	separate [][]float64
	lost     bool // other runs have failed
}

// A hole is a doubt of some of the design's inputs.
type hole struct {
	doubt
	// vast says that it holds most of the distribution. If one of its inputs acts, any other could act within it.
	vast bool
}

const varyFreely = "More runs are needed, in which every input varies freely over its range."

// holes returns the doubts that they raise.
func (j *judgement) holes() (doubts []doubt) {
	if j.Exhaustive || len(j.X) < LeastRuns(len(j.Names), 1) {
		return nil
	}
	d, places := j.design(), j.evidence.Asked.Places(j.evidence.AsRun)
	surfaces := slices.Concat(d.oneAtATime(), d.ties())
	if len(surfaces) == 0 {
		surfaces = d.predicted(runs.Pick(places, j.ranked()))
	}
	for _, h := range slices.Concat(surfaces, d.pairs(), d.stretches()) {
		own := h.inputs
		h.advice, h.inputs = varyFreely, j.where(func(i int) bool { return slices.Contains(own, places[i]) })
		if h.inputs == nil { // a what-if has fixed them
			h.inputs = []int{}
		}
		doubts = append(doubts, h.doubt)
		if h.vast && (len(h.inputs) < len(own) || slices.ContainsFunc(h.inputs, func(i int) bool { return j.Shares[i].Value >= j.threshold })) {
			doubts = append(doubts, doubt{cause: h.cause, advice: h.advice})
		}
	}
	// Where the model puts most of the variance in a hole, every share is that much smaller than the runs show it.
	if shrunk := j.where(func(i int) bool {
		return j.Roles[i] == Negligible && j.Shares[i].Value*j.Variance > 2*j.threshold*j.runsVariance()
	}); shrunk != nil && !j.WhatIf {
		doubts = append(doubts, doubt{cause: "they are small over the stated ranges, but not beside the variance that the runs have", inputs: shrunk})
	}
	return doubts
}

func (c Case) design() design {
	d, seen := design{Space: c.evidence.AsRun, asked: c.evidence.Asked, lost: c.Failed > 0}, map[uint64]bool{}
	for _, u := range c.evidence.Components[0].X {
		if key := runvalues.Key(u); !seen[key] {
			seen[key], d.points = true, append(d.points, u)
			if !slices.ContainsFunc(d.separate, func(other []float64) bool { return d.resembles(u, other) }) {
				d.separate = append(d.separate, u)
			}
		}
	}
	d.columns = gp.Columns(d.points)
	return d
}

// resembles reports whether two points share half of their continuous values.
func (d design) resembles(a, b []float64) bool {
	same, continuous := 0, 0
	for j, m := range d.Marginals {
		if m.Levels() == 0 {
			if continuous++; a[j] == b[j] && a[j] > 0 && a[j] < 1 {
				same++
			}
		}
	}
	return same > 0 && 2*same >= continuous
}

func (d design) quoted(j int) string { return strconv.Quote(d.Input(j).Name) }

func (d design) level(j int, u float64) string {
	return fmt.Sprintf("%s at %q", d.quoted(j), d.Input(j).Format(d.Marginals[j].Value(u)))
}

// stretches returns each input's hole of its own: a level, 15% of its probability at an end, or 45% between runs.
func (d design) stretches() (holes []hole) {
	const steps, end, between = 100, 15, 45
	const rounding = 1e-8 // more than a run's u differs from that of its level
	for j, m := range d.Marginals {
		values, h := slices.Compact(slices.Sorted(slices.Values(d.columns.Row(j)))), hole{doubt: doubt{inputs: []int{j}}}
		untried := func(from, to float64) bool {
			next, _ := slices.BinarySearch(values, from-rounding)
			return next == len(values) || values[next] > to+rounding
		}
		below, above, widest := 0, 0, 0
		for k, from := 0, 0; k < steps; k++ {
			switch u := m.Quantile((float64(k) + 0.5) / steps); {
			case m.Unordered():
				if untried(u, u) && d.asked.Allows(d.Space, j, u) {
					h.cause, h.warn = fmt.Sprintf("no run with an output has %s", d.level(j, u)), len(d.points) >= 2*m.Levels()
				}
			case u < values[0]-rounding:
				below, from = below+1, k+1
			case u > values[len(values)-1]+rounding:
				above++
			default:
				for from <= k && !untried(m.Quantile((float64(from)+0.5)/steps), u) {
					from++
				}
				widest = max(widest, k+1-from)
			}
		}
		switch {
		case below+above > 60:
			h.cause = fmt.Sprintf("the runs cover only %d%% of the range of %s, so its measures rest on extrapolation", steps-below-above, d.quoted(j))
			h.deep, h.vast, h.warn = true, true, true
		case widest > 90 || widest > 0 && len(values) == 2:
			h.cause, h.warn = fmt.Sprintf("%s was tried at only two levels, which says nothing of what lies between", d.quoted(j)), true
		case widest > between:
			h.cause = fmt.Sprintf("%s was tried at too few levels", d.quoted(j))
		case max(below, above) > end:
			h.cause = fmt.Sprintf("no run has given an output near one end of the range of %s", d.quoted(j))
		}
		if h.cause != "" {
			holes = append(holes, h)
		}
	}
	return holes
}

// oneAtATime returns the hole of runs that differ from the commonest values in no more than one input.
func (d design) oneAtATime() []hole {
	changed := make([]int, len(d.points))
	h := hole{doubt{cause: "the runs change only one input at a time from a base point, so they show no interactions", deep: true, warn: true}, true}
	for j := range d.Marginals {
		base, _ := stat.Mode(d.columns.Row(j), nil)
		for p, u := range d.columns.Row(j) {
			if u != base {
				changed[p]++
			}
		}
		h.inputs = append(h.inputs, j)
	}
	if len(d.Marginals) < 2 || slices.Max(changed) > 1 {
		return nil
	}
	return []hole{h}
}
