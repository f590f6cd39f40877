package claims

import (
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/experiment"
)

// A study holds every pair that the tables ask for.
type study struct{ experiment.Results }

func (s study) summary(problem, acq string) experiment.Summary {
	summary, ok := s.Find(problem, acq)
	if !ok {
		panic(fmt.Sprintf("claims: no results for %s on %s", acq, problem))
	}
	return summary
}

// problemsOf lists the problems on which an acquisition was run.
func (s study) problemsOf(acq string) (names []string) {
	for _, summary := range s.Results {
		if summary.Acq == acq {
			names = append(names, summary.Problem)
		}
	}
	return names
}

// A target is what a comparison measures.
type target struct {
	name   string
	metric experiment.Metric
}

var (
	raw     = target{"raw", experiment.RMSERaw}
	abs     = target{"abs", experiment.RelativeAbs}
	sq      = target{"sq", experiment.RelativeSq}
	rankAbs = target{"NDCG, abs", experiment.NDCGAbs}
	rankSq  = target{"NDCG, sq", experiment.NDCGSq}
)

func (t target) higherIsBetter() bool { return t == rankAbs || t == rankSq }

// A comparison sets each of several acquisitions against a baseline.
type comparison struct {
	acqs     []string
	baseline string
	target   target
}

func against(baseline string, t target, acqs ...string) comparison {
	return comparison{acqs, baseline, t}
}

// comparisons makes a table with a row for each acquisition of each comparison.
func comparisons(list ...comparison) recipe {
	return beside(3, func(s study) table {
		t := table{{"acquisition", "against", "measure", "score ratio", "at the end", "along the way"}}
		for _, c := range list {
			for _, acq := range c.acqs {
				t = append(t, s.compare(acq, c.baseline, c.target))
			}
		}
		if !slices.ContainsFunc(list, func(c comparison) bool { return !c.target.higherIsBetter() }) {
			for i, row := range t {
				t[i] = slices.Delete(row, 3, 4) // rankings have no score
			}
		}
		return t
	})
}

func (s study) compare(acq, baseline string, t target) []string {
	var end, way tally
	for _, problem := range s.problemsOf(acq) {
		a, b := s.summary(problem, acq), s.summary(problem, baseline)
		if t.higherIsBetter() {
			a, b = b, a
		}
		end.add(experiment.Difference(a.Final[t.metric], b.Final[t.metric]))
		way.add(experiment.Difference(a.Average[t.metric], b.Average[t.metric]))
	}
	ratio := "–" // a true raw DGSM may be zero, so it has no relative error
	if t == abs || t == sq {
		ratio = interval(s.ScoreRatio(acq, baseline, t.metric))
	}
	return []string{code(acq), code(baseline), t.name, ratio, end.String(), way.String()}
}

// A tally counts the paired differences that lie more than two standard errors from zero.
type tally struct{ better, unclear, worse int }

func (t *tally) add(difference experiment.Stat) {
	switch {
	case difference.Mean < -2*difference.SE:
		t.better++
	case difference.Mean > 2*difference.SE:
		t.worse++
	default:
		t.unclear++
	}
}

func (t tally) String() string { return fmt.Sprintf("%d / %d / %d", t.better, t.unclear, t.worse) }

// interval gives a mean and two standard errors, to the latter's first digit or at least two places.
func interval(s experiment.Stat) string {
	places := 2
	if s.SE > 0 {
		places = min(max(-int(math.Floor(math.Log10(2*s.SE))), 2), 6)
	}
	return fmt.Sprintf("%.*f ± %.*f", places, s.Mean, places, 2*s.SE)
}
