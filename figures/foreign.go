package figures

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// ECharts is a chart made with go-echarts, such as a *charts.Line.
type ECharts interface {
	Validate()
	JSON() map[string]any
}

// FromECharts wraps a go-echarts chart. If it holds lines and scatter points, or
// bars alone, the result's View draws the same data; otherwise View is nil.
// Maps, 3D charts, word clouds and liquid charts need scripts that [Script] lacks.
func FromECharts(name string, chart ECharts) (Chart, error) {
	chart.Validate()
	option, err := json.Marshal(chart.JSON())
	if err != nil {
		return Chart{}, fmt.Errorf("chart %q: %w", name, err)
	}
	c := Chart{Name: name, option: option}
	var parsed foreignOption
	if json.Unmarshal(option, &parsed) == nil {
		if panel, ok := parsed.panel(); ok {
			c.View = Figure{Name: name, Title: parsed.Title.Text, Panels: []Panel{panel}}.Chart().View
		}
	}
	return c, nil
}

type foreignOption struct {
	Title        struct{ Text string }
	XAxis, YAxis []foreignAxis
	Series       []struct {
		Name, Type, Stack string
		Data              []struct{ Value any }
	}
}

type foreignAxis struct {
	Name, Type string
	Data       []any
}

// panel returns the option's data, or false if a Panel would misrepresent them.
func (o foreignOption) panel() (Panel, bool) {
	if len(o.XAxis) != 1 || len(o.YAxis) != 1 || len(o.Series) == 0 {
		return Panel{}, false
	}
	x, y := o.XAxis[0], o.YAxis[0]
	if len(y.Data) > 0 {
		x, y = y, x
	}
	p := Panel{XLabel: x.Name, YLabel: y.Name, LogX: x.Type == "log", LogY: y.Type == "log"}
	for _, label := range x.Data {
		if o.Series[0].Type == "bar" {
			p.Categories = append(p.Categories, fmt.Sprint(label))
		}
	}
	for _, from := range o.Series {
		kind, known := map[string]Kind{"line": Line, "scatter": Points, "bar": Bars}[from.Type]
		s := Series{Name: from.Name, Kind: kind}
		for i, item := range from.Data {
			at, value := x.position(i), item.Value
			if pair, ok := value.([]any); ok && len(pair) >= 2 {
				at, value = toNumber(pair[0]), pair[1]
			}
			s.X, s.Y = append(s.X, at), append(s.Y, toNumber(value))
		}
		if !known || from.Stack != "" || s.check(len(p.Categories)) != nil {
			return Panel{}, false
		}
		p.Series = append(p.Series, s)
	}
	return p, true
}

// position places a category at its label if that is a number, and else counts from 1.
func (a foreignAxis) position(i int) float64 {
	if i < len(a.Data) && finite(toNumber(a.Data[i])) {
		return toNumber(a.Data[i])
	}
	return float64(i + 1)
}

func toNumber(v any) float64 {
	number, err := strconv.ParseFloat(fmt.Sprint(v), 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
