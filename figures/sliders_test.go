//go:build integration

package figures

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/sheet"
)

// moveSliders sets every control by its share of the way, and reads the page.
const moveSliders = `(shares => {
	const at = {};
	document.querySelectorAll("#sliders label").forEach((row, k) => {
		const [name, readout, input] = row.children;
		input.value = Math.round(shares[k] * (input.max ?? input.length - 1));
		input.dispatchEvent(new Event("input"));
		at[name.textContent] = input.selectedOptions?.[0].text ?? readout.value;
	});
	const shown = [...document.querySelectorAll(".prediction output")];
	return {at, texts: shown.map(o => o.value), estimates: shown.flatMap(o => o.estimates), warned: !document.querySelector(".predictions .box").hidden};
})([%s])`

type pageReading struct {
	At        map[string]string
	Texts     []string
	Estimates [][3]float64
	Warned    bool
}

func TestSlidersAgreeWithTheModel(t *testing.T) {
	for name, opts := range map[string]dgsmal.Options{
		"auto":  {Outputs: []string{markup, "step", "clipped", "band"}, Series: []dgsmal.SeriesOutput{{Name: "curve", Steps: 6, Axis: markup, Times: []float64{0, 1, 2, 3, 5, 9}}}},
		"paper": {Model: "paper"},
	} {
		t.Run(name, func(t *testing.T) {
			model := mixedModel(t, opts)
			var page strings.Builder
			must(0, ModelReport(t.Context(), &page, model, nil, nil))
			b, rng := open(t, page.String(), nil), rand.New(rand.NewPCG(3, 4))
			b.awaitCount("#sliders label", len(model.Inputs())-1)
			for try := range 12 {
				var shares []string
				for range model.Inputs() {
					shares = append(shares, fmt.Sprint(max(rng.Float64(), float64(1-try)))) // at first, the far corner
				}
				compareWithPage(t, model, must(chromedp.Run(b.ctx, chromedp.Evaluate[pageReading](fmt.Sprintf(moveSliders, strings.Join(shares, ","))))))
			}
			for _, width := range []int64{320, 360, 700, 900, 1100} {
				must(0, chromedp.Do(b.ctx, chromedp.EmulateViewport(width, 900)))
				b.await(`[document.documentElement, ...document.querySelectorAll(".sheet")].every(e => e.scrollWidth <= e.clientWidth)`)
				b.await(fmt.Sprintf(`document.querySelector(".gsa-chart svg").textContent.replace(/\s/g, "").includes(%q)`, strings.ReplaceAll(longName, " ", "")))
			}
		})
	}
}

func TestSlidersWarnWhereAnOutputHasFailed(t *testing.T) {
	var x, y [][]float64
	for k := range 25 {
		a, b := float64(k%5)/4, float64(k/5)/4
		if x, y = append(x, []float64{a, b}), append(y, []float64{a + b, 3 + a - b}); a+b > 1.3 {
			y[k][1] = math.NaN()
		}
	}
	model := must(dgsmal.AnalyzeModel(t.Context(), dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1)}, x, y, dgsmal.Options{}))
	var page strings.Builder
	must(0, ModelReport(t.Context(), &page, model, nil, nil))
	b := open(t, page.String(), nil)
	b.awaitCount("#sliders label", 2)
	for shares, want := range map[string]bool{"0.9,0.9": true, "0.9,0.1": false} {
		read := must(chromedp.Run(b.ctx, chromedp.Evaluate[pageReading](fmt.Sprintf(moveSliders, shares))))
		if compareWithPage(t, model, read); read.Warned != want {
			t.Errorf("at %s the page warns: %v", shares, read.Warned)
		}
	}
}

func compareWithPage(t *testing.T, model *dgsmal.Model, read pageReading) {
	t.Helper()
	at := dgsmal.At{}
	for name, text := range read.At {
		if at[name] = text; name != "kind" {
			at[name] = must(strconv.ParseFloat(text, 64))
		}
	}
	p := must(model.Predict(t.Context(), must(model.Point(at))))
	if len(read.Estimates) != len(p.Names) || read.Warned != (len(p.Warnings) > 0) {
		t.Fatalf("at %v the page has %+v, and the model %v and %q", at, read, p.Values, p.Warnings)
	}
	for k, want := range p.Values[0] {
		tolerance := 0.01 * (want.Hi - want.Lo)
		if k >= len(model.Result().Outputs) {
			tolerance *= 20 // a series' minor components have a quarter of the draws
		} else if text := sheet.Estimate(read.Estimates[k][0], read.Estimates[k][1], read.Estimates[k][2]).String(); read.Texts[k] != text {
			t.Errorf("the page writes %q for %q", read.Texts[k], text)
		}
		for j, v := range []float64{want.Value, want.Lo, want.Hi} {
			if !(math.Abs(read.Estimates[k][j]-v) <= tolerance) {
				t.Errorf("%s at %v: the page has %v, and the model %v", p.Names[k], at, read.Estimates[k], [...]float64{want.Value, want.Lo, want.Hi})
				break
			}
		}
	}
}
