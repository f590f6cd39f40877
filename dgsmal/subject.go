package dgsmal

// A subject is one thing that a study asks about: an output, or a series.
type subject struct {
	name   string
	has    func(run) bool
	usable int // runs, before a subset is taken
	copies int // runs that were dropped as copies of others
	// An output has one model, and a series one for each principal component.
	models  []*model
	weights []float64 // each model's share of the variance
	basis   *basis    // nil for an output

	answer *answer // once it is known
}

// subjects returns the outputs, and then the series.
func (l *Learner) subjects() []*subject {
	if l.known == nil {
		for k, name := range l.opts.Outputs {
			l.known = append(l.known, l.newOutput(k, name))
		}
		from := len(l.opts.Outputs)
		for _, series := range l.opts.Series {
			l.known, from = append(l.known, l.newSeries(series, from)), from+series.Steps
		}
	}
	return l.known
}

func (s *subject) varies() bool { return len(s.models) > 0 && s.models[0].varies() }

// leading returns the models that choose runs; the rest of a series is too small to pay for its fits.
func (s *subject) leading() []*model {
	count := 1
	for count < min(len(s.models), 3) && s.weights[count] > 0.02 {
		count++
	}
	return s.models[:count]
}
