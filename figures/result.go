package figures

import (
	"fmt"
	"math"

	"example.com/gsa/dgsmal"
)

// add appends an estimate to s, or a gap if it is nil.
func (s *Series) add(e *dgsmal.Estimate) {
	if e == nil {
		e = &dgsmal.Estimate{Value: math.NaN(), Lo: math.NaN(), Hi: math.NaN()}
	}
	s.Y, s.Lo, s.Hi = append(s.Y, e.Value), append(s.Lo, e.Lo), append(s.Hi, e.Hi)
}

// Ranking draws an output's inputs as bars of their Sobol indices with 90%
// intervals, largest first. Of many inputs it draws the first 25.
func Ranking(output dgsmal.Output) Figure {
	const most = 25
	total := Series{Name: "total: alone and in interactions", Kind: Bars, Style: Style{Color: blue}}
	first := Series{Name: "first order: alone", Kind: Bars, Style: Style{Color: orange}}
	panel := Panel{YLabel: "share of the variance of " + output.Name}
	ranked := output.Ranked()
	for _, s := range ranked[:min(most, len(ranked))] {
		panel.Categories = append(panel.Categories, s.Name)
		total.add(s.SobolTotal)
		first.add(s.SobolFirst)
	}
	panel.Series = []Series{total, first}
	f := Figure{Name: "ranking", Panels: []Panel{panel}, Width: 520}
	if len(ranked) > most {
		f.Caption = fmt.Sprintf("The first %d of %d inputs.", most, len(ranked))
	}
	return f
}

// Convergence draws the total Sobol indices of an output's seven leading inputs
// against the number of runs.
func Convergence(d dgsmal.Diagnosis) Figure {
	panel := Panel{XLabel: "evaluations", YLabel: "total Sobol index"}
	f := Figure{Name: "convergence", Width: 520}
	var ranked []dgsmal.Sensitivity
	if n := len(d.Convergence); n > 0 {
		ranked = dgsmal.Output{Inputs: d.Convergence[n-1].Inputs}.Ranked()
	}
	if len(ranked) > len(palette) {
		f.Caption = fmt.Sprintf("The first %d of %d inputs.", len(palette), len(ranked))
	}
	for _, input := range ranked[:min(len(palette), len(ranked))] {
		s := Series{Name: input.Name}
		for _, checkpoint := range d.Convergence {
			for _, then := range checkpoint.Inputs {
				if then.Name == input.Name {
					s.X = append(s.X, float64(checkpoint.Evaluations))
					s.add(then.SobolTotal)
				}
			}
		}
		if input.Role != dgsmal.Fixed {
			panel.Series = append(panel.Series, s)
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
		zero := Series{X: effect.X, Y: make([]float64, len(effect.X)), Style: Style{Color: grey, Dash: Dotted}}
		wide := len(effect.X) > 0 && effect.X[0] > 0 && effect.X[len(effect.X)/2] < effect.X[len(effect.X)-1]/5
		f.Panels = append(f.Panels,
			Panel{XLabel: effect.Input, YLabel: d.Name, LogX: wide, Series: []Series{value}},
			Panel{XLabel: effect.Input, YLabel: "slope", LogX: wide, Series: []Series{zero, slope}})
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
