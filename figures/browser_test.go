//go:build integration

package figures

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"example.com/gsa/dgsmal"
)

// A tab shows a page in Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

// open shows a page from a folder that also holds the given files. The test
// fails if a script throws, or if a user's text runs as one.
func open(t *testing.T, page string, files map[string]string) tab {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		must(0, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	must(0, os.WriteFile(filepath.Join(dir, "page.html"), []byte(page), 0o600))
	limit, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	allocator, free := chromedp.NewExecAllocator(limit, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox)...)
	ctx, closeTab := chromedp.NewContext(allocator)
	must(0, chromedp.Do(ctx, chromedp.EmulateViewport(1100, 900)))
	b := tab{t, ctx}
	var listener sync.WaitGroup
	messages := chromedp.Console(ctx)
	listener.Go(func() {
		for message, err := range messages {
			// The one file that a page may look for in vain is the script.
			if err == nil && !strings.Contains(fmt.Sprint(message), "ERR_FILE_NOT_FOUND") {
				t.Errorf("the console says: %v", message)
			}
		}
	})
	t.Cleanup(func() {
		defer listener.Wait()
		defer stop()
		defer free()
		defer closeTab()
		b.await(`window.ran === undefined && !performance.getEntriesByType("resource").some(r => !r.name.startsWith("file:"))`)
	})
	must(0, chromedp.Do(ctx, chromedp.Navigate("file://"+filepath.Join(dir, "page.html"))))
	return b
}

func (b tab) await(condition string) {
	b.Helper()
	for deadline := time.Now().Add(30 * time.Second); !must(chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+condition+")"))); {
		if time.Now().After(deadline) {
			b.Fatalf("never true: %s", condition)
		}
		time.Sleep(50 * time.Millisecond)
	}
}

func (b tab) run(statements string) { b.await("(() => {" + statements + "; return true})()") }

func (b tab) awaitCount(selector string, count int) {
	b.Helper()
	b.await(fmt.Sprintf("document.querySelectorAll(%q).length === %d", selector, count))
}

func (b tab) awaitText(text string) {
	b.Helper()
	b.await(fmt.Sprintf("document.body.innerText.includes(%q)", text))
}

// hover moves the mouse to the middle of the first chart.
func (b tab) hover() {
	box := must(chromedp.Run(b.ctx, chromedp.Evaluate[struct{ X, Y, Width, Height float64 }](
		`document.querySelector("svg").getBoundingClientRect().toJSON()`)))
	must(0, chromedp.Do(b.ctx, chromedp.MouseEvent("mouseMoved", box.X+box.Width/2, box.Y+box.Height/2)))
}

func TestReportInChromium(t *testing.T) {
	inputs := dgsmal.Inputs{dgsmal.Uniform(markup, 0, 1), dgsmal.LogUniform("débit", 1, 100)}
	learner := must(dgsmal.NewLearner(inputs, dgsmal.Options{}))
	for range 15 {
		x := must(learner.Ask(t.Context(), 1))[0]
		must(0, learner.Tell(x, 100*x[0]*x[0]+x[1]))
	}
	must(0, learner.Tell([]float64{1, 1}))
	result := must(learner.Result(t.Context()))
	var page strings.Builder
	must(0, Report(&page, result, must(learner.Diagnose(t.Context())), []FailedRun{{ID: "16", X: []float64{1, 1}, Reason: "exit status 3"}}))

	b := open(t, page.String(), nil)
	b.awaitCount(".gsa-chart svg", 7) // ranking, convergence, two effects, two slopes, fit
	b.awaitCount("img", 0)
	for _, text := range []string{markup, "débit", "exit status 3", strings.Split(result.Outputs[0].Verdict.Text, "\n")[0]} {
		b.awaitText(text)
	}
	b.run(`document.body.style.width = "400px"`)
	b.await(`document.body.scrollWidth <= document.body.offsetWidth`)
}

func TestChartAnswersTheMouseAndItsControls(t *testing.T) {
	b := open(t, string(must(sampleChart().Page())), nil)
	b.awaitText("view [1 0]")
	b.run(`const slider = document.querySelector("input"); slider.value = 2; slider.dispatchEvent(new Event("input"))`)
	b.awaitText("view [1 2]")
	b.run(`const menu = document.querySelector("select"); menu.value = 0; menu.dispatchEvent(new Event("input"))`)
	b.awaitText("view [0 2]")

	const firstLine = `svg path[stroke="` + blue + `"]`
	b.awaitCount(firstLine, 1)
	b.hover()
	b.awaitText(markup + ": 2 (1 to 3)")
	b.run(`document.querySelector("button").click()`)
	b.awaitCount(firstLine, 0)
}

