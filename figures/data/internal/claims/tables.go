package claims

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/experiment"
)

var (
	baselines = []string{"qr", "fvar", "fig"}
	rawAcqs   = []string{"dv", "dvr", "dig"}
	absAcqs   = []string{"dabv", "dabvr", "dabig1", "dabig3"}
	sqAcqs    = []string{"dsqv", "dsqvr", "dsqig1", "dsqig2"}
)

var tables = map[string]recipe{
	"against-sobol": comparisons(against("qr", raw, rawAcqs...), against("qr", sq, rawAcqs...),
		against("qr", abs, absAcqs...), against("qr", sq, sqAcqs...)),
	"against-f": comparisons(against("fvar", sq, "fig", "dv", "dvr", "dig"),
		against("fvar", abs, "dabv", "dabvr", "dabig1"), against("fvar", sq, "dsqv", "dsqvr", "dsqig1")),
	"gain-against-reduction": comparisons(against("dvr", raw, "dig"), against("dvr", sq, "dig"),
		against("dabvr", abs, "dabig1"), against("dsqvr", sq, "dsqig1")),
	"forms": comparisons(against("dsqig1", abs, "dabig1"), against("dsqig1", sq, "dabig1"),
		against("dabig1", abs, "dabig3"), against("dsqig1", sq, "dsqig2")),
	"ranking": comparisons(against("qr", rankAbs, "dabvr", "dabig1"), against("qr", rankSq, "dvr", "dig", "dsqvr", "dsqig1"),
		against("dabvr", rankAbs, "dabig1"), against("dvr", rankSq, "dig"), against("dsqvr", rankSq, "dsqig1")),
	"subspaces": comparisons(against("dig", abs, "trace", "var1", "var2"), against("dig", sq, "trace", "var1", "var2"),
		against("dsqig1", sq, "trace", "var1", "var2"), against("qr", sq, "trace", "var1", "var2")),
	"global": comparisons(against("dvr", sq, "idvr"), against("dabvr", abs, "idabvr"), against("dsqvr", sq, "idsqvr"),
		against("dig", sq, "idig"), against("dabig1", abs, "idabig1"), against("dsqig1", sq, "idsqig1")),
	"perturbed":   comparisons(against("qr", sq, "qr-p")),
	"scores":      beside(1, study.scores),
	"gsobol":      beside(2, study.gSobol6),
	"by-problem":  stacked(1, study.byProblem),
	"best":        stacked(2, study.best),
	"many-inputs": stacked(1, study.manyInputs),
	"rises":       beside(2, study.rises),
	"times":       func(_, corrected study) table { return corrected.times() },
	"entropies":   func(_, _ study) table { return entropyErrors() },
}

// scores gives the scores of the baselines and the local acquisitions.
func (s study) scores() table {
	t := table{{"acquisition", "score, abs", "score, sq"}}
	for _, acq := range slices.Concat(baselines, rawAcqs, absAcqs, sqAcqs) {
		t = append(t, []string{code(acq), interval(s.Score(acq, abs.metric)), interval(s.Score(acq, sq.metric))})
	}
	return t
}

// gSobol6 sets the variance acquisitions against Sobol points and information gain on that problem.
func (s study) gSobol6() table {
	t := table{{"acquisition", "measure", "minus " + code("qr"), "minus information gain"}}
	for _, row := range []struct {
		acq, gain string
		target    target
	}{{"dv", "dig", sq}, {"dabv", "dabig1", abs}, {"dsqv", "dsqig1", sq}} {
		final := func(acq string) []float64 { return s.summary("gsobol6", acq).Final[row.target.metric] }
		t = append(t, []string{code(row.acq), row.target.name,
			interval(experiment.Difference(final(row.acq), final("qr"))), interval(experiment.Difference(final(row.acq), final(row.gain)))})
	}
	return t
}

// byProblem gives the relative error of Sobol points, and what each method adds to it.
func (s study) byProblem() table {
	acqs := []string{"dv", "dvr", "dig", "dsqig1"}
	t := table{{"problem", code("qr")}}
	for _, acq := range acqs {
		t[0] = append(t[0], code(acq)+" − "+code("qr"))
	}
	for _, problem := range s.problemsOf("qr") {
		sobol := s.summary(problem, "qr").Final[sq.metric]
		row := []string{problem, interval(experiment.Mean(sobol))}
		for _, acq := range acqs {
			row = append(row, interval(experiment.Difference(s.summary(problem, acq).Final[sq.metric], sobol)))
		}
		t = append(t, row)
	}
	return t
}

