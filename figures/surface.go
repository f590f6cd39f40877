package figures

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"example.com/gsa/dgsmal"
)

// mostHeld is the number of inputs whose values a slice's caption gives.
const mostHeld = 8

// Surface draws a slice or an effect. One input gives a curve with its band, and a choice beside
// another input one curve for each level. Otherwise it gives a map, beside a map of its uncertainty.
func Surface(s *dgsmal.Surface) Figure {
	f := Figure{Name: "surface", Width: 520, Caption: "Averaged over the other inputs."}
	if len(s.Held) > 0 {
		f.Caption = "Held at " + someOf(s.Held, mostHeld) + "."
	} else if len(s.At) > len(s.Axes) {
		f.Caption = "The other inputs are held at one point."
	} else if s.At != nil {
		f.Caption = ""
	}
	if len(s.Axes) == 0 {
		return f
	}
	for along := range s.Axes {
		if by := 1 - along; len(s.Axes) == 1 || s.Inputs[by].Dist == dgsmal.DistChoice && s.Inputs[along].Dist != dgsmal.DistChoice && len(s.Axes[by]) <= len(palette) {
			f.Panels, f.Caption = []Panel{curves(s, along)}, strings.TrimSpace(f.Caption+" Intervals are 90%.")
			return f
		}
	}
	f.Width, f.PanelHeight = 720, max(260, 60+12*float64(len(s.Inputs[1].LevelNames())))
	f.Panels = []Panel{
		mapOf(s, s.Output, valueRamp, func(e dgsmal.Estimate) float64 { return e.Value }),
		mapOf(s, "± of its 90% interval", doubtRamp, func(e dgsmal.Estimate) float64 { return (e.Hi - e.Lo) / 2 }),
	}
	return f
}

// curves draws a surface along one of its axes, once for each level of the other.
func curves(s *dgsmal.Surface, along int) Panel {
	in, names := s.Inputs[along], []string{""}
	if len(s.Axes) == 2 {
		names = s.Inputs[1-along].LevelNames()
	}
	panel := Panel{XLabel: in.Name, YLabel: s.Output, LogX: logarithmic(in, s.Axes[along]), xTicks: levelTicks(in.LevelNames())}
	for level, name := range names {
		series := Series{X: s.Axes[along]}
		if name != "" {
			series.Name = s.Inputs[1-along].Name + " = " + name
		}
		if in.Dist == dgsmal.DistChoice || in.Dist == dgsmal.DistInteger && name == "" {
			series.Kind = Points
		}
		for k := range series.X {
			at := [2]int{level, level}
			at[along] = k
			series.add(&s.Values[at[0]][at[1]])
		}
		panel.Series = append(panel.Series, series)
	}
	if in.Dist == dgsmal.DistInteger {
		panel.xTicks = ticksOf(in)
	}
	return panel
}

func mapOf(s *dgsmal.Surface, title string, ramp []string, of func(dgsmal.Estimate) float64) Panel {
	across, up := s.Inputs[0], s.Inputs[1]
	panel := Panel{
		Title: title, XLabel: across.Name, YLabel: up.Name, LogX: logarithmic(across, s.Axes[0]), LogY: logarithmic(up, s.Axes[1]),
		xTicks: ticksOf(across), yTicks: ticksOf(up),
	}
	panel.field = &field{x: edges(across, s.Axes[0]), y: edges(up, s.Axes[1]), ramp: ramp}
	for _, column := range s.Values {
		values := make([]float64, len(column))
		for b, e := range column {
			values[b] = of(e)
		}
		panel.field.values = append(panel.field.values, values)
	}
	return panel
}

// edges returns the borders of cells around an axis's values.
func edges(in dgsmal.Input, axis []float64) []float64 {
	margin := 0.0
	if in.Dist == dgsmal.DistChoice || in.Dist == dgsmal.DistInteger {
		margin = 0.5
	}
	borders := []float64{axis[0] - margin}
	for k := 1; k < len(axis); k++ {
		borders = append(borders, (axis[k-1]+axis[k])/2)
	}
	return append(borders, axis[len(axis)-1]+margin)
}

// logarithmic reports whether an input's values are best seen on a log axis.
func logarithmic(in dgsmal.Input, values []float64) bool {
	s := emptySpan(false)
	s.include(values...)
	return (in.Dist == dgsmal.DistLogUniform || in.Dist == dgsmal.DistLogNormal) && s.lo > 0 && s.hi > 20*s.lo
}

// ticksOf returns the ticks of a discrete input, or nil for the usual ones.
func ticksOf(in dgsmal.Input) []plot.Tick {
	if in.Dist == dgsmal.DistInteger {
		return wholeTicks(in.Lower, in.Upper)
	}
	return levelTicks(in.LevelNames())
}

func levelTicks(levels []string) (ticks []plot.Tick) {
	for k, name := range levels {
		ticks = append(ticks, plot.Tick{Value: float64(k), Label: name})
	}
	return ticks
}

// wholeTicks keeps fractions off the axis of a few whole numbers. For any other values it returns nil.
func wholeTicks(values ...float64) (ticks []plot.Tick) {
	if len(values) == 0 || slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) }) {
		return nil
	}
	lower, upper := slices.Min(values), slices.Max(values)
	for k := 0.0; upper-lower < 8 && k <= upper-lower; k++ {
		ticks = append(ticks, plot.Tick{Value: lower + k, Label: tickLabel(lower+k, math.Abs(lower+k))})
	}
	return ticks
}
