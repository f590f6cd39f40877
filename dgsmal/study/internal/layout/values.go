package layout

import (
	"maps"
	"slices"

	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// A Value is what a run gave for one output or series. At least one of its numbers is present.
type Value struct {
	Y      []float64
	Series bool
	Axis   string    // of a series that has times; it then has no gaps
	Times  []float64 // which never fall
}

// Curve returns a value that has times.
func (v Value) Curve() curve.Curve { return curve.Curve{Times: v.Times, Values: v.Y} }

// Same compares as [runvalues.Same] does.
func (v Value) Same(other Value) bool {
	return v.Series == other.Series && v.Axis == other.Axis && slices.EqualFunc(v.Y, other.Y, runvalues.Same) && slices.Equal(v.Times, other.Times)
}

// Values are a run's, by name and whatever their lengths.
type Values map[string]Value

// Same reports whether both have the same names and values.
func (v Values) Same(other Values) bool { return maps.EqualFunc(v, other, Value.Same) }

// Split names the values y, which may be nil.
func (l Layout) Split(y []float64) Values {
	values := Values{}
	for i, s := range l.Slots() {
		if y == nil || !runvalues.AnyPresent(s.Of(y)) {
			continue
		}
		v := Value{Y: s.Of(y), Series: s.Series}
		if s.Series && runvalues.Complete(v.Y) {
			v.Axis, v.Times = l.Series[i-len(l.Outputs)].Axis, l.Series[i-len(l.Outputs)].Times
		}
		values[s.Name] = v
	}
	return values
}

// Join lays out the values that fit, and has NaN for the rest. A curve on its series' axis is interpolated.
func (l Layout) Join(values Values) []float64 {
	y := runvalues.Missing(l.Width())
	for i, s := range l.Slots() {
		switch v, ok := values[s.Name]; {
		case !ok || v.Series != s.Series:
		case v.Axis != "" && v.Axis == l.Series[i-len(l.Outputs)].Axis:
			copy(s.Of(y), v.Curve().At(l.Series[i-len(l.Outputs)].Times))
		case len(v.Y) == s.To-s.From:
			copy(s.Of(y), v.Y)
		}
	}
	return y
}
