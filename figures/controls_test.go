//go:build integration

package figures

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// leaveAndReturn goes to another page and presses Back. With a listener for unload, the
// browser keeps no live copy: it loads the page anew, and then restores the controls.
func (b tab) leaveAndReturn() {
	b.run(`addEventListener("unload", () => {}); window.left = true`)
	here := must(chromedp.Run(b.ctx, chromedp.Location()))
	must(0, chromedp.Do(b.ctx, chromedp.Navigate(strings.Replace(here, "page.html", "other.html", 1)), chromedp.NavigateBack()))
	b.await(`!window.left && document.readyState === "complete" && document.querySelector("svg")`)
}

var otherPage = map[string]string{"other.html": "elsewhere"}

func (b tab) evaluate(expression string) string {
	return must(chromedp.Run(b.ctx, chromedp.Evaluate[string](expression)))
}

func TestSlidersAfterResetAndBack(t *testing.T) {
	const (
		controls = `[...document.querySelectorAll("#sliders input, #sliders select")]`
		move     = controls + `.forEach(c => { c.value = c.max ?? 1; c.dispatchEvent(new Event("input", {bubbles: true})) })`
		shown    = `[...document.querySelectorAll("#sliders output")].map(o => o.value).join()`
		state    = controls + `.map(c => c.value).join() + ` + shown
	)
	page, _ := largeReport()
	b := open(t, page, otherPage)
	start := b.evaluate(state)
	b.run(move)
	moved := b.evaluate(state)
	if b.run(`document.querySelector("#sliders button").click()`); b.evaluate(state) != start || moved == start {
		t.Errorf("the start is\n%s\nand Reset gives\n%s", start, b.evaluate(state))
	}
	b.run(move)
	if b.leaveAndReturn(); b.evaluate(state) != start && b.evaluate(state) != moved {
		t.Errorf("after Back, the controls and the prediction disagree:\n%s", b.evaluate(state))
	}

	must(0, chromedp.Do(b.ctx, chromedp.EmulateViewport(360, 640)))
	b.run(`document.querySelector("#sliders details").open = true`)
	for _, k := range []int{0, 15, 31} {
		b.await(fmt.Sprintf(`(control => {
			control.scrollIntoView({block: "end"});
			const [slider, prediction] = [control, document.querySelector(".prediction")].map(e => e.getBoundingClientRect());
			return prediction.top >= 0 && prediction.bottom <= slider.top && slider.bottom <= innerHeight + 1;
		})(%s[%d])`, controls, k))
	}
}

func TestAChartsControlsAgreeWithItsViewAfterBack(t *testing.T) {
	b := open(t, string(must(sampleChart().Page())), otherPage)
	b.awaitText("view [1 0]")
	b.run(`const slider = document.querySelector("input"); slider.value = 2; slider.dispatchEvent(new Event("input", {bubbles: true}))`)
	b.leaveAndReturn()
	b.awaitText(b.evaluate(`"view [1 " + document.querySelector("input").value + "]"`))
}

func TestLiveAxesHaveUsefulTicks(t *testing.T) {
	line := func(x, y []float64) []Series { return []Series{{X: x, Y: y}} }
	b := open(t, string(must(Figure{Columns: 2, Panels: []Panel{
		{LogY: true, Series: line([]float64{10, 20}, []float64{0.018, 0.7})},
		{LogX: true, Series: line([]float64{2.1, 4.4}, []float64{10, 20})},
		{xTicks: wholeTicks(1, 2), Series: line([]float64{1, 2}, []float64{10, 50})},
	}}.Chart().Page())), nil)
	b.awaitCount(".gsa-chart svg", 3)
	for k, want := range []string{"0.02 0.05 0.1 0.2 0.5", "2.5 3 3.5 4", "1 2"} {
		if got := b.evaluate(fmt.Sprintf(`[...document.querySelectorAll("svg")[%d].querySelectorAll("text")].map(t => t.textContent).filter(t => t && t < 9).join(" ")`, k)); got != want {
			t.Errorf("panel %d has the ticks %s, want %s", k, got, want)
		}
	}
}
