package figures

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
)

// add appends an estimate to s, or a gap if it is nil.
func (s *Series) add(e *dgsmal.Estimate) {
	if e == nil {
		e = &dgsmal.Estimate{Value: math.NaN(), Lo: math.NaN(), Hi: math.NaN()}
	}
	s.Y, s.Lo, s.Hi = append(s.Y, e.Value), append(s.Lo, e.Lo), append(s.Hi, e.Hi)
}

// mostBars is the number of inputs in a figure of bars.
const mostBars = 25

// addShare appends a share to s as a percentage.
func (s *Series) addShare(e *dgsmal.Estimate) {
	if e != nil {
		e = &dgsmal.Estimate{Value: 100 * e.Value, Lo: 100 * e.Lo, Hi: 100 * e.Hi}
	}
	s.add(e)
}

// leading returns the share that ranks inputs, and its name.
func leading(inputs []dgsmal.Sensitivity) (string, func(dgsmal.Sensitivity) *dgsmal.Estimate) {
	if slices.ContainsFunc(inputs, func(s dgsmal.Sensitivity) bool { return s.Shapley != nil }) {
		return "Shapley effect", func(s dgsmal.Sensitivity) *dgsmal.Estimate { return s.Shapley }
	}
	return "total Sobol index", func(s dgsmal.Sensitivity) *dgsmal.Estimate { return s.SobolTotal }
}

// Ranking draws an output's inputs as bars of their Sobol indices, after any Shapley
// effects, with 90% intervals, largest first. Of many inputs it draws the first 25.
func Ranking(output dgsmal.Output) Figure {
	shapley := Series{Name: "Shapley effect", Kind: Bars, Style: Style{Color: green}}
	total := Series{Name: "total Sobol index", Kind: Bars, Style: Style{Color: blue}}
	first := Series{Name: "first-order", Kind: Bars, Style: Style{Color: orange}}
	panel := Panel{YLabel: "% of the variance of " + output.Name}
	ranked := output.Ranked()
	for _, s := range ranked[:min(mostBars, len(ranked))] {
		panel.Categories = append(panel.Categories, s.Name)
		shapley.addShare(s.Shapley)
		total.addShare(s.SobolTotal)
		first.addShare(s.SobolFirst)
	}
	panel.Series = []Series{total, first}
	if name, _ := leading(ranked); name == shapley.Name {
		panel.Series = []Series{shapley, total, first}
	}
	return Figure{Name: "ranking", Panels: []Panel{panel}, Width: 520, Caption: firstOf(mostBars, len(ranked))}
}

// Compare draws the shares of two outputs of one study side by side, for the 25 inputs that matter most to either.
func Compare(a, b dgsmal.Output) Figure {
	name, share := leading(slices.Concat(a.Inputs, b.Inputs))
	largest := func(input string) (v float64) {
		for _, output := range []dgsmal.Output{a, b} {
			if s, _ := output.Input(input); share(s) != nil {
				v = max(v, share(s).Value)
			}
		}
		return v
	}
	inputs := namesOf(a.Ranked())
	slices.SortStableFunc(inputs, func(p, q string) int { return cmp.Compare(largest(q), largest(p)) })
	panel := Panel{YLabel: name + ", %", Categories: inputs[:min(mostBars, len(inputs))]}
	for _, output := range []dgsmal.Output{a, b} {
		bars := Series{Name: output.Name, Kind: Bars}
		for _, input := range panel.Categories {
			s, _ := output.Input(input)
			bars.addShare(share(s))
		}
		panel.Series = append(panel.Series, bars)
	}
	return Figure{Name: "compare", Panels: []Panel{panel}, Width: 520, Caption: firstOf(mostBars, len(inputs))}
}

