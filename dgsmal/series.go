package dgsmal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/series"
	"example.com/gsa/dgsmal/internal/analysis/verdict"
	"example.com/gsa/dgsmal/internal/numeric/progress"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/vec"
)

// MaxSteps is the largest number of steps that a series may have: a million.
const MaxSteps = runvalues.MaxSteps

// SeriesOutput declares an output that is a curve, such as a temperature over time.
type SeriesOutput struct {
	Name string `json:"name"`
	// Steps is its length. For the last series, 0 means all that the first run has left.
	Steps int `json:"steps"`
	// Labels names the steps, if they have names.
	Labels []string `json:"labels,omitempty"`
}

// Label returns a step's label, or else a name such as "flow[3]", counted from 1.
func (s SeriesOutput) Label(step int) string {
	if step < len(s.Labels) {
		return s.Labels[step]
	}
	return fmt.Sprintf("%s[%d]", s.Name, step+1)
}

// basis is a series as principal components.
type basis struct {
	series.Basis
	SeriesOutput
}

func (l *Learner) newSeries(declared SeriesOutput, from int) *subject {
	values := func(r run) []float64 { return r.y[from : from+declared.Steps] }
	s := &subject{name: declared.Name, basis: &basis{SeriesOutput: declared}}
	s.has = func(r run) bool {
		return r.y != nil && !slices.ContainsFunc(values(r), func(y float64) bool { return !present(y) })
	}
	runs := l.subset(l.usable(s, values))
	if len(runs) == 0 {
		return s
	}
	curves := make([][]float64, len(runs))
	for p, r := range runs {
		curves[p] = values(r)
	}
	s.basis.Basis = series.New(curves)
	for k, scores := range s.basis.Scores {
		s.models = append(s.models, l.newModel(s, runs, scores, 0, k > 0 && s.basis.Shares[k] < 0.05))
	}
	s.weights = s.basis.Shares
	return s
}

// answerSeries weighs the components' indices by their variances, which is the same as weighing the steps' by theirs.
func (l *Learner) answerSeries(ctx context.Context, s *subject) (*answer, error) {
	out := &Series{Name: s.name, Labels: s.basis.Labels, Components: len(s.models), LeftOut: s.basis.LeftOut}
	for _, in := range l.space.inputs {
		out.Inputs = append(out.Inputs, SeriesInput{Name: in.Name, Role: roleBefore(in), Steps: make([]*float64, s.basis.Steps)})
	}
	out.Groups = l.namedGroups()
	c := l.evidence(s)
	if s.varies() {
		for k, m := range s.models {
			if err := l.measure(progress.Step(ctx, 0, k, len(s.models)), m); err != nil {
				return nil, err
			}
		}
		if err := l.fillSteps(ctx, out, s); err != nil {
			return nil, err
		}
		l.fillSeries(out, s, &c)
	}
	c.Unpaired = l.unpaired(c)
	v := verdict.Judge(c)
	for j, i := range l.space.free {
		out.Inputs[i].Role = Role(v.Roles[j])
	}
	out.Verdict = newVerdict(v, out.Groups)
	return &answer{Series: out, Gaps: v.Gaps}, nil
}

func (l *Learner) fillSeries(out *Series, s *subject, c *verdict.Case) {
	first := s.models[0]
	out.Fit, c.Variance = s.pooledFit(), first.measured.Variance
	c.Fit = &verdict.Fit{Runs: out.Fit.Runs, R2: out.Fit.R2, Coverage: out.Fit.Coverage}
	c.Fit.Noise = out.Fit.Noise / first.scale * math.Sqrt(s.weights[0]) // as a share of the variance, it is the whole series'
	c.LooseFront, c.Cells = l.hasLooseFront(first, *c), l.cells(s, *c)
	parts, doubt := s.pooledMeasures(), l.doubtOf(*c, first)
	if l.whatIf != nil {
		out.LeftOut = s.leftOutNow()
	}
	out.Mean, out.SD = s.pooledMoments(l.whatIf != nil)
	out.SD.widen(ofShares * math.Sqrt(doubt.misfit) * out.SD.Value)
	for i, in := range l.space.inputs {
		if in.Fixed() {
			zero := l.shares(measure.Measures{})
			out.Inputs[i].SobolFirst, out.Inputs[i].SobolTotal, out.Inputs[i].Shapley = zero.SobolFirst, zero.SobolTotal, zero.Shapley
		}
	}
	for j, part := range parts {
		shares := l.shares(part)
		if j >= len(l.space.free) {
			shares.Shapley = nil
		}
		doubt.widenShares(shares)
		for _, e := range []*Estimate{shares.SobolFirst, shares.SobolTotal, shares.Shapley} {
			if e != nil { // what the components leave out may belong to this input wholly, or not at all
				e.Lo, e.Hi = e.Lo*(1-out.LeftOut), e.Hi+(1-e.Hi)*out.LeftOut
			}
		}
		shares.reach(c.DirectTotal(j))
		if c.Shares = append(c.Shares, stake(shares, part)); j >= len(l.space.free) {
			out.Groups[j-len(l.space.free)].Shares = Shares{SobolFirst: shares.SobolFirst, SobolTotal: shares.SobolTotal}
			continue
		}
		in := &out.Inputs[l.space.free[j]]
		in.SobolFirst, in.SobolTotal, in.Shapley = shares.SobolFirst, shares.SobolTotal, shares.Shapley
	}
}

func (l *Learner) fillSteps(ctx context.Context, out *Series, s *subject) error {
	plan := l.plan(s.models[0])
	var posteriors []measure.Posterior
	for _, m := range s.models {
		posteriors = append(posteriors, l.posterior(m))
	}
	totals, variance, err := plan.Cross(ctx, posteriors)
	if err != nil {
		return err
	}
	weights, work := make([]float64, len(s.models)), make([]float64, len(s.models))
	form := func(m vec.Matrix) float64 { vec.MulVec(work, m, weights); return vec.Dot(work, weights) }
	for t, varies := range s.basis.Varies {
		for k, m := range s.models {
			weights[k] = s.basis.Shapes[k][t] * m.scale / s.models[0].scale
		}
		whole := form(variance)
		if !varies || !(whole > 0) {
			continue
		}
		shares := make([]float64, len(out.Inputs))
		for j, i := range l.space.free {
			shares[i] = min(max(form(totals[j])/whole, 0), 1)
		}
		for i := range shares {
			out.Inputs[i].Steps[t] = &shares[i]
		}
	}
	return nil
}
