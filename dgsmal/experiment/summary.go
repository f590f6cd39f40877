package experiment

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Stat is an estimate from several seeds, with its standard error.
type Stat struct {
	Mean float64
	SE   float64 // NaN with a single seed
}

// String gives the estimate and two standard errors.
func (s Stat) String() string {
	if math.IsNaN(s.SE) {
		return fmt.Sprintf("%.3g", s.Mean)
	}
	return fmt.Sprintf("%.3g ± %.2g", s.Mean, 2*s.SE)
}

// Mean summarises one value from each seed.
func Mean(values []float64) Stat {
	mean, sd := stat.MeanStdDev(values, nil)
	return Stat{mean, stat.StdErr(sd, float64(len(values)))}
}

// Difference is the mean of a − b, seed by seed. Runs with one seed share their
// initial design, so this is sharper than comparing two means. It panics if the
// lengths differ.
func Difference(a, b []float64) Stat {
	return Mean(floats.SubTo(make([]float64, len(a)), a, b))
}

// Summary describes the runs of one acquisition on one problem.
type Summary struct {
	Problem, Acq string

	// Evaluations counts the evaluations at each step. The first step is the initial design.
	Evaluations []int
	// Curves holds the mean over the seeds at each step.
	Curves map[Metric][]Stat
	// Final holds each seed's value at the last step.
	Final map[Metric][]float64
	// Average holds each seed's mean over the steps after the initial design.
	Average map[Metric][]float64
}

// summarise takes each seed's steps, of which the first follows start evaluations.
func summarise(p pair, start int, runs [][]step) Summary {
	s := Summary{
		Problem: p.problem.Name, Acq: p.acq,
		Curves: map[Metric][]Stat{}, Final: map[Metric][]float64{}, Average: map[Metric][]float64{},
	}
	steps := len(runs[0])
	for k := range steps {
		s.Evaluations = append(s.Evaluations, start+k)
	}
	for m, metric := range metrics {
		values, average := make([]float64, len(runs)), make([]float64, len(runs))
		for k := range steps {
			for seed, run := range runs {
				values[seed] = run[k][m]
			}
			s.Curves[metric] = append(s.Curves[metric], Mean(values))
			if k > 0 || steps == 1 {
				floats.AddScaled(average, 1/float64(max(steps-1, 1)), values)
			}
		}
		s.Final[metric], s.Average[metric] = values, average
	}
	return s
}

// Results holds a summary for each pair of problem and acquisition.
type Results []Summary

// Find returns the summary of one pair, and whether there is one.
func (r Results) Find(problem, acq string) (Summary, bool) {
	for _, s := range r {
		if s.Problem == problem && s.Acq == acq {
			return s, true
		}
	}
	return Summary{}, false
}

// scoreFloor keeps a problem that every method solves from dominating a score.
const scoreFloor = 0.01

// Score sums up an acquisition in one number, lower being better: the geometric
// mean over its problems of the mean final error, each floored at 0.01. The
// metric should be a relative or a scaled error. The standard error is the
// jackknife's over seeds. Both are NaN if r has no such acquisition or metric.
func (r Results) Score(acq string, metric Metric) Stat {
	var finals [][]float64
	for _, s := range r {
		if s.Acq == acq {
			finals = append(finals, s.Final[metric])
		}
	}
	return jackknife(fewestSeeds(finals), func(seeds, omit int) float64 { return score(finals, seeds, omit) })
}

// ScoreRatio is the score of acq divided by that of baseline, on the problems
// and seeds that both have run, with the standard error of that paired comparison.
func (r Results) ScoreRatio(acq, baseline string, metric Metric) Stat {
	var above, below [][]float64
	for _, s := range r {
		if other, ok := r.Find(s.Problem, baseline); ok && s.Acq == acq {
			above, below = append(above, s.Final[metric]), append(below, other.Final[metric])
		}
	}
	return jackknife(fewestSeeds(slices.Concat(above, below)), func(seeds, omit int) float64 {
		return score(above, seeds, omit) / score(below, seeds, omit)
	})
}

func fewestSeeds(finals [][]float64) (seeds int) {
	for i, values := range finals {
		if i == 0 || len(values) < seeds {
			seeds = len(values)
		}
	}
	return seeds
}

// score uses each problem's first seeds, except the seed omit.
func score(finals [][]float64, seeds, omit int) float64 {
	var logSum float64
	for _, values := range finals {
		var sum, count float64
		for seed, value := range values[:seeds] {
			if seed != omit {
				sum, count = sum+value, count+1
			}
		}
		logSum += math.Log(max(sum/count, scoreFloor))
	}
	return math.Exp(logSum / float64(len(finals)))
}

// jackknife estimates a statistic's standard error by leaving out each seed in turn.
func jackknife(seeds int, statistic func(seeds, omit int) float64) Stat {
	if seeds < 2 {
		return Stat{statistic(seeds, -1), math.NaN()}
	}
	partial := make([]float64, seeds)
	for omit := range partial {
		partial[omit] = statistic(seeds, omit)
	}
	return Stat{statistic(seeds, -1), float64(seeds-1) * Mean(partial).SE}
}
