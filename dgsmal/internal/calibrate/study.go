package main

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// A record is what tools/accuracy keeps of a study.
type record struct {
	Seed         uint64
	Declared     dgsmal.Inputs
	Correlations []dgsmal.Correlation
	X, Y         [][]float64
	Truth        struct {
		Total        []float64 `json:"sobol_total"`
		First        []float64 `json:"sobol_first"`
		Distribution map[string]float64
	}
}

// A study holds the posterior's own intervals with their truths, in standard deviations of the output.
type study struct {
	lack  judge.Lack
	kinds []kind
}

type kind struct {
	name    string
	widen   analysis.Widening
	numbers []number
}

type number struct {
	estimate question.Estimate
	truth    float64
}

// lastLack is that of the latest answer by the method "raw", which is the default with no margin.
var lastLack judge.Lack

func init() {
	analysis.Methods = append(analysis.Methods, analysis.Method{Name: "raw", Policy: func(r analysis.Request) (analysis.Policy, error) {
		p, err := analysis.Methods[0].Policy(r)
		p.Allowance = func(l judge.Lack) judge.Margin { lastLack = l; return judge.Margin{Stretch: 1} }
		return p, err
	}})
}

func answer(ctx context.Context, path string) (study, error) {
	var r record
	content, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(content, &r)
	}
	if err != nil {
		return study{}, err
	}
	result, err := dgsmal.Analyze(ctx, r.Declared, r.X, r.Y, dgsmal.Options{Model: "raw", Seed: r.Seed, Correlations: r.Correlations})
	if err != nil {
		return study{}, err
	}
	if len(result.Outputs) != 1 || result.Outputs[0].Distribution == nil || len(r.Truth.First) != len(r.Declared) || r.Truth.Distribution["sd"] == 0 {
		return study{}, errors.New("it is not a study of the population")
	}
	out := result.Outputs[0]
	// The root of an index is the size of an effect.
	root := func(e *dgsmal.Estimate, truth float64) number {
		return number{question.Estimate{Value: math.Sqrt(e.Value), Lo: math.Sqrt(e.Lo), Hi: math.Sqrt(e.Hi)}, math.Sqrt(max(truth, 0))}
	}
	total, first := kind{name: "total", widen: judge.Margin.Size}, kind{name: "first-order", widen: judge.Margin.Size}
	for i, in := range out.Inputs {
		total.numbers, first.numbers = append(total.numbers, root(in.SobolTotal, r.Truth.Total[i])), append(first.numbers, root(in.SobolFirst, r.Truth.First[i]))
	}
	d := out.Distribution
	of := func(e dgsmal.Estimate, name string) number {
		return number{question.Estimate(e).Scaled(0, 1/d.SD.Value), r.Truth.Distribution[name] / d.SD.Value}
	}
	return study{lastLack, []kind{
		total, first,
		{"sd", judge.Margin.Size, []number{of(d.SD, "sd")}},
		{"mean and quantiles", judge.Margin.Level, []number{of(d.Mean, "mean"), of(d.Q05, "q05"), of(d.Q50, "q50"), of(d.Q95, "q95")}},
	}}, nil
}
