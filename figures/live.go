package figures

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
	"gonum.org/v1/plot"
)

// A liveView is a figure as web/charts.js reads it.
type liveView struct {
	Title   string      `json:"title,omitempty"`
	Caption string      `json:"caption,omitempty"`
	Columns int         `json:"columns"`
	Width   float64     `json:"width"`
	Height  float64     `json:"height"`
	Panels  []livePanel `json:"panels"`
}

// A livePanel is a go-echarts chart, and what go-echarts has no option for.
type livePanel struct {
	Title  string         `json:"title,omitempty"`
	Option map[string]any `json:"option"`
	Looks  []liveLook     `json:"looks"` // one for each series
	Band   float64        `json:"band"`
	Refit  bool           `json:"refit,omitempty"` // the y axis follows the series that are switched on
	XNames []string       `json:"xNames,omitempty"`
	YNames []string       `json:"yNames,omitempty"`
	Whole  [2]bool        `json:"whole,omitzero"` // the x and the y axis have no ticks at fractions
	Field  *liveField     `json:"field,omitempty"`
}

// names returns the labels of ticks that stand in the middles of equal parts of s, as those of ECharts' category axes do.
// If the ticks are only whole numbers, it says that instead.
func (s span) names(ticks []plot.Tick) (names []string, whole bool) {
	if len(ticks) > 0 && slices.Equal(ticks, wholeTicks(ticks[0].Value, ticks[len(ticks)-1].Value)) {
		return nil, true
	}
	for k, tick := range ticks {
		if math.Abs((tick.Value-s.lo)/(s.hi-s.lo)-(float64(k)+0.5)/float64(len(ticks))) > 0.03 {
			return nil, false
		}
		names = append(names, tick.Label)
	}
	return names, false
}

type liveLook struct {
	Kind   Kind      `json:"kind,omitempty"`
	Dash   []float64 `json:"dash,omitempty"`
	Marker Marker    `json:"marker,omitempty"`
	Hollow bool      `json:"hollow,omitempty"`
	Hidden bool      `json:"hidden,omitempty"`
}

func newLiveView(f Figure) liveView {
	view := liveView{Title: f.Title, Caption: f.Caption, Columns: f.Columns, Width: f.Width, Height: math.Round(f.PanelHeight)}
	if f.Print {
		view.Width, view.Height = math.Round(printZoom*f.Width), math.Round(max(110, printZoom*f.PanelHeight))
	}
	for _, p := range f.Panels {
		live := livePanel{Title: p.Title, Option: p.option(), Looks: []liveLook{}, Band: math.Round(100*p.bandOpacity()) / 100}
		x, y := p.spans()
		live.XNames, live.Whole[0] = x.names(p.xTicks)
		live.YNames, live.Whole[1] = y.names(p.yTicks)
		live.Field = p.field.live(x, y)
		for _, s := range p.Series {
			live.Looks = append(live.Looks, liveLook{s.Kind, dashes[s.Style.Dash], s.Style.Marker, s.Style.Hollow, s.Hidden})
			live.Refit = live.Refit || s.Hidden && p.YMin == p.YMax && len(p.Categories) == 0
		}
		view.Panels = append(view.Panels, live)
	}
	return view
}

// option returns p as the option of an ECharts chart.
func (p Panel) option() map[string]any {
	x, y := p.spans()
	axisType := map[bool]string{false: "value", true: "log"}
	across := opts.XAxis{Name: p.XLabel, Type: axisType[x.log], Min: x.number(x.lo), Max: x.number(x.hi)}
	up := opts.YAxis{Name: p.YLabel, Type: axisType[y.log], Min: y.number(y.lo), Max: y.number(y.hi)}
	if len(p.Categories) > 0 {
		across = opts.XAxis{Name: up.Name, Type: up.Type, Min: up.Min, Max: up.Max}
		up = opts.YAxis{Type: "category", Data: p.Categories, Inverse: opts.Bool(true)}
	}
	chart := charts.NewLine()
	chart.SetGlobalOptions(charts.WithXAxisOpts(across), charts.WithYAxisOpts(up))
	seriesType := [...]string{Line: "line", Points: "scatter", Bars: "bar", Rules: "line"}
	for _, s := range p.Series {
		chart.MultiSeries = append(chart.MultiSeries,
			charts.SingleSeries{Name: s.Name, Type: seriesType[s.Kind], Color: s.Style.Color, Data: s.rows(x, y)})
	}
	option := chart.JSON()
	return map[string]any{"xAxis": option["xAxis"], "yAxis": option["yAxis"], "series": option["series"]}
}

// rows returns s as rows of x, y and, if s has them, lo and hi. A bar's row
// starts with its length and its category's index instead.
func (s Series) rows(x, y span) [][]json.RawMessage {
	rows := [][]json.RawMessage{}
	for i := range max(len(s.X), len(s.Y)) {
		switch {
		case s.Kind == Rules && i < len(s.X):
			at := x.number(s.X[i])
			rows = append(rows, []json.RawMessage{at, y.number(y.lo)}, []json.RawMessage{at, y.number(y.hi)}, []json.RawMessage{at, nil})
			continue
		case s.Kind == Rules || i >= len(s.Y):
			continue
		case s.Kind == Bars:
			rows = append(rows, []json.RawMessage{y.number(s.Y[i]), json.RawMessage(strconv.Itoa(i))})
		default:
			rows = append(rows, []json.RawMessage{x.number(s.X[i]), y.number(s.Y[i])})
		}
		if s.hasInterval(i) {
			rows[i] = append(rows[i], y.end(s.Lo[i]), y.end(s.Hi[i]))
		}
	}
	return rows
}

// number writes v with four digits, and more on an axis that is short for the
// size of its values. What the axis cannot show is null.
func (s span) number(v float64) json.RawMessage {
	if !finite(v) || s.log && v <= 0 {
		return nil
	}
	return strconv.AppendFloat(nil, v, 'g', 4+s.extraDigits(v), 64)
}

// extraDigits counts those of v that all values in s share.
func (s span) extraDigits(v float64) int {
	if !(s.hi > s.lo) {
		return 0
	}
	return int(min(13, math.Round(math.Log10(max(1, math.Abs(v)/(s.hi-s.lo))))))
}

// end writes the end of an interval, which stops at the axis's edge if it must.
func (s span) end(v float64) json.RawMessage {
	if !s.shows(v) {
		v = s.clamp(v)
	}
	return s.number(v)
}
