package journal

import (
	"cmp"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

// Settings are the options that a study remembers.
type Settings struct {
	Model   string    `json:"model,omitempty"`
	Acq     string    `json:"acq,omitempty"`
	Budget  int       `json:"budget,omitempty"`
	Init    int       `json:"init,omitempty"`
	Seed    uint64    `json:"seed,omitempty"`
	Outputs []string  `json:"outputs,omitempty"`
	Found   bool      `json:"outputs_found,omitempty"` // named by the results, not by the user
	Noise   []float64 `json:"noise,omitempty"`

	Series       []dgsmal.SeriesOutput `json:"series,omitempty"`
	Correlations []dgsmal.Correlation  `json:"correlations,omitempty"`
	Axis         string                `json:"axis,omitempty"` // under which results hold their series' times
	Questions
}

// Questions are the settings that say what is asked of the runs. The runs hold under any, so a reader may suppose others.
type Questions struct {
	Negligible float64              `json:"negligible,omitempty"`
	Limits     []dgsmal.OutputLimit `json:"limits,omitempty"`
}

// QuestionsIn returns what the options ask.
func QuestionsIn(opts dgsmal.Options) Questions {
	return Questions{Negligible: opts.Negligible, Limits: slices.Clone(opts.Limits)}
}

// Or fills in what is left out. A list of limits that is empty, but not nil, removes them.
func (q Questions) Or(before Questions) Questions {
	q.Negligible = cmp.Or(q.Negligible, before.Negligible)
	if q.Limits == nil {
		q.Limits = before.Limits
	} else if len(q.Limits) == 0 {
		q.Limits = nil
	}
	return q
}

func (q Questions) empty() bool { return q.Negligible == 0 && len(q.Limits) == 0 }

func (set Settings) Layout() layout.Layout {
	return layout.Layout{Outputs: set.Outputs, Series: set.Series}
}

func (set Settings) WithLayout(l layout.Layout) Settings {
	set.Outputs, set.Series = nil, nil
	set.Outputs, set.Series = append(set.Outputs, l.Outputs...), append(set.Series, l.Series...)
	return set
}

// WithOutputs takes on what opts states about the outputs. Those may name a known
// series. If they select among a simulator's results, other series are left out.
func (set Settings) WithOutputs(opts dgsmal.Options, selects bool) Settings {
	if len(opts.Noise) > 0 {
		set.Noise = slices.Clone(opts.Noise)
	}
	if len(opts.Outputs)+len(opts.Series) == 0 {
		return set
	}
	marked := layout.WithSeriesMarked(opts)
	known, stated := set.Layout(), layout.Of(marked)
	for i, series := range stated.Series {
		if k := slices.Index(known.SeriesNames(), series.Name); k >= 0 && (series.Steps == 0 || series.Steps == known.Series[k].Steps && series.Labels == nil && series.Times == nil) {
			stated.Series[i] = known.Series[k]
		}
	}
	if len(opts.Series) == 0 {
		kept := known
		if selects {
			kept = known.Without(words.Without(known.Names(), stated.Names())...)
		}
		stated.Series = append(slices.Clone(kept.Series), stated.Without(known.SeriesNames()...).Series...)
	}
	if len(opts.Outputs) == 0 {
		stated.Outputs = known.Outputs
	}
	stated.Outputs, set.Found = words.Without(stated.Outputs, stated.SeriesNames()), set.Found && len(opts.Outputs) == 0
	return set.WithLayout(stated)
}

func (set Settings) Wanted() results.Wanted {
	return results.Wanted{Layout: set.Layout(), Found: set.Found}
}
