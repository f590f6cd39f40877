package judge

import (
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/words"
)

// What a model must explain of left-out runs.
const (
	chanceR2 = 0.15 // or less is no sign of any pattern
	// goodR2 is of the variance that is not noise. sparseR2 is asked for where there are too few runs to fit a line in every input.
	goodR2, sparseR2 = 0.8, 0.95
)

// LeastRuns is the number of runs under which no check is believed, if so many
// of the inputs act: fewer can be fitted by chance. Picking k of d inputs takes about 2k·ln(d/k) runs.
func LeastRuns(inputs, acting int) int {
	k := float64(max(acting, 1))
	sparse := 10 + k + 2*k*math.Log(float64(inputs)/k)
	return max(10, min(inputs+5, max(20, int(sparse))))
}

// distrust returns the doubts of the model. One that beats chance can show that an input matters, but only a good one that it can be fixed.
func (j *judgement) distrust() (doubts []doubt) {
	fit, d := j.Fit, len(j.Names)
	tooFew := fmt.Sprintf("%s are too few to check a model of %s", words.Count(fit.Runs, "run"), words.Count(d, "input"))
	switch {
	case j.Complete():
	case j.Replicated() && j.Scatter.chance() >= significant:
		doubts = append(doubts, doubt{deep: true, advice: "More replicates are needed.",
			cause: fmt.Sprintf("the combinations could differ by chance, given their replicates (p = %.2g in an F test, where under %g is needed)", j.Scatter.chance(), significant)})
	case j.Replicated():
	case fit.Runs < LeastRuns(d, 1):
		doubts = append(doubts, doubt{cause: tooFew, deep: true})
	case fit.R2 < chanceR2 && (j.Apart == nil || j.Apart.R2 < chanceR2):
		nothing := doubt{cause: fmt.Sprintf("nothing predicts the output (R² %s on left-out runs)", formatR2(fit.R2)), deep: true}
		if fit.Runs >= 20 {
			nothing.advice = "Check that the outputs are in the same order as the inputs, that no input is missing, and that a repeated run gives the same value. If so, more runs are needed."
		}
		doubts = append(doubts, nothing)
	case fit.Runs < LeastRuns(d, d-len(j.having(Negligible))):
		doubts = append(doubts, doubt{cause: tooFew})
	case fit.R2 < j.neededR2():
		doubts = append(doubts, doubt{cause: fmt.Sprintf("the model predicts left-out runs poorly (R² %s)", formatR2(fit.R2))})
	}
	return slices.Concat(doubts, j.ifNoise(), j.ifMissed())
}

// ifMissed returns the doubt of the inputs that would be too large to fix with half of what the model misses.
func (j *judgement) ifMissed() []doubt {
	missed := j.Lack().Misfit
	inputs := j.where(func(i int) bool { return j.Roles[i] == Negligible && j.Shares[i].Value+missed/2 > 2*j.threshold })
	if inputs == nil {
		return nil
	}
	return []doubt{{cause: fmt.Sprintf("the model misses %s of the variance, which could be theirs", percent(missed)), inputs: inputs}}
}

func (c Case) neededR2() float64 {
	if c.Fit.Runs < len(c.Names)+5 {
		return sparseR2 * c.explainable()
	}
	return goodR2 * c.explainable()
}

// explainable returns the share of the output's variance that is not noise.
// Detected noise counts only if replicates show it, or with ten runs for each input: with fewer, detail
// that the model has missed looks just the same. At least half must be explained.
func (c Case) explainable() float64 {
	if !c.StatedNoise && c.Fit.Runs < 10*(len(c.Names)+1) && !c.noiseIsSeen() {
		return 1
	}
	return max(1-c.noiseShare(), 0.5/goodR2)
}

// Misfit returns the share of the variance that the model misses of left-out runs, beyond the noise that counts and its sampling error.
func (c Case) Misfit() float64 {
	if c.explainable() == 1 {
		return 1 - c.Fit.R2
	}
	return 1 - c.Fit.R2 - c.noiseShare()*(1+2/math.Sqrt(float64(len(c.Y))))
}

func (c Case) noiseShare() float64 { return c.Fit.Noise * c.Fit.Noise / c.runsVariance() }
