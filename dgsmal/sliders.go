package dgsmal

import (
	"context"
	"encoding/json"
	"math"
	"slices"
	"strconv"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/sheet"
)

// Limits that keep a page light. A model's draws take about half a megabyte.
const (
	mostPredicted  = 8   // outputs and series
	mostCurveSteps = 200 // of a series
)

// A predictor is a model as figures/web/predict.js reads it.
type predictor struct {
	Sliders  []slider    `json:"sliders"` // one for each free input
	Subjects []predicted `json:"subjects"`
}

// A slider has a label, a coordinate u and a flag for each of its stops.
type slider struct {
	Name    string    `json:"name"`
	Choice  bool      `json:"choice"`
	Rank    int       `json:"rank"` // its best in any output
	Start   int       `json:"start"`
	Labels  []string  `json:"labels"`
	U       []float64 `json:"u"`
	Outside []int     `json:"outside"` // the stops that the runs do not cover
}

// predicted is an output with its one model, or a series with its components at some of its steps.
type predicted struct {
	Name    string              `json:"name"`
	Settled bool                `json:"settled"`
	Range   [2]float64          `json:"range"` // of the runs
	Models  []analysis.Portable `json:"models"`
	Steps   []curveStep         `json:"steps,omitempty"`
	Bounds  [2][2]float64       `json:"bounds"` // inside the unit cube, and beyond it
	Failing *runs.Failing       `json:"failing,omitempty"`
}

type curveStep struct {
	Label  string    `json:"label"`
	Place  float64   `json:"place"` // along the picture
	Mean   float64   `json:"mean"`
	Rest   float64   `json:"rest"` // the half-width for what the components leave out
	Shapes []float64 `json:"shapes"`
}

// Sliders returns the data from which the sliders of a report predict in a browser, and the outputs and
// series that are left out to keep a page light. Only package figures of the same version can use the data.
func (m *Model) Sliders() (data json.RawMessage, leftOut []string, err error) {
	var p predictor
	reach, outputs := m.reach(), m.answers()
	for j := range m.analysis.Space.Free {
		p.Sliders = append(p.Sliders, m.slider(j, reach, outputs[:min(len(outputs), mostPredicted)]))
	}
	for _, s := range m.analysis.Subjects {
		if !s.Varies() {
			continue
		}
		var models []analysis.Portable
		if len(p.Subjects) < mostPredicted {
			if models, err = m.analysis.Portable(context.Background(), s); err != nil {
				return nil, nil, err
			}
		}
		if models == nil {
			leftOut = append(leftOut, s.Name)
		} else {
			p.Subjects = append(p.Subjects, m.predicted(s, models))
		}
	}
	data, err = json.Marshal(p)
	return data, leftOut, err
}

func (m *Model) slider(j int, reach runs.Reach, outputs []Output) slider {
	in, marginal := m.inputs[m.analysis.Space.Free[j]], m.analysis.Space.Marginals[j]
	s, stops := slider{Name: in.Name, Choice: in.Dist == DistChoice, Rank: MaxInputs, Outside: []int{}}, 101
	if len(m.analysis.Space.Free) > 30 {
		stops = 21
	}
	for _, output := range outputs {
		s.Rank = min(s.Rank, slices.IndexFunc(output.Ranked(), func(r Sensitivity) bool { return r.Name == in.Name }))
	}
	median := marginal.Unit(in.Quantile(0.5))
	for k, x := range axisOf(marginal, stops) {
		label := in.cell(x).Text
		if shown, err := strconv.ParseFloat(label, 64); err == nil && !s.Choice && finite(marginal.Unit(shown)) {
			x = shown // the prediction is for the value that the reader sees
		}
		s.Labels, s.U = append(s.Labels, label), append(s.U, law.Snap(marginal.Unit(x)))
		if !reach.Covers(j, x) {
			s.Outside = append(s.Outside, k)
		}
		if math.Abs(s.U[k]-median) < math.Abs(s.U[s.Start]-median) {
			s.Start = k
		}
	}
	return s
}

func (m *Model) predicted(s *analysis.Subject, models []analysis.Portable) predicted {
	p := predicted{Name: s.Name, Settled: s.Known().Settled, Range: [2]float64{math.Inf(1), math.Inf(-1)}, Models: models}
	for _, r := range runs.Where(m.analysis.Runs, s.Usable) {
		p.Range = [2]float64{min(p.Range[0], slices.Min(s.Of(r))), max(p.Range[1], slices.Max(s.Of(r)))}
	}
	bounds := runs.BoundsOf(s.Output, m.analysis.Runs)
	for k, ends := range [][2]float64{bounds.Inside, bounds.Anywhere} {
		p.Bounds[k] = [2]float64{max(ends[0], -math.MaxFloat64), min(ends[1], math.MaxFloat64)} // JSON has no infinity
	}
	if p.Failing = runs.FailingOf(s.Output, m.analysis.Runs, m.analysis.Seed); !s.Series {
		return p
	}
	times := m.opts.Series[slices.Index(m.analysis.Subjects, s)-len(m.opts.Outputs)].Times
	logarithmic := curve.Logarithmic(times)
	names := m.ValueNames()[s.From:]
	for _, step := range spread(s.Steps, mostCurveSteps, "steps", &sheet.Table{}) {
		rest := question.AtStep(s.Basis, step, true, func(int) question.Estimate { return question.Estimate{} })
		at := curveStep{Label: names[step], Place: float64(step), Mean: rest.Value, Rest: rest.Hi - rest.Value}
		if logarithmic {
			at.Place = math.Log(times[step])
		} else if len(times) > 0 {
			at.Place = times[step]
		}
		for _, shape := range s.Basis.Shapes {
			at.Shapes = append(at.Shapes, shape[step])
		}
		p.Steps = append(p.Steps, at)
	}
	return p
}

// answers returns the result for each subject, in the form of an output's.
func (m *Model) answers() (outputs []Output) {
	for _, s := range m.analysis.Subjects {
		outputs = append(outputs, m.output(s.Name, s.Known()))
	}
	return outputs
}
