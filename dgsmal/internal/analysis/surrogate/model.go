package surrogate

import (
	"context"
	"math/rand/v2"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/measure"
)

// Model is the fitted model of one output. It fits on first use, and keeps its fits.
type Model interface {
	// Score returns what a further run would be worth.
	Score(ctx context.Context, goal Goal, rng *rand.Rand) (acq.Acquisition, error)
	// Rough returns the fit that chooses runs.
	Rough(ctx context.Context) (Ensemble, error)
	// Thorough returns the fit that answers.
	Thorough(ctx context.Context) (Ensemble, error)
	// Measures returns every measure of the inputs, and then of the plan's groups.
	Measures(ctx context.Context, plan measure.Plan) (*measure.Measured, error)
	// DGSMs returns the values that Measures would, at less cost.
	DGSMs(ctx context.Context, plan measure.Plan) ([]measure.DGSM, error)
}

// Family makes the models of one study.
type Family interface {
	Fit(data Data, seed uint64) Model
	Protocol() Protocol
}

// Protocol is how a family's studies are run.
type Protocol struct {
	Initial int // the number of runs before the model chooses any
	// Literal studies follow a published loop, and do nothing that it does not:
	// they keep repeated runs, and make no run for the sake of the verdict.
	Literal bool
	Caveat  string // a sentence for every verdict, or none
	// RestartsSobol has qr leave the initial design's sequence for a new one.
	RestartsSobol bool
}

// Study is what a family knows of the study that it serves.
type Study struct {
	measure.Law
	Workers int
	Initial int        // the size of the initial design, or 0 for the protocol's
	Rand    *rand.Rand // for what is drawn once in a study
}

// Families lists the models by name, the default first.
var Families = []struct {
	Name   string
	New    func(Study) Family
	Biased bool // knowingly, so only for test problems
}{
	{"auto", func(s Study) Family { return autoFamily{s} }, false},
	{"paper", func(s Study) Family { return &paperFamily{Study: s} }, false},
	{"published", func(s Study) Family { return &publishedFamily{paperFamily{Study: s}} }, true},
}

// Goal says how to score a further run.
type Goal struct {
	Build acq.Builder // nil means the acquisition that aims at the DGSMs
	Taken [][]float64 // points that count as seen, with the values that the model predicts
	// OutputScale is the output's range in the user's units, or 0 if Build's best point does not depend on it.
	OutputScale float64
}

// globalNodes is the number of nodes that the paper's global acquisitions average over.
const globalNodes = 100

// score returns the goal's acquisition; units holds the scales that Build is to work in.
func (e Ensemble) score(goal Goal, law measure.Law, units acq.Settings, rng *rand.Rand) (acq.Acquisition, error) {
	e, err := e.Believing(goal.Taken)
	if err != nil {
		return nil, err
	}
	if goal.Build == nil {
		return e.Targeted(law, rng), nil
	}
	units.Nodes = law.Points(globalNodes, rng)
	return e.Build(goal.Build, units), nil
}

// measureDraws integrates functions drawn from the model's thorough fit.
func measureDraws(ctx context.Context, m Model, plan measure.Plan) (*measure.Measured, error) {
	fit, err := m.Thorough(ctx)
	if err != nil {
		return nil, err
	}
	return plan.Measure(ctx, fit.Posterior(plan.DrawSeed))
}
