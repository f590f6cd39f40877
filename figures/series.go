package figures

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"example.com/gsa/dgsmal"
)

// mostSteps is the number of points on a line along a series.
const mostSteps = 500

// Along draws the total Sobol index of a series' seven leading inputs at each step.
// Of more than 500 steps it draws the means of stretches.
func Along(series dgsmal.Series) Figure {
	ranked := slices.DeleteFunc(series.AsOutput().Ranked(), func(s dgsmal.Sensitivity) bool { return s.Role == dgsmal.Fixed })
	f := Figure{Name: "along", Width: 620, Caption: firstOf(len(palette), len(ranked))}
	panel := Panel{XLabel: "step of " + series.Name, YLabel: "total Sobol index, %", YMax: 103}
	steps := 0
	for _, in := range series.Inputs {
		steps = max(steps, len(in.Steps))
	}
	places, ticks := stepAxis(series.Labels, steps)
	panel.xTicks = ticks
	stretch := max(1, (steps+mostSteps-1)/mostSteps)
	if stretch > 1 {
		f.Caption = strings.TrimSpace(fmt.Sprintf("%s Each point is the mean of %d steps.", f.Caption, stretch))
	}
	for _, name := range namesOf(ranked[:min(len(ranked), len(palette))]) {
		shares := series.Inputs[slices.IndexFunc(series.Inputs, func(in dgsmal.SeriesInput) bool { return in.Name == name })].Steps
		line := Series{Name: name}
		for from := 0; from < len(shares); from += stretch {
			to := min(from+stretch, len(shares))
			sum, count := 0.0, 0.0
			for _, share := range shares[from:to] {
				if share != nil {
					sum, count = sum+*share, count+1
				}
			}
			line.X, line.Y = append(line.X, (places[from]+places[to-1])/2), append(line.Y, 100*sum/count) // a gap where no step varies
		}
		panel.Series = append(panel.Series, line)
	}
	f.Panels = []Panel{panel}
	return f
}

// stepAxis places steps at their labels if those are rising numbers. Otherwise it counts them from 1, and any labels name a few ticks.
func stepAxis(labels []string, steps int) (places []float64, ticks []plot.Tick) {
	last := math.Inf(-1)
	for _, label := range labels {
		v, err := strconv.ParseFloat(label, 64)
		if err != nil || !finite(v) || v <= last {
			break
		}
		places, last = append(places, v), v
	}
	if len(places) == steps {
		return places, nil
	}
	places = make([]float64, steps)
	for k := range places {
		places[k] = float64(k + 1)
	}
	count := 5
	if steps <= 24 {
		count = steps
	}
	for k := 0; k < count && len(labels) == steps; k++ {
		step := (2*k + 1) * steps / (2 * count)
		ticks = append(ticks, plot.Tick{Value: places[step], Label: labels[step]})
	}
	return places, ticks
}
