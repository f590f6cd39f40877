package dgsmal_test

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestASeriesOnAnAxisIsNamedByItsTimes(t *testing.T) {
	series := dgsmal.SeriesOutput{Name: "T", Steps: 3, Axis: "t", Times: []float64{0, 0.5, 4}}
	x, y := table(12, 2, func([]float64) float64 { return 0 })
	for p, point := range x {
		end := 4 + point[1] // a solver's own, which must not count
		y[p] = must(series.Interpolate([]float64{0, end}, []float64{1, 1 + point[0]*end}))(t)
	}
	model := must(dgsmal.AnalyzeModel(t.Context(), cube(2), x, y, dgsmal.Options{Series: []dgsmal.SeriesOutput{series}}))(t)
	got, text := model.Result().Series[0], string(must(json.Marshal(model.Result()))(t))
	if names := strings.Join(model.ValueNames(), " "); names != "T[t=0] T[t=0.5] T[t=4]" || got.Inputs[1].SobolTotal.Value > 0.001 {
		t.Errorf("the steps are %s, and b has %v", names, got.Inputs[1].SobolTotal)
	}
	if !strings.Contains(text, `"axis":"t","times":[0,0.5,4]`) || !strings.Contains(model.String(), "T, for t from 0 to 4, after 12 runs") {
		t.Errorf("got %s and %s", text, model)
	}
	for _, times := range [][]float64{nil, {0, 1}, {0, 1, 1}, {0, math.NaN(), 2}} {
		if series.Times = times; (dgsmal.Options{Series: []dgsmal.SeriesOutput{series}}).Validate() == nil {
			t.Errorf("the times %v were accepted", times)
		}
	}
}

func TestAStreakOfFailuresStopsRunAtAnyPoint(t *testing.T) {
	calls := 0
	result, err := dgsmal.Run(t.Context(), cube(2), func(x []float64) float64 {
		if calls++; calls > 6 {
			return math.NaN()
		}
		return x[0]
	}, dgsmal.Options{Model: "paper", Acq: "qr", Budget: 30})
	if calls != 12 || result == nil || !strings.Contains(fmt.Sprint(err), "5 runs in a row failed") {
		t.Errorf("%d calls gave %v", calls, err)
	}
}

func TestAStreakAtBadPointsDoesNotStopRun(t *testing.T) {
	var good [][]float64
	result, err := dgsmal.Run(t.Context(), cube(2), func(x []float64) float64 {
		if len(good) < 6 {
			good = append(good, x)
		}
		if !slices.ContainsFunc(good, func(p []float64) bool { return slices.Equal(p, x) }) {
			return math.NaN()
		}
		return x[0]
	}, dgsmal.Options{Model: "paper", Acq: "qr", Budget: 18})
	if err != nil || result.Evaluations != 18 || result.Failed != 12 {
		t.Errorf("got %v and %v", result, err)
	}
}
