package analysis

import (
	"cmp"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/choose"
	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/model/ensemble"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// A Policy says what each room does. Nothing else tells one method from another.
type Policy struct {
	// The model, and the runs that it is given.
	Family model.Family
	Keep   func(usable []runs.Run, output runs.Output) []runs.Run

	// The questions.
	Estimator Estimator

	// The choice of runs.
	Chooser choose.Chooser
	Initial int // the runs that are chosen with no model

	// The judging.
	Check     judge.Checker
	Allowance func(judge.Lack) judge.Margin
	RunsToFix int    // a study does not stop with an input called negligible before it has so many
	Caveat    string // a sentence for every verdict, or none
	Warning   string // one for every result, or none
}

// A Request is what a user has asked of a policy.
type Request struct {
	Space   law.Space
	Seed    runs.Seed
	Series  []string // the names of any
	Initial int      // 0 leaves it to the policy
	// Acquisition has neither a Build nor a Design for the default rule, and no name for the user's own.
	Acquisition acq.Info
}

// A Method is a policy that users can name.
type Method struct {
	Name   string
	Policy func(Request) (Policy, error)
	Biased bool // knowingly, so only for test problems
}

// Methods lists them, the default first.
var Methods = []Method{
	{Name: "auto", Policy: For(ensemble.Auto{})},
	{Name: "paper", Policy: paper},
	{Name: "published", Policy: published, Biased: true},
}

// For returns the policy that serves any model.
func For(family model.Family) func(Request) (Policy, error) {
	return func(r Request) (Policy, error) {
		p := Policy{
			Family: family, Keep: runs.WithoutCopies, Estimator: OverDraws{},
			Initial: cmp.Or(r.Initial, min(8+len(r.Space.Free), 24)),
			Check:   judge.LeaveFamiliesOut, Allowance: judge.Calibrated.Margin, RunsToFix: 30,
		}
		p.Chooser = r.chooser(p.Initial, choose.Known)
		return p, nil
	}
}

// chooser returns the one that the request names, or else the default rule, after so many Sobol points.
func (r Request) chooser(initial int, wasted func(choose.Situation, []float64, []model.Fit) bool) choose.Chooser {
	sobol := choose.Sobol(r.Space, r.Seed, 0)
	var own choose.Chooser = choose.Reduce{}
	switch named := r.Acquisition; {
	case named.Design != nil:
		return choose.Design{Rule: named.Design, Point: sobol, Initial: initial}
	case named.Pair != nil:
		own = choose.LookAhead{Build: named.Pair, Pairs: true, Initial: initial, Wasted: wasted}
	case named.Build != nil:
		own = choose.LookAhead{Build: named.Build, InUnits: named.Name == "", Wasted: wasted}
	}
	return choose.Opening{Point: sobol, Size: initial, Then: own}
}
