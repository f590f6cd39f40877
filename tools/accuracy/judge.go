package main

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
)

const (
	leadingShare = 0.05  // of the top squared DGSM: intervals are judged from here up
	mattersFrom  = 0.005 // under this true total index, "matters" is wrong
	negligibleTo = 0.02  // over it, "negligible" is wrong
	truthPoints  = 1 << 16
)

// A reference is a problem with all that answers are compared with.
type reference struct {
	problems.Problem
	heldOut bool
	totals  func() ([]float64, error)
}

func newReference(p problems.Problem) *reference {
	return &reference{
		Problem: p,
		heldOut: slices.ContainsFunc(problems.HeldOut(), func(h problems.Problem) bool { return h.Name == p.Name }),
		totals:  sync.OnceValues(func() ([]float64, error) { return totalIndices(p) }),
	}
}

// scaled puts a held-out problem's DGSM, a mean of slopes to the given power, on the inputs' ranges.
func (p *reference) scaled(dgsm []float64, power float64) []float64 {
	dgsm = slices.Clone(dgsm)
	if p.heldOut {
		for i, input := range p.Inputs {
			dgsm[i] *= math.Pow(input.Upper-input.Lower, power)
		}
	}
	return dgsm
}

func (p *reference) relativeError(estimate, truth []float64, power float64) float64 {
	return experiment.RelativeError(p.scaled(estimate, power), p.scaled(truth, power))
}

func (p *reference) judge(answer dgsmal.Output) (accuracy.Run, error) {
	run := accuracy.Run{Problem: p.Name, Settled: answer.Verdict.Settled, Intervals: map[string]accuracy.Intervals{}}
	totals, err := p.totals()
	if err != nil {
		return run, err
	}
	keep := func(measure string, e dgsmal.Estimate, truth float64) {
		run.Intervals[measure] = append(run.Intervals[measure], relativeEnds(e, truth))
	}
	truth := p.Truth()
	sizes := p.scaled(truth.Sq, 2)
	var sq, abs []float64
	for i, s := range answer.Inputs {
		if s.SobolTotal == nil {
			return run, errors.New("the output never varied")
		}
		sq, abs = append(sq, s.Sq.Value), append(abs, s.Abs.Value)
		if sizes[i] >= leadingShare*floats.Max(sizes) {
			keep("sq", s.Sq, truth.Sq[i])
			keep("abs", s.Abs, truth.Abs[i])
			keep("sobol_total", *s.SobolTotal, totals[i])
		}
		if s.Role == dgsmal.Matters || s.Role == dgsmal.Negligible {
			run.Decided++
		}
		if wrongRole(s.Role, totals[i]) {
			run.Wrong++
		}
	}
	run.ErrorSq, run.ErrorAbs = round(p.relativeError(sq, truth.Sq, 2)), round(p.relativeError(abs, truth.Abs, 1))
	return run, nil
}

func relativeEnds(e dgsmal.Estimate, truth float64) [2]float64 {
	return [2]float64{round(e.Lo/truth - 1), round(e.Hi/truth - 1)}
}

func wrongRole(role dgsmal.Role, total float64) bool {
	return role == dgsmal.Matters && total < mattersFrom || role == dgsmal.Negligible && total > negligibleTo
}

// totalIndices is Jansen's estimator, E[(f(a) − f(a with b's input i))²] / 2 Var f, for
// independent points a and b. It calls the function itself, and no model.
func totalIndices(p problems.Problem) ([]float64, error) {
	d := len(p.Inputs)
	both := slices.Concat(p.Inputs, p.Inputs)
	for i := range both {
		both[i].Name = "x" + strconv.Itoa(i)
	}
	sobol, err := dgsmal.NewLearner(both, dgsmal.Options{Acq: "qr"})
	if err != nil {
		return nil, err
	}
	points, err := sobol.Ask(context.Background(), truthPoints)
	if err != nil {
		return nil, err
	}
	values, totals := make([]float64, len(points)), make([]float64, d)
	for k, point := range points {
		a, b := point[:d], point[d:]
		values[k] = p.F(a)
		for i, kept := range a {
			a[i] = b[i]
			change := p.F(a) - values[k]
			totals[i] += change * change
			a[i] = kept
		}
	}
	floats.Scale(1/(2*truthPoints*stat.PopVariance(values, nil)), totals)
	return totals, nil
}

// round keeps three digits, and so the sign.
func round(x float64) float64 { return roundTo(3, x) }

func roundTo(digits int, x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return rounded
}

func roundIndex(x float64) float64 { return math.Round(x*1e4) / 1e4 }