func TestLargePageStartsWithFewCurvesAndSortsItsTooltip(t *testing.T) {
	level := func(name string, y float64, hidden bool) Series {
		return Series{Name: name, X: []float64{1, 2, 3}, Y: []float64{y, y, y}, Hidden: hidden}
	}
	chart := Chart{
		Heading: markup, Intro: "the intro", Controls: []Control{{Label: "view", Choices: make([]string, 2000), Slider: true}},
		View: func([]int) Figure {
			return Figure{Panels: []Panel{{Series: []Series{level("low", 1, false), level("top", 900, true), level("middle", 2, false)}}}}
		},
	}
	page := string(must(chart.Page()))
	if strings.Contains(page, `"name":"low"`) {
		t.Error("the views are not packed")
	}
	b := open(t, page, nil)
	b.await(fmt.Sprintf(`document.querySelector("h1").textContent === %q`, markup))
	b.awaitText("the intro")
	b.awaitCount(`button[aria-pressed="false"]`, 1)
	b.await(`(({opacity, color}) => opacity === "1" && parseInt(color.slice(4)) <= 0x76)(getComputedStyle(document.querySelector('button[aria-pressed="false"]')))`) // a contrast of 4.5 to white
	const hasTick = `[...document.querySelectorAll("svg text")].some(t => t.textContent === %q)`
	b.await(fmt.Sprintf(hasTick, "1.2"))
	b.run(`document.querySelector('button[aria-pressed="false"]').click()`)
	b.await(fmt.Sprintf(hasTick, "800"))

	b.hover()
	b.await(`/top: 900\s+● middle: 2\s+● low: 1/.test(document.body.innerText)`)
}

func TestLabelsOfSmallPanelsKeepApartAndShareOneFormat(t *testing.T) {
	values := []dgsmal.Estimate{{Value: 0.756, Lo: 0.75, Hi: 0.76}, {Value: 0.696, Lo: 0.6943, Hi: 0.7}, {Value: 0.781, Lo: 0.78, Hi: 0.7837}}
	f := Effects(dgsmal.Diagnosis{Name: "efficiency", Effects: []dgsmal.Effect{
		{Input: "material", X: []float64{0, 1, 2}, Levels: []string{"bronze", "cast iron", "stainless steel"}, Value: values},
		{Input: "viscosity", X: []float64{0.00081, 0.001, 0.00119}, Value: values, Slope: values},
	}})
	b := open(t, string(must(f.Chart().Page())), nil)
	b.awaitCount(".gsa-chart svg", 3)
	b.run(`window.labels = k => [...document.querySelectorAll("svg")[k].querySelectorAll("text")]`)
	b.await(`labels(0).filter(t => /^[a-z]/.test(t.textContent)).map(t => t.getBoundingClientRect()).every((p, i, all) =>
		all.every((q, j) => i === j || Math.abs(p.top - q.top) > 1 || q.left - p.right >= 6 || p.left - q.right >= 6))`)
	b.await(`labels(1).some(t => t.textContent === "0.0009")`)
}

func TestChartFindsItsScriptOrStaysAPicture(t *testing.T) {
	const loader = `<script>window.define = Object.assign(() => { window.ran = 1 }, {amd: {}})</script>`
	f := sampleFigure()
	page := `<meta charset="utf-8">` + loader + string(must(f.Chart().HTML(must(f.PNG()))))
	open(t, page, map[string]string{ScriptName: Script()}).awaitCount(".gsa-chart svg", 2)
	open(t, page, nil).await(`document.querySelector(".gsa-chart img").naturalWidth > 0`)
}

func TestForeignChartKeepsItsFunctions(t *testing.T) {
	pie := charts.NewPie().AddSeries("y", []opts.PieData{{Name: "slice", Value: 21}},
		charts.WithLabelOpts(opts.Label{Formatter: string(opts.FuncOpts(`function (p) { return "twice " + 2 * p.value }`))}))
	open(t, string(must(must(FromECharts("pie", pie)).Page())), nil).await(`document.querySelector("svg")?.textContent.includes("twice 42")`)
}
