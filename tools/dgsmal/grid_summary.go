package main

import (
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"example.com/gsa/dgsmal/experiment"
)

// printGridTables shows the final errors, then each acquisition's score.
func printGridTables(w io.Writer, g experiment.Grid, results experiment.Results) error {
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	if g.Seeds == 1 {
		fmt.Fprintf(table, "After %d evaluations, from one seed.\n\n", g.Budget)
	} else {
		fmt.Fprintf(table, "After %d evaluations: mean ± two standard errors over %d seeds.\n\n", g.Budget, g.Seeds)
	}
	fmt.Fprintln(table, "problem\tacq\trelative error, abs\trelative error, sq\tNDCG, sq")
	for _, s := range results {
		final := func(m experiment.Metric) experiment.Stat { return experiment.Mean(s.Final[m]) }
		fmt.Fprintf(table, "%s\t%s\t%v\t%v\t%v\n", s.Problem, s.Acq,
			final(experiment.RelativeAbs), final(experiment.RelativeSq), final(experiment.NDCGSq))
	}
	baseline := g.Acqs[0]
	fmt.Fprintf(table, "\nacq\tscore, abs\tscore, sq\tsq relative to %s\n", baseline)
	for _, name := range g.Acqs {
		ratio := "1"
		if name != baseline {
			ratio = results.ScoreRatio(name, baseline, experiment.RelativeSq).String()
		}
		fmt.Fprintf(table, "%s\t%v\t%v\t%s\n", name,
			results.Score(name, experiment.RelativeAbs), results.Score(name, experiment.RelativeSq), ratio)
	}
	fmt.Fprintln(table, "\nA score is the geometric mean of the problems' relative errors, each at least 0.01.")
	switch g.Model {
	case "published":
		fmt.Fprintln(table, "These errors include the bias of the authors' loop; --model paper is without it.")
	case "", "auto":
		fmt.Fprintln(table, "These errors are the default model's; the paper's figures have --model paper.")
	}
	fmt.Fprintf(table, "Every step of every run is in %s.\n", g.Dir)
	return table.Flush()
}

// gridSummary is the JSON form of a grid's last step.
type gridSummary struct {
	Model       string      `json:"model"`
	Evaluations int         `json:"evaluations"`
	Seeds       int         `json:"seeds"`
	Results     []gridEntry `json:"results"`
	Scores      []gridEntry `json:"scores"`
}

type gridEntry struct {
	Problem string                         `json:"problem,omitempty"`
	Acq     string                         `json:"acq"`
	Metrics map[experiment.Metric]gridStat `json:"metrics"`
}

type gridStat struct {
	Mean *float64 `json:"mean"`
	SE   *float64 `json:"se"` // null with one seed
}

func newGridSummary(g experiment.Grid, results experiment.Results) gridSummary {
	summary := gridSummary{Model: g.Model, Evaluations: g.Budget, Seeds: g.Seeds}
	for _, s := range results {
		entry := gridEntry{s.Problem, s.Acq, map[experiment.Metric]gridStat{}}
		for metric, values := range s.Final {
			// Without the times, the summary is the same from run to run.
			if metric != experiment.AskSeconds && metric != experiment.FitSeconds {
				entry.Metrics[metric] = newGridStat(experiment.Mean(values))
			}
		}
		summary.Results = append(summary.Results, entry)
	}
	for _, name := range g.Acqs {
		entry := gridEntry{Acq: name, Metrics: map[experiment.Metric]gridStat{}}
		for _, metric := range []experiment.Metric{experiment.RelativeAbs, experiment.RelativeSq, experiment.ScaledAbs, experiment.ScaledSq} {
			entry.Metrics[metric] = newGridStat(results.Score(name, metric))
		}
		summary.Scores = append(summary.Scores, entry)
	}
	return summary
}

func newGridStat(s experiment.Stat) gridStat {
	finite := func(x float64) *float64 {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return nil
		}
		return &x
	}
	return gridStat{finite(s.Mean), finite(s.SE)}
}
