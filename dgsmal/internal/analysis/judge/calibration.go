package judge

import (
	"math"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// A posterior cannot know what its family of models lacks. One step allows for that, in every interval alike:
// a [Lack] gauges it, a [Calibration] turns that into a [Margin], and the margin widens each estimate.

// Lack holds signs of what a model lacks, as shares of the output's variance.
type Lack struct {
	Misfit float64 // what it misses of left-out runs, beyond noise
	// Unseen is what n runs cannot rule out for any input: a line that a regression on the left-out errors would just fail
	// to detect; if the output jumps, a shift of the jump, which they place only to about 1/n of the space; and what runs that stand apart add.
	Unseen float64
}

// Lack needs a subject that has varied.
func (c Case) Lack() (l Lack) {
	if c.Complete() {
		return l
	}
	// The shares are of a variance that may be far under that of the runs, as in a what-if.
	magnified := max(1, c.runsVariance()/(c.Variance+1e-100))
	l.Misfit = min(magnified*max(c.Misfit(), 0), 1)
	l.Unseen = magnified * c.byChance()
	if c.Jumps {
		l.Unseen += 1 / float64(len(c.Y)) // only the runs that were fitted have placed it
	}
	l.Unseen = min(l.Unseen+c.Apart.share(c.evidence.Components[0].Scale*math.Sqrt(c.Variance)), 1)
	return l
}

// byChance returns the share of the variance that a line in an inert input may explain of the left-out errors, one time in ten.
func (c Case) byChance() float64 {
	if c.Complete() {
		return 0
	}
	return z90 * z90 * max(1-c.Fit.R2, 1e-10) / float64(c.Fit.Runs)
}

// A Calibration holds the two numbers that `go run ./dgsmal/internal/calibrate` fits.
type Calibration struct{ Stretch, Error float64 }

var (
	// Calibrated is the default method's.
	Calibrated = Calibration{Stretch: 1.16, Error: 0.045}
	// Uncalibrated takes the posterior at its word.
	Uncalibrated = Calibration{Stretch: 1}
)

// Margin returns the margin for a lack.
func (c Calibration) Margin(l Lack) Margin {
	return Margin{Stretch: c.Stretch, Error: c.Error * math.Sqrt(l.Misfit), Hidden: math.Sqrt(l.Unseen)}
}

// A Margin widens estimates. Error and Hidden are in standard deviations of the output, and each method is told what one of those is in its estimate's unit.
type Margin struct {
	Stretch float64 // of each side of the posterior's interval
	Error   float64 // a further error, of either sign
	Hidden  float64 // the size of a further effect, which may belong to any input
}

// Level widens a number that may have either sign, such as a value of the output.
func (m Margin) Level(e question.Estimate, unit float64) question.Estimate {
	e.Lo, e.Hi = e.Value-m.Stretch*(e.Value-e.Lo), e.Value+m.Stretch*(e.Hi-e.Value)
	e.AddError(m.Error * unit)
	return e
}

// Size widens the size of an effect, such as a standard deviation.
func (m Margin) Size(e question.Estimate, unit float64) question.Estimate {
	e = m.Level(e, unit)
	e.Lo, e.Hi = max(e.Lo, 0), max(e.Hi, math.Hypot(e.Value, m.Hidden*unit))
	return e
}

// Square widens the square of a size.
func (m Margin) Square(e question.Estimate, unit float64) question.Estimate {
	root := m.Size(question.Estimate{Value: math.Sqrt(e.Value), Lo: math.Sqrt(e.Lo), Hi: math.Sqrt(e.Hi)}, unit)
	return question.Estimate{Value: e.Value, Lo: min(root.Lo*root.Lo, e.Value), Hi: max(root.Hi*root.Hi, e.Value)}
}

// Share widens a number from 0 to 1, such as a Sobol index or a chance.
func (m Margin) Share(e question.Estimate, _ float64) question.Estimate {
	e = m.Square(e, 1)
	e.Hi = min(e.Hi, 1)
	return e
}

// UnitFree widens a number of a size near 1 that has no unit, such as a correlation.
func (m Margin) UnitFree(e question.Estimate, _ float64) question.Estimate { return m.Level(e, 1) }

// SlopeUnit returns the slope, in an input's own units, of a line whose standard deviation is 1.
func SlopeUnit(m law.Marginal) float64 {
	const deciles = 2.77 // the distance from the first to the last, in a uniform input's standard deviations
	return m.UnitSlope(m.Quantile(0.5)) * deciles / m.Spread()
}
