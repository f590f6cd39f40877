//go:build integration

package figures

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"

	"example.com/gsa/dgsmal"
)

// largeReport is of 32 inputs, so that tables, sliders and effects are all folded.
var largeReport = sync.OnceValues(func() (string, dgsmal.Inputs) {
	inputs := dgsmal.Inputs{dgsmal.Choice("material", longLevels...), dgsmal.Integer("layers", 1, 3)}
	for k := range 30 {
		inputs = append(inputs, dgsmal.Uniform(fmt.Sprintf("gap%02d", k), 0, 1))
	}
	var x, y [][]float64
	for rng := rand.New(rand.NewPCG(1, 2)); len(x) < 48; {
		point := []float64{float64(len(x) % 12), float64(1 + rng.IntN(3))}
		for range 30 {
			point = append(point, rng.Float64())
		}
		x, y = append(x, point), append(y, []float64{point[0]/4 + point[1] + 5*point[2]})
	}
	var page strings.Builder
	ctx := context.Background()
	must(0, ModelReport(ctx, &page, must(dgsmal.AnalyzeModel(ctx, inputs, x, y, dgsmal.Options{})), nil, nil))
	return page.String(), inputs
})

// A printedPage is as pdftotext describes it, in points.
type printedPage struct {
	Width float64 `xml:"width,attr"`
	Words []struct {
		Left   float64 `xml:"xMin,attr"`
		Top    float64 `xml:"yMin,attr"`
		Right  float64 `xml:"xMax,attr"`
		Bottom float64 `xml:"yMax,attr"`
		Text   string  `xml:",chardata"`
	} `xml:"word"`
}

func poppler(pdf []byte, args ...string) []byte {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Stdin = bytes.NewReader(pdf)
	return must(cmd.Output())
}

func TestAPrintedReportIsCompleteAndReadable(t *testing.T) {
	page, inputs := largeReport()
	b := open(t, page, nil)
	b.awaitCount("img", 0)
	b.await(`[...document.querySelectorAll(".gsa-chart")].every(chart => chart.querySelector("svg"))`)
	pdf := must(chromedp.Run(b.ctx, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4))))
	var document struct {
		Pages []printedPage `xml:"body>doc>page"`
	}
	must(0, xml.Unmarshal(poppler(pdf, "pdftotext", "-bbox", "-", "-"), &document))
	var all []string
	for n, p := range document.Pages {
		for k, w := range p.Words {
			if all = append(all, w.Text); w.Left < 40 || w.Right > p.Width-40 {
				t.Errorf("page %d: %q is in the margin", n+1, w.Text)
			}
			for _, other := range p.Words[:k] {
				if min(w.Right, other.Right)-max(w.Left, other.Left) > 2 && min(w.Bottom, other.Bottom)-max(w.Top, other.Top) > 3 {
					t.Errorf("page %d: %q overprints %q", n+1, w.Text, other.Text)
				}
			}
		}
	}
	for _, name := range inputs.Names()[1:] {
		const places = 6 // three tables, an effect, a slope and a slider
		if n := len(slices.DeleteFunc(slices.Clone(all), func(word string) bool { return word != name })); n < places {
			t.Errorf("%s is printed %d times", name, n)
		}
	}
	text := strings.Join(all, " ")
	for _, level := range longLevels {
		if strings.Count(text, level) < 2 {
			t.Errorf("%q is not whole in the runs and in the effects", level)
		}
	}
	if !hasBar(must(png.Decode(bytes.NewReader(poppler(pdf, "pdftoppm", "-png", "-r", "72", "-l", "1"))))) {
		t.Error("the table on the first page has no bars")
	}
	b.awaitCount("details[open]", 0)
	b.await(`[...document.querySelectorAll(".gsa-chart")].every(chart => chart.offsetWidth > 900)`)
}

// hasBar looks for a stretch of the bars' blue.
func hasBar(page image.Image) bool {
	stretch := 0
	for k := 0; k < page.Bounds().Dx()*page.Bounds().Dy() && stretch < 15; k++ {
		if r, g, b, _ := page.At(k%page.Bounds().Dx(), k/page.Bounds().Dx()).RGBA(); fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8) == blue {
			stretch++
		} else {
			stretch = 0
		}
	}
	return stretch == 15
}
