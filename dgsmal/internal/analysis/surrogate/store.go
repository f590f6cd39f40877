package surrogate

import (
	"errors"

	"example.com/gsa/dgsmal/gp"
)

// Numbers returns the ensemble as a list of numbers, from which [Restore] makes it again.
func (e Ensemble) Numbers() []float64 {
	t := &tape{}
	count := len(e)
	whole(t, &count)
	for _, m := range e {
		k, mean, noise := *m.productKernel(), m.gp.Mean(), m.gp.Noise()
		t.member(&m, &k, &mean, &noise)
	}
	return t.numbers
}

// Restore returns the ensemble that gave these numbers, for the same data.
func Restore(numbers []float64, data Data) (Ensemble, error) {
	t := &tape{numbers: numbers, reading: true}
	var e Ensemble
	for count := t.count(0); len(e) < count; {
		m, k := member{data: &data, standards: data.standards()}, new(kernel)
		var mean, noise float64
		if t.member(&m, k, &mean, &noise); t.short || len(m.warps) != data.dim() || len(m.states) == 0 {
			return nil, errors.New("the stored fit is not of these runs")
		}
		var err error
		if m.gp, err = gp.New(k, m.warpAll(data.X), m.states[0].residuals, mean, noise); err != nil {
			return nil, err
		}
		e = append(e, m)
	}
	return e, nil
}

// A tape writes or reads the fields that it is shown, so that one walk serves both ways.
type tape struct {
	numbers        []float64
	reading, short bool
}

func reals[T ~float64](t *tape, fields ...*T) {
	for _, field := range fields {
		switch {
		case !t.reading:
			t.numbers = append(t.numbers, float64(*field))
		case len(t.numbers) == 0:
			t.short = true
		default:
			*field, t.numbers = T(t.numbers[0]), t.numbers[1:]
		}
	}
}

func whole[T ~int | ~uint8](t *tape, field *T) {
	number := float64(*field)
	if reals(t, &number); t.reading {
		*field = T(number)
	}
}

func (t *tape) flag(field *bool) {
	number := 0
	if *field {
		number = 1
	}
	if whole(t, &number); t.reading {
		*field = number == 1
	}
}

func (t *tape) count(n int) int {
	if whole(t, &n); t.reading && (n < 0 || n > len(t.numbers)) {
		t.short = true
		return 0
	}
	return n
}

func each[T any](t *tape, list *[]T, walk func(*T)) {
	if n := t.count(len(*list)); t.reading {
		*list = make([]T, n)
	}
	for k := range *list {
		walk(&(*list)[k])
	}
}

func (t *tape) list(values *[]float64) { each(t, values, func(v *float64) { reals(t, v) }) }

func (t *tape) member(m *member, k *kernel, mean, noise *float64) {
	reals(t, mean, noise, &k.offset, &m.noise, &m.output.mean, &m.output.sd, &m.output.reach)
	reals(t, &m.output.warp)
	t.flag(&m.output.floor)
	t.flag(&m.output.ceiling)
	for g := range k.scales {
		reals(t, &k.scales[g])
	}
	each(t, &k.terms, func(terms *termSet) { whole(t, terms) })
	each(t, &k.factors, func(f *factor) {
		whole(t, &f.shape)
		whole(t, &f.levels)
		reals(t, &f.length, &f.weight)
	})
	t.list(&m.leftOutMeans)
	t.list(&m.leftOutSDs)
	each(t, &m.warps, func(w *warp) { reals(t, w) })
	each(t, &m.states, func(s *state) {
		reals(t, &s.variance)
		t.list(&s.residuals)
		each(t, &s.terms, t.term)
	})
}

func (t *tape) term(term *term) {
	reals(t, &term.height, &term.centre, &term.edge, &term.logWidth, &term.logSize, &term.logTilt)
	t.list(&term.slopes)
	whole(t, &term.profile)
	whole(t, &term.front)
	whole(t, &term.weighting)
	whole(t, &term.tilt)
	whole(t, &term.count)
	whole(t, &term.leakCount)
	t.flag(&term.sharp)
	for k := range min(term.count, maxArms) {
		whole(t, &term.arms[k].input)
		reals(t, &term.arms[k].weight, &term.arms[k].bend)
	}
	for k := range min(term.leakCount, maxLeaks) {
		whole(t, &term.leaks[k].input)
		reals(t, &term.leaks[k].weight)
	}
}
