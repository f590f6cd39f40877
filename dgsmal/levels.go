package dgsmal

import (
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/verdict"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// asRun returns the space that the runs were made in, which a what-if departs from.
func (l *Learner) asRun() space {
	if l.whatIf != nil {
		return l.whatIf.old
	}
	return l.space
}

// allows reports whether the question at hand leaves an input of the runs that value.
func (l *Learner) allows(level verdict.Level) bool {
	runs := l.asRun()
	i, marginal := runs.free[level.Input], runs.Marginals[level.Input]
	in, x, slack := l.space.inputs[i], marginal.Value(level.U), 1e-8*(marginal.Value(1)-marginal.Value(0))
	if in.Dist == DistChoice {
		return slices.Contains(in.LevelNames(), runs.inputs[i].Format(x))
	}
	if marginal.Levels() > 0 && (level.U < 0 || level.U > 1) { // which Value would take to the nearest level
		return false
	}
	lower, upper := in.limits()
	return lower-slack <= x && x <= upper+slack
}

// cells returns a subject's factorial table, if an input is discrete and the model takes for noise what nothing shows to be noise.
func (l *Learner) cells(s *subject, c verdict.Case) *verdict.Cells {
	runs, first := l.asRun(), s.models[0]
	if !slices.ContainsFunc(runs.inputs, Input.discrete) || c.Fit.Noise <= 1.25*first.data.Noise {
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
	return verdict.NewCells(l.space.Marginals, x, y, c.Fit.Noise*c.Fit.Noise/s.weights[0])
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
	inRange := func(level verdict.Level) bool { // a whole number cannot lose a value between its ends
		return !runs.Marginals[level.Input].Unordered() && 0 < level.U && level.U < 1
	}
	var tried [][]float64
	seen := map[uint64]bool{}
	for _, r := range l.runs { // a replicate is no new chance for two levels to meet
		if key := runvalues.Key(r.u); !seen[key] {
			seen[key], tried = true, append(tried, r.u)
		}
	}
	wanted := func(a, b int) bool { return (acts(a) || acts(b)) && runs.Copula.Correlation(a, b) == 0 }
	for _, pairs := range verdict.Unpaired(tried, discrete, wanted) {
		if k := slices.IndexFunc(pairs, func(p [2]verdict.Level) bool { return l.allows(p[0]) && l.allows(p[1]) }); k >= 0 {
			a, b, first := pairs[k][0], pairs[k][1], ""
			if inRange(a) && inRange(b) {
				first = "declare one as a choice and "
			}
			gaps = append(gaps, fmt.Sprintf("no run has %s with %s, so the measures rest on extrapolation; if that cannot occur, %sask a what-if without one of those levels",
				describe(a), describe(b), first))
		}
	}
	return gaps[:min(len(gaps), most)]
}
