package replica

import (
	"fmt"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures/data"
)

// A Tally sorts problems by how an acquisition fares against a baseline. It is
// better or worse where their mean difference, paired by seed, exceeds two
// standard errors.
type Tally struct {
	Better, Worse, Unclear []string
}

// String gives the three counts.
func (t Tally) String() string {
	return fmt.Sprintf("%d better, %d unclear, %d worse", len(t.Better), len(t.Unclear), len(t.Worse))
}

// Compare tallies acq against baseline at the last evaluation, on every problem
// that both were run on.
func Compare(metric experiment.Metric, acq, baseline string) (Tally, error) {
	return compare(data.Results(), metric, atEnd, acq, baseline)
}

// CompareAsPublished is [Compare] for the runs behind [AsPublished].
func CompareAsPublished(metric experiment.Metric, acq, baseline string) (Tally, error) {
	return compare(data.AsPublished(), metric, atEnd, acq, baseline)
}

// CompareThroughout is like [Compare], but takes each run's mean over its steps,
// which rewards getting there early.
func CompareThroughout(metric experiment.Metric, acq, baseline string) (Tally, error) {
	return compare(data.Results(), metric, throughout, acq, baseline)
}

// A reading gives one value of a metric for each seed.
type reading func(experiment.Summary, experiment.Metric) []float64

func atEnd(s experiment.Summary, m experiment.Metric) []float64      { return s.Final[m] }
func throughout(s experiment.Summary, m experiment.Metric) []float64 { return s.Average[m] }

func compare(results experiment.Results, metric experiment.Metric, read reading, acq, baseline string) (Tally, error) {
	var t Tally
	for _, ours := range results {
		theirs, ok := results.Find(ours.Problem, baseline)
		if ours.Acq != acq || !ok || len(read(ours, metric)) == 0 {
			continue
		}
		loss := experiment.Difference(read(ours, metric), read(theirs, metric))
		if isRanking(metric) {
			loss.Mean = -loss.Mean
		}
		switch {
		case loss.Mean < -2*loss.SE:
			t.Better = append(t.Better, ours.Problem)
		case loss.Mean > 2*loss.SE:
			t.Worse = append(t.Worse, ours.Problem)
		default:
			t.Unclear = append(t.Unclear, ours.Problem)
		}
	}
	if len(t.Better)+len(t.Worse)+len(t.Unclear) == 0 {
		return t, fmt.Errorf("no problem has %s for both %s and %s", metric, acq, baseline)
	}
	return t, nil
}

// isRanking tells the metrics for which higher is better.
func isRanking(metric experiment.Metric) bool {
	return metric == experiment.NDCGAbs || metric == experiment.NDCGSq
}
