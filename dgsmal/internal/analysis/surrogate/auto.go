package surrogate

import (
	"context"
	"math/rand/v2"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/measure"
)

// autoFamily makes the default model.
type autoFamily struct{ Study }

func (f autoFamily) Protocol() Protocol { return Protocol{Initial: min(8+len(f.Marginals), 24)} }

func (f autoFamily) Fit(data Data, seed uint64) Model {
	return &autoModel{Study: f.Study, data: data, seed: seed}
}

type autoModel struct {
	Study
	data            Data
	seed            uint64
	rough, thorough Ensemble
}

func (m *autoModel) Rough(ctx context.Context) (_ Ensemble, err error) {
	if m.rough == nil {
		m.rough, err = Sample(ctx, m.data, Quick, m.seed, m.Workers)
	}
	return m.rough, err
}

func (m *autoModel) Thorough(ctx context.Context) (_ Ensemble, err error) {
	if m.thorough == nil {
		effort := Thorough
		if m.data.Minor {
			effort = minor
		}
		m.thorough, err = Sample(ctx, m.data, effort, m.seed, m.Workers)
	}
	return m.thorough, err
}

func (m *autoModel) Score(ctx context.Context, goal Goal, rng *rand.Rand) (acq.Acquisition, error) {
	fit, err := m.Rough(ctx)
	if err != nil {
		return nil, err
	}
	return fit.score(goal, m.Law, acq.Settings{}, rng)
}

func (m *autoModel) Measures(ctx context.Context, plan measure.Plan) (*measure.Measured, error) {
	return measureDraws(ctx, m, plan)
}

func (m *autoModel) DGSMs(ctx context.Context, plan measure.Plan) ([]measure.DGSM, error) {
	plan.DGSMsOnly, plan.Groups = true, nil
	measures, err := m.Measures(ctx, plan)
	if err != nil {
		return nil, err
	}
	values := make([]measure.DGSM, len(measures.Parts))
	for j, v := range measures.Parts {
		values[j] = measure.DGSM{Raw: v.Raw.Value, Abs: v.Abs.Value, Sq: v.Sq.Value}
	}
	return values, nil
}
