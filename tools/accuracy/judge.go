package main

import (
	"errors"
	"math"
	"strconv"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures/data/accuracy"
)

// Bounds on an input's true share of the variance.
const (
	mattersFrom   = 0.005 // under this, "matters" is wrong
	negligibleTo  = 0.02  // over this, "negligible" is wrong
	importantOver = 0.05  // to call such an input negligible is a miss
	judgedFrom    = 0.01  // the intervals of weaker inputs are not judged
)

// A truth is what an answer is compared with. All but Total may be missing.
type truth struct {
	Total   []float64 `json:"sobol_total"`
	First   []float64 `json:"sobol_first,omitempty"`
	Shapley []float64 `json:"shapley,omitempty"`
	Sq      []float64 `json:"sq,omitempty"`
	Abs     []float64 `json:"abs,omitempty"`
	// Distribution has the keys of a dgsmal.Distribution.
	Distribution map[string]float64 `json:"distribution,omitempty"`

	leading []bool // if set, the inputs whose intervals are judged
}

// stake is the share on which a role is judged: the total index, or the Shapley effect if that is larger.
// Where only the first-order index is known, the mean of the two indices stands in for the effect, which it is for two inputs.
func (t truth) stake(i int) float64 {
	switch {
	case t.Shapley != nil:
		return max(t.Total[i], t.Shapley[i])
	case t.First != nil:
		return max(t.Total[i], (t.Total[i]+t.First[i])/2)
	}
	return t.Total[i]
}

// An answer compares one result with the truth.
type answer struct {
	Trial   string  `json:"trial"`
	Design  string  `json:"design"`
	Seed    int     `json:"seed"`
	Runs    int     `json:"n"`
	Inputs  int     `json:"inputs,omitempty"`
	Settled bool    `json:"settled,omitempty"`
	Decided int     `json:"decided"`
	Wrong   int     `json:"wrong,omitempty"`
	Missed  []int   `json:"missed,omitempty"` // the places of the important inputs that were called negligible
	Error   float64 `json:"error"`            // of the total indices, summed
	MeanY   float64 `json:"mean_y,omitempty"` // of the shared runs
	// Predicted counts those of freshRuns whose prediction interval holds, and Width is their mean width over the output's sd.
	Predicted int     `json:"predicted,omitempty"`
	Width     float64 `json:"width,omitempty"`

	// Intervals has the keys of the truth. Their ends are relative to it, or for the distribution in units of its sd.
	Intervals map[string]accuracy.Intervals `json:"intervals,omitempty"`
}

func (t truth) judge(output dgsmal.Output) (answer, error) {
	a := answer{Inputs: len(output.Inputs), Settled: output.Verdict.Settled, Intervals: map[string]accuracy.Intervals{}}
	keep := func(measure string, e dgsmal.Estimate, truth, unit float64) {
		a.Intervals[measure] = append(a.Intervals[measure], [2]float64{round((e.Lo - truth) / unit), round((e.Hi - truth) / unit)})
	}
	for i, in := range output.Inputs {
		if in.SobolTotal == nil {
			return a, errors.New("the output never varied")
		}
		a.Error += math.Abs(in.SobolTotal.Value - t.Total[i])
		a.judgeRole(i, in.Role, t.stake(i))
		for _, m := range []struct {
			name          string
			estimate      *dgsmal.Estimate
			truth, shares []float64
		}{
			{"sobol_total", in.SobolTotal, t.Total, t.Total}, {"sobol_first", in.SobolFirst, t.First, t.First},
			{"shapley", in.Shapley, t.Shapley, t.Shapley}, {"sq", &in.Sq, t.Sq, t.Total}, {"abs", &in.Abs, t.Abs, t.Total},
		} {
			if m.estimate != nil && m.truth != nil && (t.leading == nil && m.shares[i] >= judgedFrom || t.leading != nil && t.leading[i]) {
				keep(m.name, *m.estimate, m.truth[i], m.truth[i])
			}
		}
	}
	if d := output.Distribution; d != nil && t.Distribution != nil {
		for measure, e := range map[string]dgsmal.Estimate{"mean": d.Mean, "sd": d.SD, "q05": d.Q05, "q50": d.Q50, "q95": d.Q95} {
			keep(measure, e, t.Distribution[measure], t.Distribution["sd"])
		}
	}
	a.Error = round(a.Error)
	return a, nil
}

func (a *answer) judgeRole(place int, role dgsmal.Role, stake float64) {
	if role == dgsmal.Matters || role == dgsmal.Negligible {
		if a.Decided++; !isRight(role, stake) {
			a.Wrong++
		}
	}
	if role == dgsmal.Negligible && stake > importantOver {
		a.Missed = append(a.Missed, place)
	}
}

// round keeps three digits, and so the sign.
func round(x float64) float64 { return roundTo(3, x) }

func roundTo(digits int, x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return rounded
}
