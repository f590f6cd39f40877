package dgsmal

import (
	"slices"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// Result returns the measures and the verdict.
func (m *Model) Result() *Result {
	a := m.analysis
	result := &Result{Evaluations: len(a.Runs), Failed: a.Failures(), Warnings: m.warnings(), Outputs: []Output{}, Limits: m.exceedances()}
	for k, s := range a.Subjects {
		out := m.output(s.Name, s.Known())
		out.Missing = len(a.Runs) - result.Failed - len(runs.Where(a.Runs, s.In))
		if s.Series {
			result.Series = append(result.Series, m.series(out, s, m.opts.Series[k-len(m.opts.Outputs)]))
		} else {
			result.Outputs = append(result.Outputs, out)
		}
	}
	return result
}

// output puts an answer in the users' types. They share no memory with it.
func (m *Model) output(name string, answer *analysis.Answer) Output {
	space := m.analysis.Asked
	out := Output{Name: name, Verdict: Verdict{Settled: answer.Settled, Text: answer.Text, MoreRuns: answer.MoreRuns}}
	if answer.FixingCost != nil {
		out.Verdict.FixingCost = new(Estimate(*answer.FixingCost))
	}
	for _, in := range m.inputs {
		out.Inputs = append(out.Inputs, Sensitivity{Name: in.Name, Role: Fixed})
	}
	for j, i := range space.Free {
		out.Inputs[i].Role = Role(answer.Roles[j])
	}
	names, groups := space.Groups()
	for g, members := range groups {
		group := Group{Name: names[g], Role: Role(answer.Roles[len(space.Free)+g])}
		for _, j := range members {
			group.Inputs = append(group.Inputs, space.Input(j).Name)
		}
		out.Groups = append(out.Groups, group)
	}
	if answer.Findings != nil {
		out.Fit = new(Fit(*answer.Check))
		out.fill(space, answer.Findings)
	}
	return out
}

func (o *Output) fill(space law.Space, found *question.Findings) {
	for i := range o.Inputs {
		var part question.Measures // a fixed input's are 0
		if j := slices.Index(space.Free, i); j >= 0 {
			part = found.Parts[j]
		}
		s := &o.Inputs[i]
		s.Raw, s.Abs, s.Sq, s.Shares = Estimate(part.Raw), Estimate(part.Abs), Estimate(part.Sq), sharesOf(part)
		if space.Copula != nil {
			s.Shapley = new(Estimate(part.Shapley))
		}
	}
	for g := range o.Groups {
		o.Groups[g].Shares = sharesOf(found.Parts[len(space.Free)+g])
	}
	for _, pair := range found.Pairs {
		o.Pairs = append(o.Pairs, Pair{[2]string{space.Input(pair.Inputs[0]).Name, space.Input(pair.Inputs[1]).Name}, Estimate(pair.Second)})
	}
	q := make([]Estimate, 3) // a series has none, nor has an answer that stops at the verdict
	copy(q, estimates(found.Quantiles))
	o.Distribution = &Distribution{Estimate(found.Mean), Estimate(found.SD), q[0], q[1], q[2]}
}

func sharesOf(part question.Measures) Shares {
	return Shares{Bound: new(Estimate(part.Bound)), SobolFirst: new(Estimate(part.First)), SobolTotal: new(Estimate(part.Total))}
}

// series takes what a series has of an output's answer, and adds its steps.
func (m *Model) series(out Output, s *analysis.Subject, declared SeriesOutput) Series {
	series := Series{Name: out.Name, Missing: out.Missing, Groups: out.Groups, Verdict: out.Verdict, Fit: out.Fit, Components: len(s.Components)}
	series.Labels = append(series.Labels, declared.Labels...)
	series.Axis, series.Times = declared.Axis, slices.Clone(declared.Times)
	for _, in := range out.Inputs {
		series.Inputs = append(series.Inputs, SeriesInput{in.Name, in.Role, in.SobolFirst, in.SobolTotal, in.Shapley, make([]*float64, s.Steps), make([]*Estimate, s.Steps)})
	}
	found := s.Known().Findings
	if found == nil {
		return series
	}
	series.LeftOut, series.Mean, series.SD = found.LeftOut, &out.Distribution.Mean, &out.Distribution.SD
	for g := range series.Groups {
		series.Groups[g].Bound = nil
	}
	for step, totals := range found.Steps {
		if totals == nil {
			continue
		}
		shares := make([]Estimate, len(m.inputs))
		for j, i := range m.analysis.Asked.Free {
			shares[i] = Estimate(totals[j])
		}
		for i := range shares {
			series.Inputs[i].Steps[step], series.Inputs[i].StepTotals[step] = new(shares[i].Value), &shares[i]
		}
	}
	return series
}

func estimates(found []question.Estimate) (all []Estimate) {
	for _, e := range found {
		all = append(all, Estimate(e))
	}
	return all
}
