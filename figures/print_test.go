package figures

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func rising(name string, top float64) Series {
	return Series{Name: name, X: []float64{11, 13}, Y: []float64{0, top}}
}

func TestPrintHasThePagesWidthAndNoSmallType(t *testing.T) {
	f := sampleFigure()
	f.Print = true
	if pdf := must(f.PDF()); !bytes.Contains(pdf, []byte("/MediaBox [0 0 396.00 ")) {
		t.Errorf("the PDF has the %s", regexp.MustCompile(`MediaBox.*`).Find(pdf))
	}
	sizes := regexp.MustCompile(`font-size:([\d.]+)`).FindAllSubmatch(must(f.SVG()), -1)
	if len(sizes) == 0 {
		t.Fatal("found no text")
	}
	for _, size := range sizes {
		if points := must(strconv.ParseFloat(string(size[1]), 64)); points < 6 || points > 7 {
			t.Errorf("some text has %v points", points)
		}
	}
}

func TestPrintLeavesTitleAndCaptionToThePage(t *testing.T) {
	bare := Figure{Print: true, Panels: []Panel{{Series: []Series{rising("a", 1)}}}}
	titled := bare
	titled.Title, titled.Caption = "title", "caption"
	if !bytes.Equal(must(titled.PDF()), must(bare.PDF())) || !bytes.Equal(must(titled.SVG()), must(bare.SVG())) {
		t.Error("the PDF or the SVG has them")
	}
	if bytes.Equal(must(titled.PNG()), must(bare.PNG())) {
		t.Error("the PNG lacks them")
	}
}

func TestPrintSaysOnceWhatPanelsShare(t *testing.T) {
	panel := func(title string, top float64, share bool) Panel {
		return Panel{Title: title, XLabel: "x", YLabel: "two\nlines", ShareY: share, Series: []Series{rising("", top)}}
	}
	f := Figure{Print: true, Columns: 2, PanelHeight: 80, Panels: []Panel{
		panel("left", 1, false), panel("right", 800, true),
		panel("left", 40, false), panel("other", 40, false),
	}}
	counts := map[string]int{}
	for _, text := range svgTexts(t, must(f.SVG())) {
		counts[text]++
	}
	for text, want := range map[string]int{"left": 1, "other": 1, "x": 2, "12": 2, "lines": 2, "500": 1, "0.5": 0, "20": 2} {
		if counts[text] != want {
			t.Errorf("%q stands %d times, want %d; all: %v", text, counts[text], want, counts)
		}
	}
}

func TestSharedAxisHoldsBothPanels(t *testing.T) {
	f := must(Figure{Panels: []Panel{
		{Series: []Series{rising("", 100)}}, {ShareY: true, Series: []Series{rising("", -20)}}, {Series: []Series{rising("", 1)}},
	}}.prepared())
	var axes [3]span
	for i, p := range f.Panels {
		_, axes[i] = p.spans()
	}
	if axes[0] != axes[1] || axes[0].lo > -20 || axes[0].hi < 100 || axes[2].hi > 2 {
		t.Errorf("the y axes are %v", axes)
	}
}

func TestHiddenSeriesAreOnlyInTheLiveChart(t *testing.T) {
	f := Figure{Panels: []Panel{{Series: []Series{rising("shown", 1), rising("spare", 800)}}}}
	f.Panels[0].Series[1].Hidden = true
	if texts := svgTexts(t, must(f.SVG())); slices.Contains(texts, "spare") || !slices.Contains(texts, "shown") || !slices.Contains(texts, "0.4") {
		t.Errorf("the picture says %q", texts)
	}
	if !strings.Contains(string(must(f.Chart().HTML(nil))), "spare") {
		t.Error("the live chart lacks it")
	}
}
