package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/trials"
)

type answers []answer

func answersOf(records []record) (list answers) {
	for _, r := range records {
		list = append(list, r.answer)
	}
	return list
}

// tally sums the counts.
func (list answers) tally() (sum answer) {
	for _, a := range list {
		sum.Runs, sum.Inputs, sum.Predicted = sum.Runs+a.Runs, sum.Inputs+a.Inputs, sum.Predicted+a.Predicted
		sum.Decided, sum.Wrong = sum.Decided+a.Decided, sum.Wrong+a.Wrong
	}
	return sum
}

// predictions gives their coverage and median width.
func (list answers) predictions() string {
	if len(list) == 0 {
		return "–"
	}
	byWidth := slices.SortedFunc(slices.Values(list), func(a, b answer) int { return cmp.Compare(a.Width, b.Width) })
	return fmt.Sprintf("%s (%.2f)", percent(list.tally().Predicted, freshRuns*len(list)), byWidth[len(list)/2].Width)
}

func (list answers) where(keep func(answer) bool) answers {
	return slices.DeleteFunc(slices.Clone(list), func(a answer) bool { return !keep(a) })
}

func (list answers) of(design string) answers {
	return list.where(func(a answer) bool { return a.Design == design })
}

func (list answers) on(some ...trials.Trial) answers {
	return list.where(func(a answer) bool {
		return slices.ContainsFunc(some, func(t trials.Trial) bool { return t.Name == a.Trial })
	})
}

func (list answers) settled() int { return len(list.where(func(a answer) bool { return a.Settled })) }

// misleading counts the answers that call an important input negligible.
func (list answers) misleading() int {
	return len(list.where(func(a answer) bool { return len(a.Missed) > 0 }))
}

func (list answers) meanError() (mean float64) {
	for _, a := range list {
		mean += a.Error / float64(len(list))
	}
	return mean
}

func (list answers) intervals(measure string) (pooled accuracy.Intervals) {
	for _, a := range list {
		pooled = append(pooled, a.Intervals[measure]...)
	}
	return pooled
}

// A contest holds the mean summed errors on one trial, over the seeds that we and the peers both have.
type contest struct {
	trial                trials.Trial
	seeds                int
	ours, kriging, chaos float64
}

// contests leaves out the trials that have no such seed.
func (list answers) contests(all []trials.Trial, peers trials.Peers) (contests []contest, err error) {
	for _, t := range all {
		c := contest{trial: t}
		for _, a := range list.of(sobol).on(t) {
			theirs, found := peers.Find(t.Name, a.Seed)
			if !found {
				continue
			}
			if !theirs.Saw(a.MeanY) {
				return nil, fmt.Errorf("the peers analysed other runs of %s, seed %d; -peers renews their answers", t.Name, a.Seed)
			}
			c.seeds++
			c.ours, c.kriging, c.chaos = c.ours+a.Error, c.kriging+t.SummedError(theirs.Kriging), c.chaos+t.SummedError(theirs.Chaos)
		}
		if n := float64(c.seeds); n > 0 {
			c.ours, c.kriging, c.chaos = c.ours/n, c.kriging/n, c.chaos/n
			contests = append(contests, c)
		}
	}
	return contests, nil
}

// ratios returns our error over a peer's: as the geometric mean over the trials, and as the ratio of the sums.
func ratios(contests []contest, peer func(contest) float64) (geometric, pooled float64) {
	var logs, ours, theirs float64
	for _, c := range contests {
		logs, ours, theirs = logs+math.Log(c.ours/peer(c)), ours+c.ours, theirs+peer(c)
	}
	return math.Exp(logs / float64(len(contests))), ours / theirs
}
