package judge

import (
	"fmt"
	"math"

	"example.com/gsa/dgsmal/internal/words"
)

// A model is trusted if, leaving each run out in turn, it explains trustedR2 of
// the variance that is not noise and its 90% intervals hold trustedCoverage of the runs.
const (
	trustedR2       = 0.8
	trustedCoverage = 0.7
	chanceR2        = 0.15 // or less is no sign of any pattern
	// sparseR2 is asked for where there are too few runs to fit a line in every input.
	sparseR2 = 0.95
)

// LeastRuns is the number of runs under which no check is believed, if so many
// of the inputs act: fewer can be fitted by chance. Picking k of d inputs takes about 2k·ln(d/k) runs.
func LeastRuns(inputs, acting int) int {
	k := float64(max(acting, 1))
	sparse := 10 + k + 2*k*math.Log(float64(inputs)/k)
	return max(10, min(inputs+5, max(20, int(sparse))))
}

func (j *judgement) leastRuns() int {
	acting := 0
	for _, share := range j.Shares[:len(j.Names)] {
		if share.role(j.limit) != Negligible {
			acting++
		}
	}
	return LeastRuns(len(j.Names), acting)
}

// distrust says why the model cannot be trusted, or nothing if it can.
func (j *judgement) distrust() string {
	switch fit := j.Fit; {
	case fit == nil:
		return "the output has not varied"
	case len(j.Faults) > 0:
		return j.Faults[0].Cause
	case j.Complete():
		return ""
	case j.Replicated() && j.Scatter.chance() >= significant:
		return fmt.Sprintf("the combinations could differ by chance, given their replicates (p = %.2g in an F test, where under %g is needed)", j.Scatter.chance(), significant)
	case j.Replicated() && fit.Coverage >= trustedCoverage:
		return ""
	case j.unpredictable() && len(j.Gaps) == 0:
		return fmt.Sprintf("nothing predicts the output (R² %s on left-out runs)", formatR2(fit.R2))
	case fit.Runs < j.leastRuns():
		return fmt.Sprintf("%s are too few to check a model of %s", words.Count(fit.Runs, "run"), words.Count(len(j.Names), "input"))
	case len(j.Gaps) > 0:
		return j.Gaps[0]
	case fit.R2 < j.neededR2():
		return fmt.Sprintf("the model predicts left-out runs poorly (R² %s)", formatR2(fit.R2))
	case fit.Coverage < trustedCoverage:
		return fmt.Sprintf("the model is overconfident: its 90%% intervals hold %.0f%% of left-out runs", 100*fit.Coverage)
	}
	return ""
}

// unpredictable reports whether runs that should have shown something show no more than chance would.
func (j *judgement) unpredictable() bool {
	return j.Fit.Runs >= max(20, 3*len(j.Names)) && j.Fit.R2 < chanceR2
}

func (j *judgement) neededR2() float64 {
	if j.Fit.Runs < len(j.Names)+5 {
		return sparseR2 * j.explainable()
	}
	return trustedR2 * j.explainable()
}

// explainable returns the share of the output's variance that is not noise.
// Detected noise counts only if replicates show it, or with ten runs for each input: with fewer, detail
// that the model has missed looks just the same. At least half must be explained.
func (c Case) explainable() float64 {
	if !c.StatedNoise && c.Fit.Runs < 10*(len(c.Names)+1) && !c.noiseIsSeen() {
		return 1
	}
	return max(1-c.noiseShare(), 0.5/trustedR2)
}

// Misfit returns the share of the variance that the model misses of left-out runs, beyond the noise that counts and its sampling error.
func (c Case) Misfit() float64 {
	if c.explainable() == 1 {
		return 1 - c.Fit.R2
	}
	return 1 - c.Fit.R2 - c.noiseShare()*(1+2/math.Sqrt(float64(len(c.Y))))
}

func (c Case) noiseShare() float64 { return c.Fit.Noise * c.Fit.Noise / c.runsVariance() }

// moreRuns guesses how many more runs would settle the verdict.
func (j *judgement) moreRuns() int {
	if j.Settled || j.Complete() || j.Replicated() || j.Fit == nil || len(j.Faults)+len(j.Gaps)+len(j.withheld[twoLevels])+len(j.withheld[ifNoise]) > 0 || j.unpredictable() {
		return 0
	}
	n := float64(j.Fit.Runs)
	// Squared errors, and with them the ends of small indices, fall about as 1/n².
	excess := (1 - j.Fit.R2) / (1 - j.neededR2())
	for _, share := range j.Shares[:len(j.Names)] {
		if share.role(j.limit) == Undecided {
			excess = max(excess, share.Hi/(2*j.limit))
		}
	}
	more := n * (min(math.Sqrt(excess), 2) - 1)
	if j.Fit.Runs < j.leastRuns() {
		more = max(more, float64(LeastRuns(len(j.Names), 3))-n)
	}
	return 5 * max(1, int(math.Ceil(max(more, j.runsToPlaceFront())/5)))
}

// runsToPlaceFront returns how many more runs it takes until a jump no longer keeps a small input undecided.
func (j *judgement) runsToPlaceFront() (more float64) {
	if !j.Jumps || j.Complete() {
		return 0
	}
	for _, i := range j.having(Undecided) {
		if share := j.Shares[i].Value; share < j.limit {
			more = max(more, 1/(2*j.limit-share)-float64(j.Fit.Runs))
		}
	}
	return more
}
