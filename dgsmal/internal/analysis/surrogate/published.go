package surrogate

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/measure"
)

// publishedFamily is the paper's model as the authors' released loop runs it.
// That loop standardises the outputs anew for each fit, but converts the slopes
// back with the standard deviation of the initial design. So each comes out
// r = s₅/sₙ times too large, where s_k is that of the first k outputs.
type publishedFamily struct{ paperFamily }

func (f *publishedFamily) Protocol() Protocol {
	p := f.paperFamily.Protocol()
	p.RestartsSobol = true
	return p
}

func (f *publishedFamily) Fit(data Data, seed uint64) Model {
	r := 1.0
	if first := cmp.Or(f.Initial, PaperInitial); first < len(data.Y) {
		r = stat.StdDev(data.Y[:first], nil) / stat.StdDev(data.Y, nil)
	}
	return staleModel{f.paperFamily.Fit(data, seed), r}
}

// staleModel multiplies a model's slopes by r. That leaves the choice of runs
// alone, and every share of the variance.
type staleModel struct {
	Model
	r float64
}

func (m staleModel) DGSMs(ctx context.Context, plan measure.Plan) ([]measure.DGSM, error) {
	dgsms, err := m.Model.DGSMs(ctx, plan)
	for i, v := range dgsms {
		dgsms[i] = measure.DGSM{Raw: m.r * v.Raw, Abs: m.r * v.Abs, Sq: m.r * m.r * v.Sq}
	}
	return dgsms, err
}

func (m staleModel) Measures(ctx context.Context, plan measure.Plan) (*measure.Measured, error) {
	times := func(factor float64, e measure.Estimate) measure.Estimate {
		return measure.Estimate{Value: factor * e.Value, Lo: factor * e.Lo, Hi: factor * e.Hi}
	}
	measures, err := m.Model.Measures(ctx, plan)
	if err != nil {
		return nil, err
	}
	for i := range measures.Parts {
		v := &measures.Parts[i]
		v.Raw, v.Abs, v.Sq = times(m.r, v.Raw), times(m.r, v.Abs), times(m.r*m.r, v.Sq)
	}
	return measures, nil
}
