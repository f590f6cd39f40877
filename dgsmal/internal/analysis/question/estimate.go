package question

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Estimate is a value with its 90% interval.
type Estimate struct {
	Value float64 `json:"value"`
	Lo    float64 `json:"lo"`
	Hi    float64 `json:"hi"`
}

// Z90 is the half-width of a 90% normal interval, in standard deviations.
const Z90 = 1.6448536269514722

// Scaled returns the estimate of offset + scale·x, for a scale that is not negative.
func (e Estimate) Scaled(offset, scale float64) Estimate {
	return Estimate{offset + scale*e.Value, offset + scale*e.Lo, offset + scale*e.Hi}
}

// Set puts in another value. The interval grows to hold it.
func (e *Estimate) Set(value float64) { *e = Estimate{value, min(e.Lo, value), max(e.Hi, value)} }

// Span extends the interval to hold another's.
func (e *Estimate) Span(other Estimate) { e.Lo, e.Hi = min(e.Lo, other.Lo), max(e.Hi, other.Hi) }

// AddError adds an independent error of that half-width.
func (e *Estimate) AddError(by float64) {
	if by > 0 {
		e.Lo, e.Hi = e.Value-math.Hypot(e.Value-e.Lo, by), e.Value+math.Hypot(e.Hi-e.Value, by)
	}
}

// Summary returns the median of draws, and their central 90% interval.
func Summary(draws []float64) Estimate { return summary(draws, nil) }

// summary returns the median of one measure's draws, under the weights unless
// they are nil, and their central 90% interval.
func summary(draws, weights []float64) Estimate {
	draws, weights = slices.Clone(draws), slices.Clone(weights)
	stat.SortWeighted(draws, weights)
	e := Estimate{Lo: stat.Quantile(0.05, stat.Empirical, draws, nil), Hi: stat.Quantile(0.95, stat.Empirical, draws, nil)}
	e.Set(stat.Quantile(0.5, stat.Empirical, draws, weights))
	return e
}
