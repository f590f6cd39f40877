package dgsmal

import (
	"context"

	"example.com/gsa/dgsmal/internal/analysis"
)

// Diagnose returns the curves behind each output's answer. The earlier points of
// the convergence come from quicker fits, so that it costs less than the answer did.
func (m *Model) Diagnose(ctx context.Context) ([]Diagnosis, error) {
	diagnoses := make([]Diagnosis, len(m.opts.Outputs))
	for k := range diagnoses {
		m.opts.working("diagnosing", k, len(diagnoses))
		s := m.analysis.Subjects[k]
		if diagnoses[k].Name = s.Name; !s.Varies() {
			continue
		}
		if err := m.diagnose(ctx, &diagnoses[k], s); err != nil {
			return nil, err
		}
	}
	m.opts.working("diagnosing", len(diagnoses), len(diagnoses))
	return diagnoses, nil
}

func (m *Model) diagnose(ctx context.Context, d *Diagnosis, s *analysis.Subject) error {
	observed, predicted, err := m.analysis.LeftOut(ctx, s)
	if err != nil {
		return err
	}
	for p, y := range observed {
		d.LeaveOneOut = append(d.LeaveOneOut, Prediction{y, Estimate(predicted[p])})
	}
	x, values, slopes, err := m.analysis.Effects(ctx, s)
	if err != nil {
		return err
	}
	for j, i := range m.analysis.Space.Free {
		d.Effects = append(d.Effects, Effect{m.inputs[i].Name, x[j], m.inputs[i].LevelNames(), estimates(values[j]), estimates(slopes[j])})
	}
	counts, answers, err := m.analysis.Convergence(ctx, s)
	for k, answer := range answers {
		d.Convergence = append(d.Convergence, Checkpoint{counts[k], m.output(s.Name, answer).Inputs})
	}
	return err
}
