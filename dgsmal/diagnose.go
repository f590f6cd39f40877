package dgsmal

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/measure"
	"example.com/gsa/dgsmal/internal/surrogate"
	"example.com/gsa/dgsmal/internal/verdict"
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
	totals := make([]float64, len(m.data.Marginals))
	for j := range totals {
		totals[j] = m.measured.Parts[j].Total.Value
	}
	return verdict.Twins(m.data.X, totals)
}

func (m *model) checkFit(ctx context.Context) (*Fit, error) {
	fit, err := m.Thorough(ctx)
	if err != nil {
		return nil, m.failure(err)
	}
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
	}, nil
}

// Diagnose returns the curves behind each output's answer. It fits the model
// again for each point of the convergence, so it costs a few times as much as [Learner.Result].
func (l *Learner) Diagnose(ctx context.Context) ([]Diagnosis, error) {
	models, err := l.answerable()
	if err != nil {
		return nil, err
	}
	diagnoses := make([]Diagnosis, len(models))
	for k, m := range models {
		d := &diagnoses[k]
		if d.Name = m.name; !m.varies() {
			continue
		}
		fit, err := m.Thorough(ctx)
		if err != nil {
			return nil, m.failure(err)
		}
		if d.Effects, err = l.effects(ctx, m, fit); err != nil {
			return nil, err
		}
		if _, err := l.measures(ctx, m); err != nil {
			return nil, err
		}
		d.LeaveOneOut = m.predictions(fit)
		if d.Convergence, err = l.convergence(ctx, k); err != nil {
			return nil, err
		}
	}
	return diagnoses, nil
}

func (l *Learner) effects(ctx context.Context, m *model, fit surrogate.Ensemble) ([]Effect, error) {
	plan := l.plan(m)
	curves, err := plan.Effects(ctx, fit.Posterior(plan.DrawSeed))
	effects := make([]Effect, len(curves))
	for j, curve := range curves {
		e := &effects[j]
		e.Input, e.X = l.space.inputs[l.space.free[j]].Name, curve.X
		for k := range curve.X {
			e.Value, e.Slope = append(e.Value, scaled(curve.Value[k], m.offset, m.scale)), append(e.Slope, scaled(curve.Slope[k], 0, m.scale))
		}
	}
	return effects, err
}

// convergence returns one output's answer after all runs, and after up to five
// smaller numbers of them, each 0.7 of the next.
func (l *Learner) convergence(ctx context.Context, output int) ([]Checkpoint, error) {
	var checkpoints []Checkpoint
	for at := l; len(checkpoints) < 6; {
		m := at.outputModels()[output]
		if !m.varies() {
			break
		}
		out, _, err := at.output(ctx, m)
		if err != nil {
			return nil, err
		}
		checkpoints = append(checkpoints, Checkpoint{Evaluations: len(at.runs), Inputs: out.Inputs})
		fewer := min(len(at.runs), MaxFitRuns) * 7 / 10
		if fewer < surrogate.PaperInitial {
			break
		}
		at = l.first(fewer)
	}
	slices.Reverse(checkpoints)
	return checkpoints, nil
}
