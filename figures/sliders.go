package figures

import (
	"errors"
	"html/template"
	"slices"

	"example.com/gsa/dgsmal"
)

// Sliders returns the sliders of [ModelReport] as a web page of their own, which needs no other file and no network.
// They serve the first eight outputs and series, at about half a megabyte each, and draw a series at up to 200 steps.
func Sliders(model *dgsmal.Model) ([]byte, error) {
	result := model.Result()
	if !slices.ContainsFunc(result.Outputs, func(o dgsmal.Output) bool { return o.Fit != nil }) &&
		!slices.ContainsFunc(result.Series, func(s dgsmal.Series) bool { return s.Fit != nil }) {
		return nil, errors.New("no output has varied, so there is nothing for sliders to move")
	}
	r := report{Result: result, Correlated: len(model.Correlations()) > 0, Sliders: template.JS(predictScript + slidersScript)}
	var err error
	if r.Predictor, r.Unpredicted, err = model.Sliders(); err != nil {
		return nil, err
	}
	return execute("sliders.html", r)
}
