package dgsmal

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/surrogate"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
)

// Ask returns the next k points to run, in the user's units and with the fixed
// inputs. They differ usefully from each other and from the points still
// pending, and stay pending themselves until they are told.
func (l *Learner) Ask(ctx context.Context, k int) ([][]float64, error) {
	if k < 0 {
		return nil, fmt.Errorf("cannot ask for %d points", k)
	}
	var points [][]float64
	before := len(l.pending)
	for step := range k {
		l.working("choosing", step, k)
		u, err := l.next(ctx)
		if err != nil {
			l.pending = l.pending[:before]
			return nil, err
		}
		x := l.space.fromUnit(u)
		if l.roundsToARepeat(l.space.toUnit(x)) {
			x = l.space.fromUnit(l.emptiest(l.rng(forRepeats, len(l.runs)+len(l.pending))))
		}
		points, l.pending = append(points, x), append(l.pending, l.space.toUnit(x))
	}
	return points, nil
}

func (l *Learner) next(ctx context.Context) ([]float64, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	index, initial := len(l.runs)+len(l.pending), l.protocol.Initial
	rng := l.rng(forSearch, index)
	if l.acquisition.Design != nil {
		return l.place(l.acquisition.Design(l.designPoint, initial, index, rng)), nil
	}
	var subjects []*subject
	if index >= initial {
		subjects = slices.DeleteFunc(slices.Clone(l.subjects()), func(s *subject) bool { return !s.varies() || 2*s.usable < initial })
	}
	if len(subjects) == 0 {
		return l.place(l.designPoint(index)), nil
	}
	if u, err := l.challenge(ctx, subjects, index, rng); u != nil || err != nil {
		return u, err
	}
	return l.search(ctx, subjects, rng)
}

// roundsToARepeat reports whether discrete inputs have made u a point that is taken already.
func (l *Learner) roundsToARepeat(u []float64) bool {
	return slices.ContainsFunc(l.space.inputs, Input.discrete) && slices.ContainsFunc(l.taken(), func(v []float64) bool { return slices.Equal(u, v) })
}

// search maximises the acquisition, summed over the outputs and series.
func (l *Learner) search(ctx context.Context, subjects []*subject, rng *rand.Rand) ([]float64, error) {
	var models []*model
	var parts []acq.Acquisition
	var weights []float64
	for _, s := range subjects {
		for k, m := range s.leading() {
			part, err := l.score(ctx, s, m, rng)
			if err != nil {
				return nil, err
			}
			models, parts, weights = append(models, m), append(parts, part), append(weights, s.weights[k])
		}
	}
	score, err := l.avoidFailures(surrogate.Sum(parts, weights...))
	if err != nil {
		return nil, err
	}
	search, beside := acq.Search{Workers: parallel.Workers(l.opts.Workers)}, models[0].data.X
	if l.acquisition.Build == nil { // the default is smooth, with no peaks beside the data
		search.Samples, search.Restarts, beside = 256, 3, nil
		if len(l.space.free) > 40 { // where climbing takes most of the time
			search.Restarts = 2
		}
	}
	feasible := surrogate.Feasible{Score: score, Law: l.space.Law}
	if feasible.Needed() {
		score, beside = feasible, nil
	}
	u, worth, err := acq.Maximize(ctx, score, len(l.space.free), beside, rng, search)
	if err != nil {
		return nil, err
	}
	if worth == 0 && l.acquisition.Build == nil { // ridges explain all, or there are only choices, which have no slopes to aim at
		return l.emptiest(rng), nil
	}
	if feasible.Needed() {
		u = feasible.Polish(u)
	}
	wasted, err := l.repeats(ctx, u, models)
	if wasted {
		u = l.emptiest(rng)
	}
	return u, err
}

// repeats reports whether a run at u would be wasted. A model that is exact to
// rounding has nothing left to ask, and returns to the same corners. The
// paper's loop is left to do so; a repeat of a noisy run is worth having.
func (l *Learner) repeats(ctx context.Context, u []float64, models []*model) (bool, error) {
	within := func(v []float64, distance float64) bool { return floats.Distance(u, v, math.Inf(1)) < distance }
	if slices.ContainsFunc(l.pending, func(v []float64) bool { return within(v, 0.01) }) {
		return true, nil
	}
	if l.protocol.Literal {
		return false, nil
	}
	for _, m := range models {
		if fit, err := m.Rough(ctx); err != nil || fit.Noise() > 1e-3 {
			return false, m.failure(err)
		}
	}
	return slices.ContainsFunc(l.runs, func(r run) bool { return within(r.u, 1e-4) }), nil
}

// emptiest returns a point far from all runs and pending points, and not beside
// a failed run: the likeliest place for what the model does not suspect.
func (l *Learner) emptiest(rng *rand.Rand) []float64 {
	taken := slices.Clone(l.subset(l.runs))
	for _, u := range l.pending {
		taken = append(taken, run{u: u, y: []float64{}})
	}
	var best []float64
	widest := -1.0
	candidates := l.space.Points(256, rng)
	if n := l.space.Combinations(); n <= 4096 {
		for number := range int(n) {
			candidates = append(candidates, l.space.combination(number))
		}
	}
	for _, u := range candidates {
		u = clamp(u)
		room, besideFailure := math.Inf(1), false
		for _, r := range taken {
			if distance := l.space.distance(u, r.u); distance < room {
				room, besideFailure = distance, r.y == nil
			}
		}
		if besideFailure {
			room *= 1e-3
		}
		if room > widest {
			best, widest = u, room
		}
	}
	return best
}

// clamp moves u into the unit cube.
func clamp(u []float64) []float64 {
	for j, v := range u {
		u[j] = min(max(v, 0), 1)
	}
	return u
}

// score returns one output's acquisition. Pending and failed points count as
// seen, with the values that the model predicts, so neither is asked for again.
func (l *Learner) score(ctx context.Context, s *subject, m *model, rng *rand.Rand) (acq.Acquisition, error) {
	taken := slices.Clone(l.pending)
	for _, r := range l.subset(l.runs) {
		if !s.has(r) {
			taken = append(taken, r.u)
		}
	}
	goal := surrogate.Goal{Build: l.acquisition.Build, Taken: slices.DeleteFunc(taken, func(u []float64) bool { return !near(u) })}
	if l.opts.Custom != nil { // no built-in acquisition's best point depends on it
		goal.OutputScale = m.scale
	}
	score, err := m.Score(ctx, goal, rng)
	return score, m.failure(err)
}

// avoidFailures weighs a score by the chance that a run succeeds, once any has failed.
func (l *Learner) avoidFailures(score acq.Acquisition) (acq.Acquisition, error) {
	var points [][]float64
	var succeeded []bool
	for _, r := range l.subset(l.runs) {
		if near(r.u) {
			points, succeeded = append(points, r.u), append(succeeded, r.y != nil)
		}
	}
	if !slices.Contains(succeeded, false) {
		return score, nil
	}
	return surrogate.AvoidFailures(score, points, succeeded)
}
