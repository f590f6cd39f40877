package figures

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// A span is the range of an axis.
type span struct {
	lo, hi float64
	log    bool
}

func emptySpan(log bool) span { return span{math.Inf(1), math.Inf(-1), log} }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// shows reports whether v has a place on this kind of axis. The limits leave
// room for arithmetic on an axis's ends.
func (s span) shows(v float64) bool { return math.Abs(v) < 1e150 && (!s.log || v > 1e-150) }

func (s span) clamp(v float64) float64 { return min(max(v, s.lo), s.hi) }

func (s *span) include(values ...float64) {
	for _, v := range values {
		if s.shows(v) {
			s.lo, s.hi = min(s.lo, v), max(s.hi, v)
		}
	}
}

// padded widens s by a share of its length at each end. It never has length zero.
func (s span) padded(share float64) span {
	if s.lo > s.hi {
		s.lo, s.hi = 1, 1
	}
	if s.log {
		factor := math.Pow(s.hi/s.lo, share)
		if s.hi-s.lo <= 1e-12*s.hi {
			factor = 1.1
		}
		return span{s.lo / factor, s.hi * factor, true}
	}
	margin := share * (s.hi - s.lo)
	if size := max(math.Abs(s.lo), math.Abs(s.hi)); size < 1e-290 {
		margin = 1
	} else if s.hi-s.lo <= 1e-12*size {
		margin = size / 10
	}
	return span{lo: s.lo - margin, hi: s.hi + margin}
}

// spans returns the ranges of the values in X and in Y.
func (p Panel) spans() (x, y span) {
	x, y = emptySpan(p.LogX), emptySpan(p.LogY)
	for _, s := range p.Series {
		x.include(s.X...)
		y.include(s.Y...)
		y.include(s.Hi...)
		for i, lo := range s.Lo {
			if p.LogY {
				lo = max(lo, s.Y[i]/3) // an interval that nears zero must not flatten the rest
			}
			y.include(lo)
		}
	}
	if len(p.Categories) > 0 {
		y.include(0, y.lo/2)
	}
	fromZero := len(p.Categories) > 0 && y.lo == 0
	x, y = x.padded(0.02), y.padded(0.05)
	if p.field != nil {
		x.lo, x.hi, y.lo, y.hi = p.field.x[0], p.field.x[len(p.field.x)-1], p.field.y[0], p.field.y[len(p.field.y)-1]
	} else if n := len(p.xTicks); n > 0 {
		x.include(p.xTicks[0].Value-0.5, p.xTicks[n-1].Value+0.5)
	}
	if fromZero {
		y.lo = 0
	}
	if p.YMin < p.YMax && y.shows(p.YMin) && y.shows(p.YMax) {
		y = span{p.YMin, p.YMax, y.log}.padded(0)
	}
	return x, y
}

// shareAxes gives each run of panels that share a y axis the limits that hold them all.
func shareAxes(panels []Panel) {
	for first, end := 0, 1; first < len(panels); first, end = end, end+1 {
		all := panels[first]
		for ; end < len(panels) && panels[end].ShareY; end++ {
			all.Series = slices.Concat(all.Series, panels[end].Series)
		}
		if end-first == 1 {
			continue
		}
		_, y := all.spans()
		for i := first; i < end; i++ {
			panels[i].YMin, panels[i].YMax, panels[i].LogY = y.lo, y.hi, y.log
		}
	}
}

// ticks returns round values within s, labelled: at most limit, unless that would leave only one.
func (s span) ticks(limit int) []plot.Tick {
	if s.log {
		if ticks := s.logTicks(limit + 1); len(ticks) >= 3 {
			return ticks
		}
	}
	step := math.Pow(10, math.Floor(math.Log10((s.hi-s.lo)/float64(limit))))
	var ticks []plot.Tick
	for _, multiple := range []float64{1, 2, 5, 10, 20} {
		fewer := s.evenTicks(step * multiple)
		if ticks != nil && len(fewer) < 2 {
			break
		}
		if ticks = fewer; len(ticks) <= limit {
			break
		}
	}
	return ticks
}

func (s span) evenTicks(step float64) []plot.Tick {
	var ticks []plot.Tick
	size := max(math.Abs(s.lo), math.Abs(s.hi))
	for k := math.Ceil(s.lo/step - 1e-9); k <= s.hi/step+1e-9; k++ {
		ticks = append(ticks, plot.Tick{Value: s.clamp(k * step), Label: tickLabel(k*step, size)})
	}
	return ticks
}

// logTicks tries 1-2-5, then 1-3, then ever fewer powers of ten.
func (s span) logTicks(limit int) []plot.Tick {
	multiples := [][]float64{{1, 2, 5}, {1, 3}, {1}}
	for try := 0; ; try++ {
		var ticks []plot.Tick
		for e := int(math.Floor(math.Log10(s.lo))); e <= int(math.Ceil(math.Log10(s.hi))); e++ {
			for _, m := range multiples[min(try, 2)] {
				if v := m * math.Pow10(e); v >= s.lo && v <= s.hi && e%max(1, try-1) == 0 {
					ticks = append(ticks, plot.Tick{Value: v, Label: tickLabel(v, v)})
				}
			}
		}
		if len(ticks) <= limit {
			return ticks
		}
	}
}

var tidyNumber = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−")

// tickLabel writes v, with an exponent if the axis's values are of an awkward size.
func tickLabel(v, size float64) string {
	if v == 0 {
		return "0"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 13, 64), 64)
	format := byte('f')
	if size < 1e-3 || size >= 1e6 {
		format = 'e'
	}
	return tidyNumber.Replace(strconv.FormatFloat(rounded, format, -1, 64))
}