// best counts the problems on which each kind of method has the lowest mean final error.
func (s study) best() table {
	t := table{{"acquisitions", "measure", code("qr"), code("fvar") + ", " + code("fig"), "variance", "variance reduction", "information gain"}}
	kinds := []int{0, 1, 1, 2, 3, 4, 4} // the column of each baseline, then of each acquisition
	for _, figure := range []struct {
		name   string
		acqs   []string
		target target
	}{{"raw", rawAcqs, raw}, {"raw", rawAcqs, sq}, {"absolute", absAcqs, abs}, {"squared", sqAcqs, sq}} {
		var wins [5]int
		acqs := slices.Concat(baselines, figure.acqs)
		for _, problem := range s.problemsOf("qr") {
			final := func(acq string) float64 {
				return experiment.Mean(s.summary(problem, acq).Final[figure.target.metric]).Mean
			}
			winner := slices.MinFunc(acqs, func(a, b string) int { return cmp.Compare(final(a), final(b)) })
			wins[kinds[slices.Index(acqs, winner)]]++
		}
		row := []string{figure.name, figure.target.name}
		for _, n := range wins {
			row = append(row, fmt.Sprint(n))
		}
		t = append(t, row)
	}
	return t
}

// manyInputs gives the final relative errors on the two largest problems.
func (s study) manyInputs() table {
	t := table{{"acquisition", "gsobol15, abs", "gsobol15, sq", "morris, abs", "morris, sq"}}
	for _, acq := range []string{"qr", "fvar", "dv", "dabv", "dvr", "dig", "dabig1", "dsqig1"} {
		row := []string{code(acq)}
		for _, problem := range []string{"gsobol15", "morris"} {
			final := s.summary(problem, acq).Final
			row = append(row, interval(experiment.Mean(final[abs.metric])), interval(experiment.Mean(final[sq.metric])))
		}
		t = append(t, row)
	}
	return t
}

// rises counts the problems on which the mean error ends clearly above the lowest that it had reached.
func (s study) rises() table {
	t := table{{"acquisitions", "curves", "end above their start", "end above their lowest point"}}
	for _, kind := range []struct {
		name string
		acqs []string
	}{
		{"baselines", baselines},
		{"variance", []string{"dv", "dabv", "dsqv"}},
		{"variance reduction", []string{"dvr", "dabvr", "dsqvr"}},
		{"information gain", []string{"dig", "dabig1", "dsqig1"}},
	} {
		var curves, aboveStart, aboveLowest int
		for _, summary := range s.Results {
			if !slices.Contains(kind.acqs, summary.Acq) {
				continue
			}
			curve := summary.Curves[sq.metric]
			end := curve[len(curve)-1]
			curves++
			if clearlyAbove(end, curve[0]) {
				aboveStart++
			}
			if clearlyAbove(end, slices.MinFunc(curve, func(a, b experiment.Stat) int { return cmp.Compare(a.Mean, b.Mean) })) {
				aboveLowest++
			}
		}
		t = append(t, []string{kind.name, fmt.Sprint(curves), fmt.Sprint(aboveStart), fmt.Sprint(aboveLowest)})
	}
	return t
}

func clearlyAbove(a, b experiment.Stat) bool { return a.Mean-b.Mean > 2*math.Hypot(a.SE, b.SE) }

// times compares the time to choose a point, over the problems that both acquisitions ran on.
func (s study) times() table {
	t := table{{"acquisition", "against", "time ratio"}}
	for _, pair := range [][2]string{
		{"dig", "dv"}, {"dig", "dvr"}, {"dsqig1", "dsqvr"}, {"dsqig1", "dig"},
		{"idvr", "dvr"}, {"idig", "dig"}, {"idsqig1", "dsqig1"},
	} {
		var totals [2]float64
		for _, problem := range s.problemsOf(pair[0]) {
			for i, acq := range pair {
				totals[i] += experiment.Mean(s.summary(problem, acq).Average[experiment.AskSeconds]).Mean
			}
		}
		t = append(t, []string{code(pair[0]), code(pair[1]), fmt.Sprintf("%.1f", totals[0]/totals[1])})
	}
	return t
}

// entropyErrors gives each approximation's largest error for μ = 1 and σ² from 0.01 to 100.
func entropyErrors() table {
	type formula = func(mean, variance float64) float64
	value := func(f func(mean, variance float64) (float64, float64, float64)) formula {
		return func(mean, variance float64) float64 { v, _, _ := f(mean, variance); return v }
	}
	absExact, sqExact := value(entropy.Abs), value(entropy.Sq)
	t := table{{"approximation", "largest error, nats"}}
	for _, row := range []struct {
		name          string
		approx, exact formula
	}{
		{"absolute value, 1", value(entropy.AbsApprox1), absExact},
		{"absolute value, 2", entropy.AbsApprox2, absExact},
		{"absolute value, 3", value(entropy.AbsApprox3), absExact},
		{"absolute value, 3, as printed", entropy.AbsApprox3AsPrinted, absExact},
		{"square, 1", value(entropy.SqApprox1), sqExact},
		{"square, 1, as printed", entropy.SqApprox1AsPrinted, sqExact},
		{"square, 2", value(entropy.SqApprox2), sqExact},
	} {
		var largest float64
		for k := -200; k <= 200; k++ {
			variance := math.Pow(10, float64(k)/100)
			largest = max(largest, math.Abs(row.approx(1, variance)-row.exact(1, variance)))
		}
		cell := fmt.Sprintf("%.2g", largest)
		if !(largest < math.MaxFloat64) {
			cell = "overflows"
		}
		t = append(t, []string{row.name, cell})
	}
	return t
}
