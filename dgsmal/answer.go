package dgsmal

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/measure"
	"example.com/gsa/dgsmal/internal/analysis/surrogate"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// answer is what is known of one subject. It has either an Output or a Series.
type answer struct {
	Output *Output
	Series *Series
	Gaps   []string // what the runs cannot show
	Paired bool     // Output's pairs have been looked for
}

func (a *answer) verdict() (v Verdict, roles []Role) {
	if a.Series != nil {
		for _, in := range a.Series.Inputs {
			roles = append(roles, in.Role)
		}
		return a.Series.Verdict, roles
	}
	for _, in := range a.Output.Inputs {
		roles = append(roles, in.Role)
	}
	return a.Output.Verdict, roles
}

// manyOutputs is the number of outputs beyond which their fits are not kept without need, and a series is suggested.
const manyOutputs = 12

// Result returns the answer from the runs told so far. It is an error if none has succeeded.
func (l *Learner) Result(ctx context.Context) (*Result, error) {
	return l.result(ctx, len(l.opts.Outputs) <= manyOutputs || l.opts.Cache != "")
}

func (l *Learner) result(ctx context.Context, keepFits bool) (*Result, error) {
	subjects, err := l.answerable()
	if err != nil {
		return nil, err
	}
	cached := l.readCache()
	result := &Result{Evaluations: len(l.runs), Failed: l.failures(), Warnings: l.runWarnings(), Outputs: []Output{}}
	for k, s := range subjects {
		a, err := l.answer(l.begin(ctx, "fitting", k, len(subjects)), s)
		if err == nil {
			err = l.pairUp(ctx, s)
		}
		if err != nil {
			return nil, err
		}
		if a.Series != nil {
			result.Series = append(result.Series, clone(a.Series))
		} else {
			result.Outputs = append(result.Outputs, clone(a.Output))
		}
		for _, w := range l.subjectWarnings(s) {
			if !slices.Contains(result.Warnings, w) { // outputs mostly share their runs, and so their gaps
				result.Warnings = append(result.Warnings, w)
			}
		}
		if !keepFits {
			l.forgetFits(s)
		}
	}
	l.working("fitting", len(subjects), len(subjects))
	if !cached {
		if err := l.writeCache(); err != nil {
			result.Warnings = append(result.Warnings, fmt.Sprintf("the fit could not be kept, and will be made again: %v", err))
		}
	}
	return result, nil
}

func (l *Learner) working(task string, done, total int) {
	if l.opts.Working != nil {
		l.opts.Working(task, done, total)
	}
}

// begin tells of the start of one of a task's steps. If there is only one, its context tells of each percent.
func (l *Learner) begin(ctx context.Context, task string, step, steps int) context.Context {
	if steps > 1 {
		l.working(task, step, steps)
		return ctx
	}
	return progress.With(ctx, func(done float64) { l.working(task, int(100*done), 100) })
}

// forgetFits frees memory. A fit that is made again is the same.
func (l *Learner) forgetFits(s *subject) {
	for _, m := range s.models {
		if m.varies() {
			m.Model, m.fit, m.measured = l.family.Fit(m.data, m.seed), nil, nil
		}
	}
}

func (l *Learner) answerable() ([]*subject, error) {
	switch {
	case len(l.runs) == 0:
		return nil, errors.New("there are no runs yet")
	case l.failures() == len(l.runs):
		return nil, fmt.Errorf("no run has given an output: %d failed", len(l.runs))
	case slices.ContainsFunc(l.subjects(), func(s *subject) bool { return s.usable > 0 }):
		return l.subjects(), nil
	case slices.ContainsFunc(l.runs, func(r run) bool { return r.y != nil && near(r.u) }):
		return nil, errors.New("no run has a value at every step of a series")
	}
	return nil, errors.New("every run lies far outside the inputs' ranges; check their units and order")
}

func (l *Learner) answer(ctx context.Context, s *subject) (_ *answer, err error) {
	switch {
	case s.answer != nil:
	case s.basis != nil:
		s.answer, err = l.answerSeries(ctx, s)
	default:
		s.answer, err = l.answerOutput(ctx, s)
	}
	return s.answer, err
}

func (l *Learner) plan(m *model) measure.Plan {
	_, groups := l.space.groups()
	rng := l.rng(forMeasures, m.usable)
	return measure.Plan{Law: l.space.Law, Groups: groups, Seed: rng.Uint64(), DrawSeed: rng.Uint64(), Workers: l.opts.Workers}
}

// posterior needs the model's thorough fit.
func (l *Learner) posterior(m *model) measure.Posterior {
	posterior := m.fit.Posterior(l.plan(m).DrawSeed)
	if l.whatIf != nil {
		return l.whatIf.Posterior(posterior)
	}
	return posterior
}

// measure makes a model's fit, measures and check known.
func (l *Learner) measure(ctx context.Context, m *model) (err error) {
	var fit surrogate.Ensemble
	if fit, err = m.thorough(progress.Part(ctx, 0, 0.8)); err != nil || m.measured != nil {
		return err
	}
	if ctx := progress.Part(ctx, 0.8, 1); l.whatIf == nil && l.protocol.Literal { // those models have estimates of their own
		m.measured, err = m.Measures(ctx, l.plan(m))
	} else {
		m.measured, err = l.plan(m).Measure(ctx, l.posterior(m))
	}
	if err == nil && m.checked == nil {
		m.checked = m.check(fit)
		m.checked.Runs, err = max(m.checked.Runs, len(m.all.Y)), l.crossCheck(progress.Part(ctx, 1, 1), m)
	}
	return m.failure(err)
}
