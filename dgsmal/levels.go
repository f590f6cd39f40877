package dgsmal

import (
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/verdict"
)

// asRun returns the space that the runs were made in, which a what-if departs from.
func (l *Learner) asRun() space {
	if l.whatIf != nil {
		return l.whatIf.old
	}
	return l.space
}

// allows reports whether the question at hand leaves a discrete input of the runs its level.
func (l *Learner) allows(level verdict.Level) bool {
	runs := l.asRun()
	i, x := runs.free[level.Input], runs.Marginals[level.Input].Value(level.U)
	in := l.space.inputs[i]
	if in.Dist == DistChoice {
		return slices.Contains(in.LevelNames(), runs.inputs[i].Format(x))
	}
	lower, upper := in.limits()
	return 0 <= level.U && level.U <= 1 && lower <= x && x <= upper
}

// cells returns a subject's table, if its inputs are discrete and its model takes for noise what nothing shows to be noise.
func (l *Learner) cells(s *subject, c verdict.Case) *verdict.Cells {
	runs, first := l.asRun(), s.models[0]
	if math.IsInf(runs.Combinations(), 1) || c.Copula != nil || c.Fit.Noise <= 1.25*first.data.Noise || c.NoiseIsSeen() {
		return nil
	}
	var x, y [][]float64
rows:
	for p, u := range first.everyRun().X {
		for j := range u {
			if !l.allows(verdict.Level{Input: j, U: u[j]}) {
				continue rows
			}
		}
		var point, values []float64
		for _, i := range l.space.free {
			point = append(point, u[slices.Index(runs.free, i)])
		}
		for _, m := range s.models {
			values = append(values, m.everyRun().Y[p]*m.scale/first.scale)
		}
		x, y = append(x, point), append(y, values)
	}
	return verdict.NewCells(l.space.Marginals, x, y)
}

// unpaired describes levels that the runs never have together, for each pair of inputs of which one acts.
func (l *Learner) unpaired(c verdict.Case) (gaps []string) {
	const most = 5
	runs := l.asRun()
	var discrete []int
	for j, i := range runs.free {
		if runs.inputs[i].discrete() {
			discrete = append(discrete, j)
		}
	}
	if len(discrete) < 2 {
		return nil
	}
	acts := func(j int) bool { // one that a what-if fixes may, for all that its shares say
		now := slices.Index(l.space.free, runs.free[j])
		return now < 0 || c.Acts(now)
	}
	describe := func(level verdict.Level) string {
		in := runs.inputs[runs.free[level.Input]]
		return fmt.Sprintf("%q at %q", in.Name, in.Format(runs.Marginals[level.Input].Value(level.U)))
	}
	var tried [][]float64
	for _, r := range l.runs {
		tried = append(tried, r.u)
	}
	wanted := func(a, b int) bool { return (acts(a) || acts(b)) && runs.Copula.Correlation(a, b) == 0 }
	for _, pairs := range verdict.Unpaired(tried, discrete, wanted) {
		if k := slices.IndexFunc(pairs, func(p [2]verdict.Level) bool { return l.allows(p[0]) && l.allows(p[1]) }); k >= 0 {
			gaps = append(gaps, fmt.Sprintf("no run has %s with %s, so the measures rest on extrapolation; if that cannot occur, ask a what-if without one of those levels",
				describe(pairs[k][0]), describe(pairs[k][1])))
		}
	}
	return gaps[:min(len(gaps), most)]
}