// Convergence draws the total Sobol indices, or Shapley effects, of an output's seven leading inputs
// against the number of runs.
func Convergence(d dgsmal.Diagnosis) Figure {
	f := Figure{Name: "convergence", Width: 520}
	var ranked []dgsmal.Sensitivity
	if n := len(d.Convergence); n > 0 {
		ranked = dgsmal.Output{Inputs: d.Convergence[n-1].Inputs}.Ranked()
	}
	name, share := leading(ranked)
	panel := Panel{XLabel: "runs", YLabel: name + ", %"}
	f.Caption = strings.TrimSpace("Each point uses the runs up to there, in their order. If they are sorted, as in many tables, " +
		"the earlier points miss part of the inputs' range and say little. " + firstOf(len(palette), len(ranked)))
	for _, input := range ranked[:min(len(palette), len(ranked))] {
		s := Series{Name: input.Name}
		for _, checkpoint := range d.Convergence {
			for _, then := range checkpoint.Inputs {
				if then.Name == input.Name {
					s.X = append(s.X, float64(checkpoint.Evaluations))
					s.addShare(share(then))
				}
			}
		}
		if input.Role != dgsmal.Fixed {
			panel.Series, panel.xTicks = append(panel.Series, s), wholeTicks(s.X...)
		}
	}
	f.Panels = []Panel{panel}
	return f
}

// Effects draws, for each input, the mean output and the mean slope along it.
// The outputs share one scale, so that a weak input looks flat.
func Effects(d dgsmal.Diagnosis) Figure {
	f := Figure{Name: "effects", Columns: min(4, 2*len(d.Effects)), Width: 720, PanelHeight: 150}
	scale := emptySpan(false)
	for _, effect := range d.Effects {
		value, slope := Series{X: effect.X, Style: Style{Color: blue}}, Series{X: effect.X, Style: Style{Color: vermilion}}
		for i := range effect.Value {
			value.add(&effect.Value[i])
			scale.include(effect.Value[i].Lo, effect.Value[i].Hi)
		}
		for i := range effect.Slope {
			slope.add(&effect.Slope[i])
		}
		if effect.Levels != nil { // a choice has no slope
			value.Kind = Points
			f.Panels = append(f.Panels, Panel{XLabel: effect.Input, YLabel: d.Name, Series: []Series{value}, xTicks: levelTicks(effect.Levels)}, Panel{})
			continue
		}
		zero := Series{X: effect.X, Y: make([]float64, len(effect.X)), Style: Style{Color: grey, Dash: Dotted}}
		ticks := wholeTicks(effect.X...)
		wide := ticks == nil && len(effect.X) > 0 && effect.X[0] > 0 && effect.X[len(effect.X)/2] < effect.X[len(effect.X)-1]/5
		f.Panels = append(f.Panels,
			Panel{XLabel: effect.Input, YLabel: d.Name, LogX: wide, Series: []Series{value}, xTicks: ticks},
			Panel{XLabel: effect.Input, YLabel: "slope", LogX: wide, Series: []Series{zero, slope}, xTicks: ticks})
	}
	scale = scale.padded(0.05)
	for i := 0; i < len(f.Panels); i += 2 {
		f.Panels[i].YMin, f.Panels[i].YMax = scale.lo, scale.hi
	}
	return f
}

// LeaveOneOut draws each run's output against what the other runs predict for it.
func LeaveOneOut(d dgsmal.Diagnosis) Figure {
	inside := Series{Name: "within its 90% interval", Kind: Points, Style: Style{Color: blue, Marker: Circle}}
	outside := Series{Name: "outside it", Kind: Points, Style: Style{Color: vermilion, Marker: Diamond}}
	observed := emptySpan(false)
	for _, p := range d.LeaveOneOut {
		s := &inside
		if p.Observed < p.Predicted.Lo || p.Observed > p.Predicted.Hi {
			s = &outside
		}
		s.X = append(s.X, p.Observed)
		s.add(&p.Predicted)
		observed.include(p.Observed)
	}
	ends := []float64{observed.lo, observed.hi}
	diagonal := Series{X: ends, Y: ends, Style: Style{Color: grey, Dash: Dashed}}
	return Figure{Name: "leave-one-out", Width: 520, Panels: []Panel{{
		XLabel: "observed " + d.Name, YLabel: "predicted from the other runs",
		Series: []Series{diagonal, inside, outside},
	}}}
}
