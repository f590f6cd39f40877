package figures

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
)

// Limits that keep a figure of runs light.
const (
	mostPoints   = 1000
	mostScatters = 12
)

// Scatter draws the runs of a model: an output, or a step of a series, against each input, in order of rank.
// The output's name may be empty if there is only one. It draws up to 12 inputs and 1,000 runs.
func Scatter(model *dgsmal.Model, output string) (Figure, error) {
	names := model.ValueNames()
	column := slices.Index(names, output)
	if output == "" && len(names) == 1 {
		column = 0
	}
	if column < 0 && output == "" {
		return Figure{}, fmt.Errorf("there are several outputs, so name one of %s", listed(names))
	} else if column < 0 {
		return Figure{}, fmt.Errorf("there is no output %q; there are %s", output, listed(names))
	}
	x, y := model.Runs()
	return scatter(model.Inputs(), model.Result(), x, y, column, names[column]), nil
}

// listed quotes the first names, as a series may have thousands.
func listed(names []string) string {
	const most = 20
	quoted := make([]string, min(len(names), most))
	for k := range quoted {
		quoted[k] = strconv.Quote(names[k])
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

func scatter(inputs dgsmal.Inputs, result *dgsmal.Result, x, y [][]float64, column int, name string) Figure {
	var usable []int
	for p := range y {
		if y[p] != nil && finite(y[p][column]) {
			usable = append(usable, p)
		}
	}
	order := inputs.Names()
	if column < len(result.Outputs) {
		order = namesOf(result.Outputs[column].Ranked())
	}
	order = slices.DeleteFunc(order, func(name string) bool { return inputs[slices.Index(inputs.Names(), name)].Fixed() })
	f := Figure{Name: "scatter", Columns: min(len(order), 3), Caption: firstOf(mostScatters, len(order))}
	if len(order) == 4 || len(order) > 6 {
		f.Columns = 4
	}
	shown := min(len(usable), mostPoints)
	if shown < len(y) {
		f.Caption = strings.TrimSpace(fmt.Sprintf("%s %d of %d runs are drawn; %d gave no value.", f.Caption, shown, len(y), len(y)-len(usable)))
	}
	for _, input := range order[:min(len(order), mostScatters)] {
		i := slices.Index(inputs.Names(), input)
		points := Series{Kind: Points, Style: Style{Color: blue, Hollow: shown > 150}}
		for k := range shown {
			// Steps of the golden ratio keep clear of any period in the runs' order.
			stride := len(usable) / shown
			p := usable[k*len(usable)/shown+int(math.Mod(float64(k)*math.Phi, 1)*float64(stride))]
			points.X, points.Y = append(points.X, x[p][i]), append(points.Y, y[p][column])
		}
		f.Panels = append(f.Panels, Panel{XLabel: input, YLabel: name, LogX: logarithmic(inputs[i], points.X), xTicks: ticksOf(inputs[i]), Series: []Series{points}})
	}
	return f
}

func namesOf(inputs []dgsmal.Sensitivity) (names []string) {
	for _, s := range inputs {
		names = append(names, s.Name)
	}
	return names
}

// Distribution draws the values that an output takes under the inputs' distributions: a histogram, and
// the quantiles with their 90% band. The output's name may be empty if there is only one.
// Unlike [Scatter], it takes no step of a series.
func Distribution(ctx context.Context, model *dgsmal.Model, output string) (Figure, error) {
	found, err := model.Quantiles(ctx, output, percentiles()...)
	if err != nil {
		return Figure{}, err
	}
	if output == "" {
		output = model.ValueNames()[0]
	}
	outputs := model.Result().Outputs
	summary := outputs[slices.IndexFunc(outputs, func(o dgsmal.Output) bool { return o.Name == output })].Distribution
	return distribution(output, found, *summary), nil
}

// percentiles returns the probabilities from 0.5% to 99.5%.
func percentiles() (probabilities []float64) {
	for k := 1; k < 200; k++ {
		probabilities = append(probabilities, float64(k)/200)
	}
	return probabilities
}

// distribution is given the quantiles at the percentiles. It marks those of the summary, whose table stands beside it.
func distribution(output string, found []dgsmal.Estimate, summary dgsmal.Distribution) Figure {
	const bins = 20
	quantiles := Series{Style: Style{Color: blue}}
	for k, probability := range percentiles() {
		quantiles.X = append(quantiles.X, 100*probability)
		quantiles.add(&found[k])
	}
	values := slices.Sorted(slices.Values(quantiles.Y))
	below := func(v float64) float64 {
		k := min(max(sort.SearchFloat64s(values, v), 1), len(values)-1)
		return quantiles.X[k-1] + (quantiles.X[k]-quantiles.X[k-1])*min(1, (v-values[k-1])/max(values[k]-values[k-1], math.SmallestNonzeroFloat64))
	}
	histogram, width := Series{Style: Style{Color: blue}}, (values[len(values)-1]-values[0])/bins
	for bin := range bins {
		from := values[0] + float64(bin)*width
		share := below(from+width) - below(from)
		if bin == bins-1 { // it also holds those that tie at the top
			share = quantiles.X[len(values)-1] - below(from)
		}
		histogram.X = append(histogram.X, from, from+width)
		for range 2 {
			histogram.add(&dgsmal.Estimate{Value: share, Hi: share})
		}
	}
	marks := Series{Name: "5%, 50% and 95% lie below", Kind: Rules, X: []float64{summary.Q05.Value, summary.Q50.Value, summary.Q95.Value}, Style: Style{Color: grey, Dash: Dashed}}
	return Figure{Name: "distribution", PanelHeight: 200, Caption: "The central 99% of the model's values, without noise. The band is a 90% interval.", Panels: []Panel{
		{XLabel: output, YLabel: "% of cases", YMax: 1.05 * slices.Max(histogram.Y), Series: []Series{histogram, marks}},
		{XLabel: "% of cases below", YLabel: output, Series: []Series{quantiles}},
	}}
}
