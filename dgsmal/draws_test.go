package dgsmal_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestDrawsPassThroughTheRunsAndGiveThePredictions(t *testing.T) {
	inputs := dgsmal.Inputs{dgsmal.Uniform("x", 10, 20)}
	f := func(x []float64) float64 { return 500 + 30*math.Sin(x[0]*x[0]/10)*math.Log(x[0]-9) }
	model, err := dgsmal.RunModel(t.Context(), inputs, f, dgsmal.Options{Budget: 6, Acq: "qr"})
	if err != nil {
		t.Fatal(err)
	}
	points, y := model.Runs()
	for k := range 200 {
		points = append(points, []float64{10 + float64(k)/20})
	}
	draws, err := model.Draws(t.Context(), "", points...)
	if err != nil {
		t.Fatal(err)
	}
	predicted, err := model.Predict(t.Context(), points...)
	if err != nil {
		t.Fatal(err)
	}
	widest := 0.0
	for p, x := range points {
		var values []float64
		for _, row := range draws {
			values = append(values, row[p])
		}
		slices.Sort(values)
		median, e := values[len(values)/2], predicted.Values[p][0]
		if p < len(y) && math.Abs(median-y[p][0]) > 1 || math.Abs(median-e.Value) > 0.05*(e.Hi-e.Lo)+1e-6 {
			t.Errorf("at %v the draws' median is %v, and the prediction %v", x, median, e)
		}
		widest = max(widest, values[len(values)*9/10]-values[len(values)/10])
	}
	if widest < 5 {
		t.Errorf("between six runs, the draws spread over %v at most", widest)
	}

	last := len(points) - 1
	again, err := model.Draws(t.Context(), "", points[last])
	if err != nil || math.Abs(again[7][0]-draws[7][last]) > 1e-6 {
		t.Errorf("a second call gives other functions, or %v", err)
	}
	if _, err := model.Draws(t.Context(), "", []float64{1, 2}); err == nil || !strings.Contains(err.Error(), "point 1") {
		t.Errorf("a point of the wrong length gave %v", err)
	}
}
