package analysis

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// A Value is an output, or a place on a series, which may lie between two steps.
type Value struct {
	Name    string
	Subject *Subject
	Step    float64
}

// A Measurement is one of a value, with a normal error.
type Measurement struct {
	Value
	Found, SD float64
}

// blend returns what a list with an entry for each step has at the value's place.
func (v Value) blend(steps []float64) float64 {
	step, past := math.Modf(v.Step)
	return (1-past)*steps[int(step)] + past*steps[min(int(step)+1, len(steps)-1)]
}

func (v Value) form() (f question.Form) {
	s := v.Subject
	if s.Series {
		f.Offset = v.blend(s.Basis.Mean)
	}
	for k, c := range s.Components {
		shape := 1.0
		if s.Series {
			shape = v.blend(s.Basis.Shapes[k])
		}
		if f.Offset += shape * c.Offset; c.Varies() {
			f.Weights = append(f.Weights, shape*c.Scale)
		}
	}
	return f
}

// rest returns the standard deviation of what a series' components leave out there.
func (v Value) rest() float64 {
	if !v.Subject.Series {
		return 0
	}
	return math.Sqrt(v.blend(v.Subject.Basis.Rest))
}

// sources gathers those of a question, one for each subject.
type sources struct {
	subjects []*Subject
	all      []*question.Source
}

// of returns the place of a subject's source. The subject must have been answered in the analysis.
func (ss *sources) of(ctx context.Context, a *Analysis, s *Subject) (int, error) {
	if n := slices.Index(ss.subjects, s); n >= 0 {
		return n, nil
	}
	source := &question.Source{Stretch: s.answer.Margin.Stretch}
	for k, c := range s.Components {
		if !c.Varies() {
			continue
		}
		posterior, err := a.component(s, k).Posterior(ctx)
		if err != nil {
			return 0, err
		}
		source.Components = append(source.Components, posterior)
		source.Errors = append(source.Errors, math.Hypot(s.answer.Margin.Error*s.answer.Spreads[k], s.noise(k))/(question.Z90*c.Scale))
	}
	ss.subjects, ss.all = append(ss.subjects, s), append(ss.all, source)
	return len(ss.all) - 1, nil
}

// Given returns the inputs' distributions once the measurements are known, then those of the values, and last the
// chance of each limit. Its subjects must have been answered. Measurements that the model cannot give are an error.
func (a *Analysis) Given(ctx context.Context, measured []Measurement, values []Value, probabilities []float64) (*question.Conditioned, error) {
	var ss sources
	plan := a.plan(a.Subjects[0])
	for _, m := range measured {
		n, err := ss.of(ctx, a, m.Subject)
		if err != nil {
			return nil, err
		}
		if err := m.checkReach(ctx, plan, ss.all[n]); err != nil {
			return nil, err
		}
		ss.all[n].Measure(m.form(), m.Found, math.Hypot(m.SD, m.rest()*restFactor(m.Subject, measured)))
	}
	var wanted []question.Wanted
	for _, v := range values {
		n, err := ss.of(ctx, a, v.Subject)
		if err != nil {
			return nil, err
		}
		wanted = append(wanted, question.Wanted{Source: n, Form: v.form()})
	}
	for _, limit := range a.Limits {
		own, s := a.watched(a.Subjects[slices.IndexFunc(a.Subjects, func(s *Subject) bool { return s.Name == limit.Output })], limit)
		if _, err := own.verdict(ctx, s); err != nil {
			return nil, err
		}
		n, err := ss.of(ctx, own, s)
		if err != nil {
			return nil, err
		}
		wanted = append(wanted, question.Wanted{Source: n, Form: Value{Subject: s}.form(), Limit: &question.Limit{Level: own.level(s, limit), Below: limit.Below}})
	}
	found, err := plan.Given(ctx, ss.all, wanted, probabilities)
	if err != nil {
		return nil, err
	}
	if !(found.Surprise > 1e-6) {
		return nil, fmt.Errorf("no values of the inputs give %s within the errors, though each lies in the model's range; check the standard deviations, and whether the simulator lacks something", describe(measured))
	}
	for k, v := range values {
		v.widen(found.Wanted[k], slices.ContainsFunc(measured, func(m Measurement) bool { return m.Subject == v.Subject }))
	}
	for k, w := range wanted[len(values):] {
		s, chance := ss.subjects[w.Source], &found.Wanted[len(values)+k][0]
		*chance = s.answer.Margin.ChanceGiven(*chance, s.answer.Findings, w.Limit.Level)
	}
	return found, nil
}

// restFactor allows for what a series' components leave out being alike at neighbouring steps, so that measuring more of
// them does not average it away. Over all the steps it has no part in any component.
func restFactor(s *Subject, measured []Measurement) float64 {
	count := 0.0
	for _, m := range measured {
		if m.Subject == s {
			count++
		}
	}
	return math.Sqrt(max(1, count*(1-count/float64(s.Steps))))
}

// widen applies the margin to a value's mean, standard deviation and quantiles. That of a measured subject has counted already.
func (v Value) widen(numbers []question.Estimate, measured bool) {
	for k := range numbers {
		if answer := v.Subject.answer; !measured && answer.Findings != nil {
			numbers[k] = answer.Margin.Level(numbers[k], answer.SD.Value)
		}
		numbers[k].AddError(question.Z90 * v.rest())
	}
	numbers[1].Lo = max(numbers[1].Lo, 0)
}

// checkReach refuses a measurement that lies over four standard deviations beyond all that the model gives.
func (m Measurement) checkReach(ctx context.Context, plan question.Plan, source *question.Source) error {
	reach := func(below bool, enough float64) (question.Estimate, error) {
		return plan.Reach(ctx, source, m.form(), question.Limit{Level: enough, Below: below})
	}
	for _, side := range []float64{-1, 1} {
		end, err := reach(side < 0, m.Found)
		if err != nil {
			return err
		}
		if side*(m.Found-end.Value) <= 4*math.Hypot(math.Hypot(m.SD, m.rest()), (end.Hi-end.Value)/question.Z90) {
			continue
		}
		other, err := reach(side > 0, math.Inf(-int(side)))
		if err != nil {
			return err
		}
		least, most := min(end.Value, other.Value), max(end.Value, other.Value)
		within := func(y float64) string { return sheet.Estimate(y, y-(most-least)/100, y+(most-least)/100).Text }
		return fmt.Errorf("the model cannot reach %s: over the inputs' ranges it gives from %s to %s; check the units, and those ranges", describe([]Measurement{m}), within(least), within(most))
	}
	return nil
}

func describe(measured []Measurement) string {
	var each []string
	for _, m := range measured {
		each = append(each, fmt.Sprintf("%q = %g ± %g", m.Name, m.Found, m.SD))
	}
	return words.Few(each, ", ")
}
