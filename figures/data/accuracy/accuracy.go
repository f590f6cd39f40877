// Package accuracy holds the runs behind docs/accuracy-tables.md: how close the default
// method and its rivals come to the truth, and how far their answers can be trusted.
//
// They are recomputed, from the root of the repository, by
//
//	go run ./tools/accuracy
//
// The folder's other JSON files hold that tool's results on its trial functions, and are not embedded.
package accuracy

import (
	_ "embed"
	"encoding/json"
	"math"
	"slices"
	"sync"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
)

// The methods that are compared.
const (
	Default      = "default"
	DefaultBatch = "default in fours" // asked for four points at a time
	DefaultQR    = "default model, qr"
	PaperDIG     = "paper model, dig"
	PaperQR      = "paper model, qr"
)

// Results is all that one use of tools/accuracy measured.
type Results struct {
	Command string `json:"command"`
	Commit  string `json:"commit"` // of the code that ran
	Go      string `json:"go"`     // the Go version and platform
	Python  string `json:"python"` // the versions of SALib and NumPy
	SALib   []Need `json:"salib"`
	Runs    Runs   `json:"runs"`
}

// Need is what SALib's dgsm takes to match the default on one problem.
type Need struct {
	Problem string  `json:"problem"`
	Target  float64 `json:"target"` // the default's mean error, or 0.01 if that is more
	// Evaluations is the size of the first design whose mean Error is within
	// Target or, if Error is larger, of the last one tried.
	Evaluations int     `json:"evaluations"`
	Error       float64 `json:"error"`
}

// Run compares one answer with the truth. On the held-out problems, each slope
// is first multiplied by its input's range.
type Run struct {
	Problem     string `json:"problem"`
	Method      string `json:"method"`
	Evaluations int    `json:"n"`
	Seed        int    `json:"seed"`

	// The relative errors of the squared and the absolute DGSM.
	ErrorSq  float64 `json:"sq"`
	ErrorAbs float64 `json:"abs"`

	Settled bool `json:"settled,omitempty"`
	// Decided counts the inputs said to matter or to be negligible. Of those, Wrong counts
	// the first kind with a true total Sobol index under 0.5%, and the second with one over 2%.
	Decided int `json:"decided,omitempty"`
	Wrong   int `json:"wrong,omitempty"`

	// Intervals holds, under the keys "sq", "abs" and "sobol_total", those of the inputs with
	// at least 5% of the top true squared DGSM. Only Default, DefaultQR and PaperDIG have them.
	Intervals map[string]Intervals `json:"intervals,omitempty"`

	// Commit names the code that ran, if the run was kept from earlier [Results].
	Commit string `json:"commit,omitempty"`
}

// Intervals lists the ends of 90% intervals, each as (end − truth)/truth.
type Intervals [][2]float64

// Coverage returns the share of the intervals that hold the truth.
func (intervals Intervals) Coverage() float64 {
	var held float64
	for _, ends := range intervals {
		if ends[0] <= 0 && 0 <= ends[1] {
			held++
		}
	}
	return held / float64(len(intervals))
}

// MedianWidth returns the intervals' median width as a multiple of the truth.
func (intervals Intervals) MedianWidth() float64 {
	n := len(intervals)
	if n == 0 {
		return math.NaN()
	}
	widths := make([]float64, n)
	for i, ends := range intervals {
		widths[i] = ends[1] - ends[0]
	}
	slices.Sort(widths)
	return (widths[(n-1)/2] + widths[n/2]) / 2
}

// Runs lists runs, those of one problem and method in the order of their seeds.
type Runs []Run

// On returns the runs on any of the problems.
func (runs Runs) On(list ...problems.Problem) Runs {
	return runs.where(func(r Run) bool {
		return slices.ContainsFunc(list, func(p problems.Problem) bool { return p.Name == r.Problem })
	})
}

// Of returns the runs of one method.
func (runs Runs) Of(method string) Runs {
	return runs.where(func(r Run) bool { return r.Method == method })
}

// After returns the answers from the given number of evaluations.
func (runs Runs) After(evaluations int) Runs {
	return runs.where(func(r Run) bool { return r.Evaluations == evaluations })
}

func (runs Runs) where(keep func(Run) bool) Runs {
	return slices.DeleteFunc(slices.Clone(runs), func(r Run) bool { return !keep(r) })
}

// Intervals pools the runs' intervals on one measure.
func (runs Runs) Intervals(measure string) (pooled Intervals) {
	for _, r := range runs {
		pooled = append(pooled, r.Intervals[measure]...)
	}
	return pooled
}

// Errors arranges runs of one length for [experiment.Results.Score]. In each summary,
// Acq is the method, and Final holds [experiment.RelativeSq] and [experiment.RelativeAbs].
func (runs Runs) Errors() (results experiment.Results) {
	for _, r := range runs {
		s, found := results.Find(r.Problem, r.Method)
		if !found {
			s = experiment.Summary{Problem: r.Problem, Acq: r.Method, Final: map[experiment.Metric][]float64{}}
			results = append(results, s)
		}
		s.Final[experiment.RelativeSq] = append(s.Final[experiment.RelativeSq], r.ErrorSq)
		s.Final[experiment.RelativeAbs] = append(s.Final[experiment.RelativeAbs], r.ErrorAbs)
	}
	return results
}

//go:embed results.json
var stored []byte

var load = sync.OnceValue(func() (results Results) {
	if err := json.Unmarshal(stored, &results); err != nil {
		panic("accuracy: the embedded results are damaged: " + err.Error())
	}
	return results
})

// Stored returns the committed results, to three digits. Callers share them and must not change them.
func Stored() Results { return load() }
