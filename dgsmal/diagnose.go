package dgsmal

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/measure"
)

// z90 is the half-width of a 90% normal interval, in standard deviations.
const z90 = 1.6448536269514722

// predictions needs the thorough fit to have been made.
func (m *model) predictions() []Prediction {
	means, sds := m.thorough.LeaveOneOut()
	predictions := make([]Prediction, len(means))
	for p, mean := range means {
		e := measure.Estimate{Value: mean, Lo: mean - z90*sds[p], Hi: mean + z90*sds[p]}
		predictions[p] = Prediction{Observed: m.offset + m.scale*m.data.Y[p], Predicted: scaled(e, m.offset, m.scale)}
	}
	return predictions
}

func (m *model) checkFit() *Fit {
	n := len(m.data.Y)
	observed, predicted, covered := make([]float64, n), make([]float64, n), 0
	for p, v := range m.predictions() {
		observed[p], predicted[p] = m.data.Y[p], (v.Predicted.Value-m.offset)/m.scale
		if v.Predicted.Lo <= v.Observed && v.Observed <= v.Predicted.Hi {
			covered++
		}
	}
	return &Fit{
		Runs: n, R2: stat.RSquaredFrom(predicted, observed, nil),
		Coverage: float64(covered) / float64(n), Noise: m.scale * m.thorough.Noise(),
	}
}

// explainable returns the share of the output's variance that is not noise.
// Detected noise counts only with ten runs for each input: with fewer, detail
// that the model has missed looks just the same. At least half must be explained.
func (m *model) explainable(fit *Fit, inputs int) float64 {
	if m.data.Noise == 0 && fit.Runs < 10*(inputs+1) {
		return 1
	}
	return max(1-m.noiseShare(fit), 0.5/trustedR2)
}

func (m *model) noiseShare(fit *Fit) float64 {
	noise := fit.Noise / m.scale
	return noise * noise / stat.Variance(m.data.Y, nil)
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
		if d.Effects, err = l.effects(ctx, m); err != nil {
			return nil, err
		}
		d.LeaveOneOut = m.predictions()
		if d.Convergence, err = l.convergence(ctx, k); err != nil {
			return nil, err
		}
	}
	return diagnoses, nil
}

func (l *Learner) effects(ctx context.Context, m *model) ([]Effect, error) {
	plan, posterior, err := l.plan(ctx, m)
	if err != nil {
		return nil, err
	}
	curves, err := plan.Effects(ctx, posterior)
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
		out, err := at.output(ctx, m)
		if err != nil {
			return nil, err
		}
		checkpoints = append(checkpoints, Checkpoint{Evaluations: len(at.runs), Inputs: out.Inputs})
		fewer := min(len(at.runs), MaxFitRuns) * 7 / 10
		if fewer < paperInit {
			break
		}
		at = l.first(fewer)
	}
	slices.Reverse(checkpoints)
	return checkpoints, nil
}
