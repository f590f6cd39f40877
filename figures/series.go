package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"

	"example.com/gsa/dgsmal"
)

// mostSteps is the number of points on a line along a series.
const mostSteps = 500

// Along draws the total Sobol index at each step of a series, for the seven inputs whose lines reach highest.
// They stand on the series' axis, if it has one. Of more than 500 steps it draws the means of stretches.
func Along(series dgsmal.Series) Figure {
	f := Figure{Name: "along", Width: 620, Caption: "The bands are 90% intervals."}
	panel := Panel{XLabel: "step of " + series.Name, YLabel: "total Sobol index, %", YMax: 103}
	steps := 0
	for _, in := range series.Inputs {
		steps = max(steps, len(in.Steps))
	}
	places, ticks := stepAxis(series.Labels, steps)
	if panel.xTicks = ticks; len(series.Times) == steps && steps > 0 {
		places, panel.xTicks, panel.XLabel = series.Times, nil, series.Axis
		panel.LogX = places[0] > 0 && places[steps/2] < places[steps-1]/4 && steps > 4 // a sweep by factors
	}
	stretch := max(1, (steps+mostSteps-1)/mostSteps)
	if stretch > 1 {
		f.Caption += fmt.Sprintf(" Each point is the mean of %d steps.", stretch)
	}
	for _, input := range series.AsOutput().Ranked() {
		if input.Role == dgsmal.Fixed {
			continue
		}
		in := series.Inputs[slices.IndexFunc(series.Inputs, func(in dgsmal.SeriesInput) bool { return in.Name == input.Name })]
		line := Series{Name: input.Name}
		for from := 0; from < len(in.Steps); from += stretch {
			to := min(from+stretch, len(in.Steps))
			var sum dgsmal.Estimate
			count := 0.0 // if no step varies, the line has a gap
			for step, share := range in.Steps[from:to] {
				if share == nil {
					continue
				}
				e := dgsmal.Estimate{Lo: *share, Hi: *share} // all that a result from an older version has
				if len(in.StepTotals) == len(in.Steps) {
					e = *in.StepTotals[from+step]
				}
				sum.Value, sum.Lo, sum.Hi, count = sum.Value+*share, sum.Lo+e.Lo, sum.Hi+e.Hi, count+1
			}
			line.X, line.Y = append(line.X, (places[from]+places[to-1])/2), append(line.Y, 100*sum.Value/count)
			line.Lo, line.Hi = append(line.Lo, 100*sum.Lo/count), append(line.Hi, 100*sum.Hi/count)
		}
		panel.Series = append(panel.Series, line)
	}
	if len(panel.Series) > len(palette) {
		lower := slices.SortedStableFunc(slices.Values(panel.Series), func(a, b Series) int { return cmp.Compare(peak(b), peak(a)) })[len(palette):]
		var names []string
		for _, line := range lower {
			names = append(names, line.Name)
		}
		panel.Series = slices.DeleteFunc(panel.Series, func(line Series) bool { return slices.Contains(names, line.Name) })
		f.Caption += fmt.Sprintf(" Left out, with at most %.0f%% at any point: %s.", math.Ceil(peak(lower[0])), someOf(names, 4))
	}
	f.Panels = []Panel{panel}
	return f
}

// peak returns the highest share on a line, which may have gaps.
func peak(line Series) float64 {
	s := emptySpan(false)
	s.include(line.Y...)
	return max(s.hi, 0)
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
		return places, wholeTicks(places...)
	}
	places = make([]float64, steps)
	for k := range places {
		places[k] = float64(k + 1)
	}
	if len(labels) != steps {
		return places, wholeTicks(places...)
	}
	count := 5
	if steps <= 24 {
		count = steps
	}
	for k := range count {
		step := (2*k + 1) * steps / (2 * count)
		ticks = append(ticks, plot.Tick{Value: places[step], Label: labels[step]})
	}
	return places, ticks
}
