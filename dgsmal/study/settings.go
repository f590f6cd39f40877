package study

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"example.com/gsa/dgsmal"
)

// settings are the options that a study remembers.
type settings struct {
	Model   string    `json:"model,omitempty"`
	Acq     string    `json:"acq,omitempty"`
	Budget  int       `json:"budget,omitempty"`
	Init    int       `json:"init,omitempty"`
	Seed    uint64    `json:"seed,omitempty"`
	Outputs []string  `json:"outputs,omitempty"`
	Found   bool      `json:"outputs_found,omitempty"` // named by the results, not by the user
	Noise   []float64 `json:"noise,omitempty"`
}

// inputChanges describes how the inputs differ, or is nil.
func inputChanges(before, now dgsmal.Inputs) (changes []string) {
	plain := func(in dgsmal.Input) dgsmal.Input {
		in.Dist = cmp.Or(in.Dist, dgsmal.DistUniform)
		return in
	}
	for _, old := range before {
		switch i := slices.Index(now.Names(), old.Name); {
		case i < 0:
			changes = append(changes, fmt.Sprintf("%q is gone", old.Name))
		case now[i].Group != old.Group:
			changes = append(changes, fmt.Sprintf("%q has moved from group %q to %q", old.Name, old.Group, now[i].Group))
		case plain(now[i]) != plain(old):
			changes = append(changes, fmt.Sprintf("%q was %v and is now %v", old.Name, old, now[i]))
		}
	}
	for _, in := range now {
		if !slices.Contains(before.Names(), in.Name) {
			changes = append(changes, fmt.Sprintf("%q is new", in.Name))
		}
	}
	if changes == nil && !slices.Equal(before.Names(), now.Names()) {
		changes = []string{"their order was " + list(before.Names(), ", ")}
	}
	return changes
}

// configure replaces the remembered settings by those of opts that are not zero.
func (s *Study) configure(opts dgsmal.Options) error {
	next := s.settings
	next.Model, next.Acq = cmp.Or(opts.Model, next.Model), cmp.Or(opts.Acq, next.Acq)
	next.Budget, next.Init = cmp.Or(opts.Budget, next.Budget), cmp.Or(opts.Init, next.Init)
	next.Seed = cmp.Or(opts.Seed, next.Seed)
	if len(opts.Outputs) > 0 && s.hasOutputs() && !slices.Equal(opts.Outputs, next.Outputs) {
		if s.command == nil {
			return s.otherOutputs(opts.Outputs)
		}
		s.unread = true // until Run has looked for them in the logs
		return s.remember(next)
	}
	return s.remember(next.withOutputs(opts))
}

// withOutputs takes on what opts states about the outputs.
func (set settings) withOutputs(opts dgsmal.Options) settings {
	if len(opts.Noise) > 0 {
		set.Noise = slices.Clone(opts.Noise)
	}
	if len(opts.Outputs) > 0 {
		set.Outputs, set.Found = slices.Clone(opts.Outputs), false
	}
	return set
}

func (s *Study) otherOutputs(names []string) error {
	return fmt.Errorf("the outputs of %s are %s, not %s", s.dir, list(s.settings.Outputs, ", "), list(names, ", "))
}

// remember stages the settings, if they are new and can be used.
func (s *Study) remember(next settings) error {
	if reflect.DeepEqual(next, s.settings) {
		return nil
	}
	if _, err := dgsmal.NewLearner(s.inputs, s.options(next)); err != nil {
		return err
	}
	return s.stage(record{Event: eventSettings, Settings: &next})
}

// Configure changes the remembered Model, Acq, Budget, Init and Seed. Unlike
// [Open], it takes a zero as given: change gets the present values, and what it
// leaves there is written with the study's next step.
func (s *Study) Configure(change func(*dgsmal.Options)) error {
	next, opts := s.settings, s.options(s.settings)
	change(&opts)
	next.Model, next.Acq, next.Budget, next.Init, next.Seed = opts.Model, opts.Acq, opts.Budget, opts.Init, opts.Seed
	return s.remember(next)
}

func (s *Study) options(set settings) dgsmal.Options {
	opts := s.opts
	opts.Model, opts.Acq, opts.Budget, opts.Init = set.Model, set.Acq, set.Budget, set.Init
	opts.Seed, opts.Outputs, opts.Noise, opts.Progress = set.Seed, set.Outputs, set.Noise, nil
	return opts
}
