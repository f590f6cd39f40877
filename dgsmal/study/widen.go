package study

import (
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/results"
)

// widen adds to outputs that were found, not stated, those that a result has and
// the first one happened to lack. One that few results have, such as an error's
// code, is only mentioned. So is an array that the study has always passed over.
func (c *campaign) widen(latest results.Reading) error {
	c.ignored = append(c.ignored, words.Without(latest.Ignored, c.ignored)...)
	mention := func(name string) { c.unstudied = append(c.unstudied, words.Without([]string{name}, c.unstudied)...) }
	var candidates []string
	for _, name := range latest.Others {
		if c.settings.Found && !slices.Contains(c.passedOver, name) {
			candidates = append(candidates, name)
		} else if latest.Arrays[name] > 0 {
			mention(name)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	counts, logs, first, err := c.survey()
	if err != nil {
		return err
	}
	next := c.settings
	for _, name := range candidates {
		steps, common := latest.Arrays[name], counts[name] >= 2 && 2*counts[name] >= logs
		switch {
		case steps > 0 && (first.Gone || first.Arrays[name] > 0 || steps > dgsmal.MaxSteps || next.Model == "paper"):
			c.passedOver = append(c.passedOver, name)
			mention(name)
		case steps > 0 && common:
			next.Series = slices.Concat(next.Series, []dgsmal.SeriesOutput{{Name: name, Steps: steps}})
		case common && len(next.Noise) <= 1: // noise that is stated for each output fixes their number
			next.Outputs = slices.Concat(next.Outputs, []string{name})
		default:
			mention(name)
		}
	}
	added := words.Without(next.layout().Names(), c.settings.layout().Names())
	if len(added) == 0 {
		return nil
	}
	c.unstudied = words.Without(c.unstudied, added)
	c.warnf("the first result lacked %s, which the study now has too", words.Few(added, ", "))
	return c.transact(func() error {
		_, err := rereading{Study: c.Study, before: c.reader, now: c.reader, next: next}.run()
		return err
	})
}

// survey counts the kept logs that hold a result, and those that hold each name
// beside the study's. It returns the reading of the first success too.
func (c *campaign) survey() (counts map[string]int, logs int, first results.Reading, err error) {
	counts, seen := map[string]int{}, false
	for _, e := range c.where(func(e *evaluation) bool { return e.misread() || e.tries > 0 && e.succeeded() }) {
		got, err := c.reader.Read(c.folderOf(e), e.x, c.settings.wanted())
		if err != nil {
			return nil, 0, first, err
		}
		if !seen && e.succeeded() {
			first, seen = got, true
		}
		if runvalues.AnyPresent(got.Y) || len(got.Others) > 0 {
			logs++
		}
		for _, name := range got.Others {
			counts[name]++
		}
	}
	return counts, logs, first, nil
}

// accommodate returns the settings under which a reading is recorded. A name may
// turn out to be that of a series, as long as it has never had a number.
func (h *history) accommodate(set settings, got results.Reading) settings {
	switch {
	case !runvalues.AnyPresent(got.Y) || got.Equal(set.layout()):
		return set
	case set.layout().Empty():
		set.Found = got.Named
	case slices.ContainsFunc(words.Without(got.SeriesNames(), set.layout().SeriesNames()), h.hasNumber):
		return set
	}
	return set.withLayout(got.Layout)
}

func (h *history) hasNumber(output string) bool {
	k := slices.Index(h.settings.Outputs, output)
	return k >= 0 && slices.ContainsFunc(h.evaluations, func(e *evaluation) bool { return e.succeeded() && runvalues.Present(e.y[k]) })
}
