package dgsmal

import (
	"context"
	"fmt"
)

// Draws returns the values of functions drawn from an output's posterior: a row for each function, with
// a value for each point. They are the functions behind every answer, the same ones at each call, and
// have neither the noise nor the allowance for misfit that [Model.Predict] adds to its intervals.
// The output's name may be empty if there is only one.
func (m *Model) Draws(ctx context.Context, output string, points ...[]float64) ([][]float64, error) {
	t, err := m.target(output)
	if err != nil {
		return nil, err
	}
	if t.subject.Series {
		return nil, fmt.Errorf("%q is a step of a series; for its drawn functions, make it an output of its own", output)
	}
	_, nodes, err := m.prepare(points)
	if err != nil {
		return nil, err
	}
	return m.analysis.Draws(ctx, t.subject, nodes)
}
