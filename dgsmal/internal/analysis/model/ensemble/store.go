package ensemble

import (
	"encoding/json"
	"errors"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/model"
)

// An Ensemble marshals to JSON by its exported fields. That one form serves the cache and a report's script.

// restorer implements [model.Restorer].
type restorer struct{}

func (restorer) Restore(stored []byte, data model.Data) (model.Fit, error) {
	var e Ensemble
	if err := json.Unmarshal(stored, &e); err != nil {
		return nil, err
	}
	for k := range e {
		m := &e[k]
		m.data = (*Data)(&data)
		if m.standards = m.data.standards(); len(m.Warps) != m.data.dim() || len(m.States) == 0 {
			return nil, errors.New("the stored fit is not of these runs")
		}
		fitted, err := gp.New(m.Kernel, m.warpAll(data.X), m.States[0].Residuals, m.Mean, m.Nugget)
		if err != nil {
			return nil, err
		}
		m.setGP(fitted)
	}
	return e, nil
}
