package dgsmal

import (
	"cmp"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// Result is the answer of a study. It marshals to the command's JSON.
type Result struct {
	Evaluations int          `json:"evaluations"` // every run told, the failed ones too
	Failed      int          `json:"failed"`      // runs that gave no output at all
	Warnings    []string     `json:"warnings"`
	Outputs     []Output     `json:"outputs"`
	Series      []Series     `json:"series,omitempty"`
	Limits      []Exceedance `json:"limits,omitempty"`
	// These answer a [Query].
	Given  *Given  `json:"given,omitempty"`
	WhatIf *WhatIf `json:"what_if,omitempty"`
}

// Output is what is known of one output.
type Output struct {
	Name    string        `json:"name"`
	Missing int           `json:"missing"` // runs that failed for it alone: they gave other outputs, and are not in [Result.Failed]
	Inputs  []Sensitivity `json:"inputs"`  // in the order of the study's Inputs
	Groups  []Group       `json:"groups,omitempty"`
	Verdict Verdict       `json:"verdict"`
	Fit     *Fit          `json:"fit"` // nil if the output never varied
	// Pairs lists interactions, largest first. It leaves out those that cannot reach 1%, and is empty for correlated inputs.
	// They are looked for among the 12 strongest inputs, and at most 30 are given.
	Pairs []Pair `json:"pairs,omitempty"`
	// Distribution is that of the output under the inputs' own, less any noise. It is nil if the output never varied.
	Distribution *Distribution `json:"distribution,omitempty"`
	Quantiles    []Quantile    `json:"quantiles,omitempty"` // those of a [Query]
}

// Pair is the share of the variance that two inputs explain together, beyond what each does alone.
type Pair struct {
	Inputs      [2]string `json:"inputs"`
	SobolSecond Estimate  `json:"sobol_second"`
}

// Distribution sums up the values that an output takes.
type Distribution struct {
	Mean Estimate `json:"mean"`
	SD   Estimate `json:"sd"`
	Q05  Estimate `json:"q05"`
	Q50  Estimate `json:"q50"`
	Q95  Estimate `json:"q95"`
}

// Series is what is known of an output that is a curve. Its indices are those of its steps, weighted by each step's variance.
type Series struct {
	Name    string        `json:"name"`
	Missing int           `json:"missing"` // as of an [Output]; a series with a gap is missing
	Inputs  []SeriesInput `json:"inputs"`  // in the order of the study's Inputs
	Groups  []Group       `json:"groups,omitempty"`
	Verdict Verdict       `json:"verdict"`
	Fit     *Fit          `json:"fit"`              // of the components; nil if the series never varied
	Labels  []string      `json:"labels,omitempty"` // of the steps
	Axis    string        `json:"axis,omitempty"`   // the name of the axis, if it has one
	Times   []float64     `json:"times,omitempty"`  // the steps' places on that
	// Components is the number of principal components that were modelled, and LeftOut the share of the variance that they miss.
	// That is measured on runs that they were not made from. It may belong to any input, so it widens every interval.
	Components int     `json:"components"`
	LeftOut    float64 `json:"left_out"`
	// Mean is averaged over the steps, and SD is the root of their mean variance, less any noise. They are nil if the series never varied.
	Mean *Estimate `json:"mean,omitempty"`
	SD   *Estimate `json:"sd,omitempty"`
}

// SeriesInput is how a series depends on one input. The indices are nil if it never varied.
type SeriesInput struct {
	Name       string    `json:"name"`
	Role       Role      `json:"role"`
	SobolFirst *Estimate `json:"sobol_first"`
	SobolTotal *Estimate `json:"sobol_total"`
	Shapley    *Estimate `json:"shapley,omitempty"` // only for correlated inputs
	// Steps holds the total index at each step, and nil where the series does not vary.
	Steps []*float64 `json:"steps"`
	// StepTotals holds the same with their intervals.
	StepTotals []*Estimate `json:"step_totals"`
}

// AsOutput returns the series' ranking and verdict in the form of an output's, without DGSMs.
func (s Series) AsOutput() Output {
	out := Output{Name: s.Name, Missing: s.Missing, Groups: s.Groups, Verdict: s.Verdict, Fit: s.Fit}
	for _, in := range s.Inputs {
		shares := Shares{SobolFirst: in.SobolFirst, SobolTotal: in.SobolTotal, Shapley: in.Shapley}
		out.Inputs = append(out.Inputs, Sensitivity{Name: in.Name, Role: in.Role, Shares: shares})
	}
	return out
}

// Estimate is a value with its 90% interval. Its fields are Value, Lo and Hi, each a float64.
type Estimate question.Estimate

// Sensitivity is how one output depends on one input.
type Sensitivity struct {
	Name string `json:"name"`
	Role Role   `json:"role"`

	// The DGSMs, in the user's own units: the mean slope, the mean absolute
	// slope and the mean squared slope. They are 0 for a fixed input.
	// A whole number's slope is the step between neighbours. A choice has no order:
	// its Raw is 0, and Abs and Sq are those of the change between two different levels.
	Raw Estimate `json:"raw"`
	Abs Estimate `json:"abs"`
	Sq  Estimate `json:"sq"`

	Shares
}

// Group is how one output depends on a group of inputs together.
type Group struct {
	Name   string   `json:"name"`
	Inputs []string `json:"inputs"`
	Role   Role     `json:"role"` // a group can matter though each of its inputs is negligible
	Shares
}

// Shares are the unit-free measures, as fractions of the output's variance.
// They are nil if the output never varied.
type Shares struct {
	// Bound is C·E[slope²] / Var y, with C the input's Poincaré constant, and for a group the sum of its inputs'. It is
	// near SobolTotal for a gentle effect and far above it for a wiggly one. With correlated inputs it is only a guide.
	Bound      *Estimate `json:"bound"`       // the Poincaré upper bound on SobolTotal; it may exceed 1
	SobolFirst *Estimate `json:"sobol_first"` // the share explained alone
	SobolTotal *Estimate `json:"sobol_total"` // the share explained alone and in interactions
	// Shapley is an input's fair part of the variance; these add up to 1. Only studies with correlated inputs have it.
	// There SobolFirst includes what the input tells of others, and SobolTotal is only what they cannot tell of it.
	Shapley *Estimate `json:"shapley,omitempty"`
}

// Role is the verdict on one input or group. It is a string: its constant's name in lower case.
type Role judge.Role

// The roles that an input can have.
const (
	Matters         = Role(judge.Matters)    // it accounts for a real share of the variance
	Negligible      = Role(judge.Negligible) // it can be fixed at any value in its range
	Undecided       = Role(judge.Undecided)  // more runs are needed to tell
	Fixed      Role = "fixed"                // its bounds are equal, so it was not studied
)

// Verdict says how far an output's measures can be trusted.
type Verdict struct {
	// Settled is true if the model passes its checks and no input is undecided.
	Settled bool `json:"settled"`
	// Text says in plain words which inputs matter, which can be fixed, which
	// are undecided, and whether more runs are needed. It has one sentence a line.
	Text string `json:"text"`
	// FixingCost is the share of the variance that is given up, at most, by fixing all
	// the negligible inputs at once: the sum of their total indices. It is nil if there are none.
	FixingCost *Estimate `json:"fixing_cost,omitempty"`
	// MoreRuns is how many runs to add before asking again: half as many as there are. It is no forecast
	// that they will settle the verdict. It is 0 if none are needed, or if Text names something else to do first.
	MoreRuns int `json:"more_runs,omitempty"`
}

// Fit says how well the model predicts each run when that run is left out. Its fields are:
//
//	Runs     int     // the runs that the model was fitted on
//	R2       float64 // 1 − Σ error² / Σ (y − ȳ)²
//	Coverage float64 // the share of runs within their 90% interval
//	Noise    float64 // the noise's standard deviation, stated or detected; 0 if none
type Fit judge.Check

// Input returns the input with the given name, and whether there is one.
func (o Output) Input(name string) (Sensitivity, bool) {
	for _, s := range o.Inputs {
		if s.Name == name {
			return s, true
		}
	}
	return Sensitivity{}, false
}

// Ranked returns the inputs by falling Shapley effect or, without that, total Sobol index; fixed ones last.
func (o Output) Ranked() []Sensitivity {
	importance := func(s Sensitivity) float64 {
		switch {
		case s.Role == Fixed:
			return -1
		case s.SobolTotal == nil:
			return 0
		case s.Shapley != nil:
			return s.Shapley.Value
		}
		return s.SobolTotal.Value
	}
	ranked := slices.Clone(o.Inputs)
	slices.SortStableFunc(ranked, func(a, b Sensitivity) int { return cmp.Compare(importance(b), importance(a)) })
	return ranked
}

// Diagnosis holds the curves behind one output's answer, for drawing. It has
// only a name if the output never varied.
type Diagnosis struct {
	Name        string
	Effects     []Effect     // one for each input that is not fixed
	LeaveOneOut []Prediction // one for each run that the model was fitted on
	Convergence []Checkpoint // the answer after growing numbers of runs
}

// Effect is how an output changes along one input, averaged over the others.
type Effect struct {
	Input  string
	X      []float64  // in the input's units
	Levels []string   // of a choice, whose X count them from 0
	Value  []Estimate // the mean output at each X
	Slope  []Estimate // the mean slope at each X
}

// Prediction compares a run with what the model predicts from the other runs.
type Prediction struct {
	Observed  float64
	Predicted Estimate
}

// Checkpoint is the answer from the first so many runs.
type Checkpoint struct {
	Evaluations int
	Inputs      []Sensitivity
}

// DGSM holds the three derivative-based global sensitivity measures of one
// output without intervals: one entry per input, in the user's own units.
type DGSM struct {
	Raw []float64 // E[∂f/∂xᵢ]
	Abs []float64 // E|∂f/∂xᵢ|
	Sq  []float64 // E[(∂f/∂xᵢ)²]
}
