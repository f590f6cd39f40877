// Package hook lends parts of package dgsmal to the packages that present its answers, without
// making them public. Package dgsmal sets each variable; their arguments are of its types.
package hook

import (
	"context"

	"example.com/gsa/dgsmal/sheet"
)

// Tables returns the tables of a dgsmal.Output, a dgsmal.Series, a *dgsmal.Distribution,
// a *dgsmal.Predictions or the runs of a *dgsmal.Model.
var Tables func(of any) []sheet.Table

// Predictor returns what a page needs to predict as a *dgsmal.Model does, as a value for JSON, and the outputs and series left out to keep the page light.
var Predictor func(model any) (predictor any, leftOut []string)

// Quantiles is dgsmal.Model.Quantiles from a quarter of the draws, which is enough for a picture. It returns a []dgsmal.Estimate.
var Quantiles func(ctx context.Context, model any, output string, probabilities []float64) (any, error)
