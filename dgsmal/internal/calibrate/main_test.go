package main

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

func TestTheFitFindsAKnownCalibration(t *testing.T) {
	// The posterior claims an error of 0.05. The true one is 1.3 times that, and 0.4 √misfit besides.
	rng := rand.New(rand.NewPCG(1, 1))
	var studies []study
	for range 100 {
		lack, k := judge.Lack{Misfit: rng.Float64() * rng.Float64()}, kind{name: "level", widen: judge.Margin.Level}
		for range 100 {
			half := math.Hypot(1.3*0.05, 0.4*math.Sqrt(lack.Misfit))
			k.numbers = append(k.numbers, number{question.Estimate{Lo: -0.05, Hi: 0.05}, half / question.Z90 * rng.NormFloat64()})
		}
		studies = append(studies, study{lack, []kind{k}})
	}
	c, err := fit(studies)
	if _, held := score(studies, c); err != nil || math.Abs(c.Stretch-1.3) > 0.1 || math.Abs(c.Error-0.4) > 0.03 || math.Abs(held["level"]-0.9) > 0.02 {
		t.Errorf("the fit is %+v, whose intervals hold %v; the error is %v", c, held, err)
	}
}

func TestAStudyIsAnsweredWithNoMargin(t *testing.T) {
	r := record{Declared: dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1)}}
	r.Truth.Total, r.Truth.First, r.Truth.Distribution = []float64{1, 0}, []float64{1, 0}, map[string]float64{"sd": 0.35}
	rng := rand.New(rand.NewPCG(1, 1))
	for range 9 {
		x := []float64{rng.Float64(), rng.Float64()}
		r.X, r.Y = append(r.X, x), append(r.Y, []float64{math.Sin(6*x[0]) / 2})
	}
	path := filepath.Join(t.TempDir(), "study.json")
	content, _ := json.Marshal(r)
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Fatal(err)
	}
	s, err := answer(t.Context(), path)
	usual, other := dgsmal.Analyze(t.Context(), r.Declared, r.X, r.Y, dgsmal.Options{})
	if err = errors.Join(err, other); err != nil {
		t.Fatal(err)
	}
	raw := s.kinds[0].numbers[1].estimate
	if got, want := judge.Calibrated.Margin(s.lack).Size(raw, 1).Hi, math.Sqrt(usual.Outputs[0].Inputs[1].SobolTotal.Hi); math.Abs(got-want) > 1e-9 || got <= raw.Hi {
		t.Errorf("the margin takes %g to %g, but the usual answer has %g", raw.Hi, got, want)
	}
}
