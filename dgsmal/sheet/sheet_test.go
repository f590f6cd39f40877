package sheet

import (
	"math"
	"strings"
	"testing"
)

func TestDigitsFollowTheInterval(t *testing.T) {
	for want, got := range map[string]Cell{
		"156 [150, 162]":             Estimate(156.2, 150.4, 161.3),
		"1410 [1380, 1450]":          Estimate(1412.3, 1388, 1441),
		"-10.4 [-10.7, -10.1]":       Estimate(-10.42, -10.66, -10.13),
		"0 [-0.03, 0.02]":            Estimate(-0.001, -0.021, 0.019),
		"1.23e-6 [1.20e-6, 1.27e-6]": Estimate(1.234e-6, 1.201e-6, 1.266e-6),
		"6.5e13 [6.1e13, 7.0e13]":    Estimate(6.51e13, 6.12e13, 6.93e13),
		"300.002 [300.000, 300.005]": Estimate(300.0021, 300.0004, 300.0043),
		"2.5":                        Estimate(2.5, 2.5, 2.5),
		"NaN":                        Estimate(math.NaN(), math.NaN(), math.NaN()),
		"41% [40, 44]":               Share(0.414, 0.401, 0.432),
		"35.0% [34.3, 35.8]":         Share(0.350, 0.343, 0.358),
		"34% [5, 81]":                Share(0.34, 0.052, 0.801),
		"0% [0, 0.4]":                Share(0.0001, 0, 0.0032),
		"<1% [0, 6]":                 Share(0.003, 0, 0.058),
		"2% [0.6, 6]":                Share(0.02, 0.0065, 0.058),
		"<0.1%":                      Share(0.0001, 0, 0.0009),
		"1230% [810, 2110]":          Share(12.34, 8.12, 21.01),
		"1e-7 0.00012346":            {Text: Number(1e-7, 5) + " " + Number(0.000123456, 5)},
	} {
		if got.String() != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTextLinesUp(t *testing.T) {
	table := Table{
		Columns: []Column{{Name: "input"}, {Name: "share", Numbers: true}, {Name: "role"}},
		Rows: [][]Cell{
			{{Text: "温度"}, {Text: "55%", Interval: "[50, 60]", Bar: new(0.55)}, {Text: "a"}},
			{{Text: "a\nb"}, {Text: "5%", Bar: new(math.NaN())}, {Text: "b"}},
		},
		Notes: []string{"A note."},
	}
	const want = `input   share                    role
温度    █████▌     55% [50, 60]  a
"a\nb"              5%           b

A note.
`
	if got := table.Text(); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestNumbersInWordsAreNotBroken(t *testing.T) {
	if got := (Cell{Text: "x1e2 from 1e-07 to 2.5e-6"}).html(false); strings.Count(got, "nowrap") != 2 || !strings.Contains(got, ">2.5e-6<") {
		t.Error(got)
	}
}

func TestTextStaysTextInHTML(t *testing.T) {
	const markup = `"><img src=x>`
	page := Table{Columns: []Column{{Name: markup}}, Rows: [][]Cell{{{Text: markup, Interval: markup}}}, Notes: []string{markup}}.HTML()
	if strings.Contains(page, "<img") || strings.Count(page, "&#34;&gt;&lt;img") != 5 {
		t.Error(page)
	}
}
