package figures

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
)

func sampleChart() Chart {
	return Chart{
		Name: "sample",
		Controls: []Control{
			{Label: markup, Choices: []string{"a", markup}, Start: 1},
			{Label: "step", Choices: []string{"0", "1", "2"}, Slider: true},
		},
		View: func(choices []int) Figure {
			f := sampleFigure()
			f.Caption = fmt.Sprint("view ", choices)
			return f
		},
	}
}

func TestChartHoldsEveryViewInOrder(t *testing.T) {
	c := sampleChart()
	if got := must(c.Still()).Caption; got != "view [1 0]" {
		t.Errorf("the chart starts at %s", got)
	}
	var captions []string
	for _, view := range must(c.views(nil)) {
		captions = append(captions, view.Caption[5:])
	}
	if got := strings.Join(captions, ""); got != "[0 0][0 1][0 2][1 0][1 1][1 2]" {
		t.Errorf("views: %s", got)
	}
	c.Controls[1].Start = 3
	if _, err := c.Page(); err == nil {
		t.Error("a control that starts beyond its choices was accepted")
	}
}

func TestScriptCanStandInAPage(t *testing.T) {
	script := strings.ToLower(Script())
	if strings.Contains(script, "</script") || strings.Contains(script, "<script") {
		t.Error("the script would confuse the element that holds it")
	}
	for _, want := range []string{"apache software foundation", "mike bostock", `version="5.4.3"`} {
		if !strings.Contains(script, want) {
			t.Errorf("the script lacks %q", want)
		}
	}
}

func TestLiveValuesKeepTheirDifferences(t *testing.T) {
	s := Series{X: []float64{1.0 / 3, 1}, Y: []float64{1e6 + 0.001, 1e6 + 0.002}}
	got := fmt.Sprintf("%s", s.rows(Panel{Series: []Series{s}}.spans()))
	if want := "[[0.3333 1000000.001] [1 1000000.002]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFromECharts(t *testing.T) {
	line := charts.NewLine()
	line.SetXAxis([]int{10, 20}).AddSeries("y", []opts.LineData{{Value: 1}, {Value: 4.5}})
	scatter := charts.NewScatter()
	scatter.AddSeries("y", []opts.ScatterData{{Value: []float64{3, 7}}})
	bar := charts.NewBar()
	bar.SetXAxis([]string{"a", "b"}).AddSeries("y", []opts.BarData{{Value: 2}, {Value: 3}})
	for chart, want := range map[ECharts]Panel{
		line:    {Series: []Series{{Name: "y", X: []float64{10, 20}, Y: []float64{1, 4.5}}}},
		scatter: {Series: []Series{{Name: "y", Kind: Points, X: []float64{3}, Y: []float64{7}}}},
		bar:     {Categories: []string{"a", "b"}, Series: []Series{{Name: "y", Kind: Bars, X: []float64{1, 2}, Y: []float64{2, 3}}}},
	} {
		if got := must(must(FromECharts("c", chart)).Still()).Panels[0]; !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	pie := must(FromECharts("c", charts.NewPie().AddSeries("y", []opts.PieData{{Name: "slice", Value: 1}})))
	if pie.View != nil || !strings.Contains(string(must(pie.HTML(nil))), "slice") {
		t.Error("a pie must be live, and have no still view")
	}
}
