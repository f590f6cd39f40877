package study

import (
	"fmt"

	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
)

func idleAxis(axis string) string {
	return fmt.Sprintf("no output is a series, so the axis %q is not used; in a table or a report, a series needs a name with [*]", axis)
}

// axisWarnings says what has been done with the curves that do not span the common times, or go beyond them.
func (s *Study) axisWarnings() (warnings words.List) {
	set := s.book.Settings
	if set.Axis != "" && len(set.Series) == 0 && s.book.HasOutputs() {
		return words.List{idleAxis(set.Axis)}
	}
	for _, series := range set.Series {
		if n := len(series.Times); n > 0 {
			from, to := series.Times[0], series.Times[n-1]
			// The common times stop within a step of the usual ends.
			first, last := series.Times[min(1, n-1)]-from, to-series.Times[max(n-2, 0)]
			curves := func(test func(curve.Curve) bool) []*journal.Evaluation {
				return s.book.Where(func(e *journal.Evaluation) bool {
					v, ok := e.Curves[series.Name]
					return ok && test(v.Curve())
				})
			}
			if early := curves(func(c curve.Curve) bool { return c.End() < to-last/100 }); len(early) > 0 {
				warnings.Add("the series %q ends before %s = %.6g in %s; past its end a curve is held at its last value, so an input that only sets the end may seem to matter",
					series.Name, series.Axis, to, journal.Name(early))
			}
			if late := curves(func(c curve.Curve) bool { return c.Start() > from+first/100 }); len(late) > 0 {
				warnings.Add("the series %q starts after %s = %.6g in %s; until then a curve is held at its first value", series.Name, series.Axis, from, journal.Name(late))
			}
			if longer := curves(func(c curve.Curve) bool {
				return c.End() >= to+0.99*last && c.End() > to || c.Start() <= from-0.99*first && c.Start() < from
			}); len(longer) > 0 {
				warnings.Add("the series %q is studied for %s from %.6g to %.6g, as far as half of its curves go; the rest of it in %s is left out",
					series.Name, series.Axis, from, to, journal.Name(longer))
			}
		}
	}
	return warnings
}
