package dgsmal

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/surrogate"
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
	Name    string          `json:"name"`
	Settled bool            `json:"settled"`
	Range   [2]float64      `json:"range"` // of the runs
	Models  []portableModel `json:"models"`
	Steps   []curveStep     `json:"steps,omitempty"`
}

type portableModel struct {
	surrogate.Portable
	Offset  float64 `json:"offset"`
	Scale   float64 `json:"scale"`
	Stretch float64 `json:"stretch"` // takes the sides of an interval to the user's units
	Extra   float64 `json:"extra"`   // the half-width for noise and misfit
}

type curveStep struct {
	Label  string    `json:"label"`
	Mean   float64   `json:"mean"`
	Rest   float64   `json:"rest"` // the half-width for what the components leave out
	Shapes []float64 `json:"shapes"`
}

// Sliders returns the data from which the sliders of a report predict in a browser, and the outputs and
// series that are left out to keep a page light. Only package figures of the same version can use the data.
func (m *Model) Sliders() (data json.RawMessage, leftOut []string, err error) {
	var p predictor
	for j := range m.l.space.free {
		p.Sliders = append(p.Sliders, m.slider(j))
	}
	names, from := m.ValueNames(), 0
	for _, s := range m.l.subjects() {
		count := 1
		if s.basis != nil {
			count = s.basis.Steps
		}
		if s.varies() && len(p.Subjects) == mostPredicted {
			leftOut = append(leftOut, s.name)
		} else if s.varies() {
			p.Subjects = append(p.Subjects, m.predicted(s, names[from:from+count], from))
		}
		from += count
	}
	data, err = json.Marshal(p)
	return data, leftOut, err
}

func (m *Model) slider(j int) slider {
	in, marginal := m.l.space.inputs[m.l.space.free[j]], m.l.space.Marginals[j]
	s, stops := slider{Name: in.Name, Choice: in.Dist == DistChoice, Rank: MaxInputs, Outside: []int{}}, 101
	if len(m.l.space.free) > 30 {
		stops = 21
	}
	outputs := m.answers()
	for _, output := range outputs[:min(len(outputs), mostPredicted)] {
		s.Rank = min(s.Rank, slices.IndexFunc(output.Ranked(), func(r Sensitivity) bool { return r.Name == in.Name }))
	}
	median := marginal.Unit(in.Quantile(0.5))
	for k, x := range axisOf(marginal, stops) {
		label := in.cell(x).Text
		if shown, err := strconv.ParseFloat(label, 64); err == nil && !s.Choice && finite(marginal.Unit(shown)) {
			x = shown // the prediction is for the value that the reader sees
		}
		s.Labels, s.U = append(s.Labels, label), append(s.U, snap(marginal.Unit(x)))
		if !m.covers(j, x) {
			s.Outside = append(s.Outside, k)
		}
		if math.Abs(s.U[k]-median) < math.Abs(s.U[s.Start]-median) {
			s.Start = k
		}
	}
	return s
}

// predicted is given the names of the subject's values, and the place of the first in a run.
func (m *Model) predicted(s *subject, names []string, from int) predicted {
	verdict, _ := s.answer.verdict()
	p := predicted{Name: s.name, Settled: verdict.Settled, Range: [2]float64{math.Inf(1), math.Inf(-1)}}
	for _, r := range m.l.runs {
		if s.has(r) && near(r.u) {
			values := r.y[from : from+len(names)]
			p.Range = [2]float64{min(p.Range[0], slices.Min(values)), max(p.Range[1], slices.Max(values))}
		}
	}
	for _, fitted := range s.models {
		model := portableModel{Offset: fitted.offset, Scale: fitted.scale}
		if fitted.varies() {
			batches := m.l.posterior(fitted).Batches()
			if fitted.data.Minor {
				batches = fewBatches
			}
			model.Portable = fitted.fit.Portable(m.l.plan(fitted).DrawSeed, batches)
			model.Stretch = fitted.inUnits([]measure.Estimate{{Hi: 1}}, false, false)[0].Hi
			model.Extra = fitted.inUnits([]measure.Estimate{{}}, false, true)[0].Hi
		}
		p.Models = append(p.Models, model)
	}
	if s.basis == nil {
		return p
	}
	for _, step := range spread(len(names), mostCurveSteps, "steps", &sheet.Table{}) {
		rest := s.basis.combine(step, true, func(int) Estimate { return Estimate{} })
		at := curveStep{Label: names[step], Mean: rest.Value, Rest: rest.Hi - rest.Value}
		for _, shape := range s.basis.Shapes {
			at.Shapes = append(at.Shapes, shape[step])
		}
		p.Steps = append(p.Steps, at)
	}
	return p
}
