package dgsmal

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/surrogate"
)

// families numbers the runs so that each has the number of its first twin, and returns how many numbers there are.
func families(twins [][]int) (family []int, count int) {
	for p, some := range twins {
		if len(some) > 0 && slices.Min(some) < p {
			family = append(family, family[slices.Min(some)])
		} else {
			family, count = append(family, count), count+1
		}
	}
	return family, count
}

// crossCheck lowers a check's R² to that of fits that have never seen the runs they predict. It is for designs
// such as Saltelli's, whose runs come in families: a whole family shapes the hyperparameters too much to be weighted out.
func (l *Learner) crossCheck(ctx context.Context, m *model) error {
	if l.protocol.Literal || slices.ContainsFunc(l.space.inputs, Input.discrete) { // whose runs are twins by nature
		return nil
	}
	family, count := families(m.twins())
	if count < 2 || 2*count > len(family) || count > 40 {
		return nil
	}
	folds, plan, predicted := min(count, 5), l.plan(m), make([]float64, len(family))
	for fold := range folds {
		seen := surrogate.Data{Noise: m.data.Noise, Marginals: m.data.Marginals}
		var fresh [][]float64
		for p, u := range m.data.X {
			if family[p]%folds == fold {
				fresh = append(fresh, u)
			} else {
				seen.X, seen.Y = append(seen.X, u), append(seen.Y, m.data.Y[p])
			}
		}
		means := slices.Repeat(seen.Y[:1], len(fresh))
		if slices.Min(seen.Y) < slices.Max(seen.Y) {
			fit, err := l.family.Fit(seen, m.seed).Rough(ctx)
			if err != nil {
				return err
			}
			found, err := plan.Means(ctx, fit.Posterior(plan.DrawSeed), gp.Columns(fresh), 1)
			if err != nil {
				return err
			}
			for k, e := range found {
				means[k] = e.Value
			}
		}
		for p := range predicted {
			if family[p]%folds == fold {
				predicted[p], means = means[0], means[1:]
			}
		}
	}
	m.checked.R2 = min(m.checked.R2, stat.RSquaredFrom(predicted, m.data.Y, nil))
	return nil
}
