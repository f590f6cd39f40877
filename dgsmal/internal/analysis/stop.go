package analysis

import (
	"context"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/law"
)

// LeastRuns returns the number of runs under which these inputs get no verdict, however simple the output is.
func LeastRuns(inputs law.Law) int {
	return int(min(float64(judge.LeastRuns(max(len(inputs.Marginals), 1), 1)), inputs.Combinations()))
}

// Settled is the stopping rule: every verdict is settled, and would have been the same three runs earlier.
func (a *Analysis) Settled(ctx context.Context) (bool, error) {
	const back = 3
	succeeded := len(a.Runs) - a.Failures()
	if succeeded < max(20, LeastRuns(a.Space.Law)+back, a.Policy.Initial+10) {
		return false, nil
	}
	if err := a.Answerable(); err != nil {
		return false, err
	}
	tooSoon := succeeded < a.Policy.RunsToFix
	for _, s := range a.Subjects {
		now, err := a.verdict(ctx, s)
		if err != nil {
			return false, err
		}
		roles := now.Roles[:len(a.Space.Free)]
		open := slices.ContainsFunc(now.Limits, func(r judge.LimitRuling) bool { return !r.Settled })
		if open || !now.Settled || tooSoon && slices.Contains(roles, judge.Negligible) {
			return false, nil
		}
		earlier, before := a.Earlier(s, len(a.Runs)-back)
		then, err := earlier.verdict(ctx, before)
		if err != nil || !slices.Equal(roles, then.Roles[:len(roles)]) {
			return false, err
		}
	}
	return true, nil
}
