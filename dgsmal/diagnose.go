package dgsmal

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/surrogate"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
)

// z90 is the half-width of a 90% normal interval, in standard deviations.
const z90 = 1.6448536269514722

func (m *model) predictions(fit surrogate.Ensemble) []Prediction {
	means, sds := fit.LeaveOut(m.twins())
	predictions := make([]Prediction, len(means))
	for p, mean := range means {
		e := measure.Estimate{Value: mean, Lo: mean - z90*sds[p], Hi: mean + z90*sds[p]}
		predictions[p] = Prediction{Observed: m.offset + m.scale*m.data.Y[p], Predicted: scaled(e, m.offset, m.scale)}
	}
	return predictions
}

// twins needs the measures.
func (m *model) twins() [][]int {
	if m.exhaustive { // there is no other point to predict, so a run's neighbours and replicates may vouch for it
		return nil
	}
	totals := make([]float64, len(m.data.Marginals))
	for j := range totals {
		totals[j] = m.measured.Parts[j].Total.Value
	}
	return verdict.Twins(m.data.X, m.data.Marginals, totals)
}

func (m *model) check(fit surrogate.Ensemble) *Fit {
	n := len(m.data.Y)
	observed, predicted, covered := make([]float64, n), make([]float64, n), 0
	for p, v := range m.predictions(fit) {
		observed[p], predicted[p] = m.data.Y[p], (v.Predicted.Value-m.offset)/m.scale
		if v.Predicted.Lo <= v.Observed && v.Observed <= v.Predicted.Hi {
			covered++
		}
	}
	return &Fit{
		Runs: n, R2: stat.RSquaredFrom(predicted, observed, nil),
		Coverage: float64(covered) / float64(n), Noise: m.scale * fit.Noise(),
	}
}

// Diagnose returns the curves behind each output's answer. The earlier points of
// the convergence come from quicker fits, so that it costs less than [Learner.Result].
func (l *Learner) Diagnose(ctx context.Context) ([]Diagnosis, error) {
	subjects, err := l.answerable()
	if err != nil {
		return nil, err
	}
	l.readCache()
	diagnoses := make([]Diagnosis, len(l.opts.Outputs))
	for k := range diagnoses {
		l.working("diagnosing", k, len(diagnoses))
		d, m := &diagnoses[k], subjects[k].models[0]
		if d.Name = m.name; !m.varies() {
			continue
		}
		if err := l.measure(ctx, m); err != nil {
			return nil, err
		}
		if d.Effects, err = l.effects(ctx, m); err != nil {
			return nil, err
		}
		d.LeaveOneOut = m.predictions(m.fit)
		if d.Convergence, err = l.convergence(ctx, k); err != nil {
			return nil, err
		}
	}
	l.working("diagnosing", len(diagnoses), len(diagnoses))
	return diagnoses, nil
}

func (l *Learner) effects(ctx context.Context, m *model) ([]Effect, error) {
	curves, err := l.plan(m).Effects(ctx, l.posterior(m))
	effects := make([]Effect, len(curves))
	for j, curve := range curves {
		e := &effects[j]
		e.Input, e.X, e.Levels = l.space.name(j), curve.X, l.space.inputs[l.space.free[j]].LevelNames()
		for k := range curve.X {
			e.Value, e.Slope = append(e.Value, scaled(curve.Value[k], m.offset, m.scale)), append(e.Slope, scaled(curve.Slope[k], 0, m.scale))
		}
	}
	return effects, err
}

// convergence returns one output's answer after all runs, and a quick one after up to three
// smaller numbers of them, each two thirds of the next.
func (l *Learner) convergence(ctx context.Context, output int) ([]Checkpoint, error) {
	var checkpoints []Checkpoint
	for at, s := l, l.subjects()[output]; s.varies(); {
		a, err := at.answer(ctx, s)
		if err != nil {
			return nil, err
		}
		checkpoints = append(checkpoints, Checkpoint{Evaluations: len(at.runs), Inputs: clone(a.Output).Inputs})
		fewer := min(len(at.runs), MaxFitRuns) * 2 / 3
		if fewer < surrogate.PaperInitial || len(checkpoints) == 4 {
			break
		}
		at = l.first(fewer)
		s = at.newOutput(output, s.name)
		if err := at.measureQuickly(ctx, s.models[0]); err != nil {
			return nil, err
		}
	}
	slices.Reverse(checkpoints)
	return checkpoints, nil
}

// measureQuickly is measure from the fit that chooses runs, and from few draws.
func (l *Learner) measureQuickly(ctx context.Context, m *model) (err error) {
	if !m.varies() {
		return nil
	}
	fit := m.Rough
	if l.protocol.Literal { // their rough fit is one GP, which has no draws
		fit = m.Thorough
	}
	if m.fit, err = fit(ctx); err != nil {
		return m.failure(err)
	}
	if m.measured, err = l.plan(m).Measure(ctx, fewDraws{l.posterior(m)}); err != nil {
		return m.failure(err)
	}
	m.checked = m.check(m.fit)
	return nil
}

// fewBatches is one for each member of a rough fit.
const fewBatches = 8

// fewDraws is a posterior's first draws.
type fewDraws struct{ measure.Posterior }

func (fewDraws) Batches() int { return fewBatches }
