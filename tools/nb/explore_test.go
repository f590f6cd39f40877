//go:build integration && unix

package main

import (
	"os"
	"regexp"
	"strings"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// A question is a cell that an analyst adds to the starter notebook.
type question struct {
	source string
	prints string // a regular expression for the text of its outputs
	shows  string // a selector for something among them, such as "img"; may be empty
}

var questions = []question{
	{source: "%%\nfmt.Println(len(runs.X), \"runs\")", prints: `^40 runs`},
	// The simulator behind the table gives 97.6 °C there.
	{prints: `chip_temperature \[°C\]\s+9[5-9][\d.]*\s+\[`, shows: "table td", source: `%%
x := show.Must(model().Point(dgsmal.At{"power [W]": 60, "air_speed [m/s]": 1.5}))
show.Predictions(show.Must(model().Predict(ctx, x)))`},
	{prints: `^2 axes`, shows: "img", source: `%%
s := show.Must(model().Slice(ctx, "", dgsmal.At{"power [W]": 60}, "air_speed [m/s]", "fin_height [mm]"))
fmt.Println(len(s.Axes), "axes")
show.Surface(s)`},
	{prints: `These can be fixed[^\n]*air_speed`, shows: "table td", source: `%%
show.Result(show.Must(model().Under(ctx, dgsmal.Uniform("air_speed [m/s]", 3, 3.1))))`},
}

// explore is an analyst's first session in a folder that nb new has made.
func explore(lab *tab) {
	lab.holds(`current().context.path === "start.ipynb"`)
	lab.awaitKernel()
	before := readFile(lab.t, "start.ipynb")
	if lab.save(); readFile(lab.t, "start.ipynb") != before {
		lab.t.Error("saving has changed the starter notebook")
	}

	lab.do(`jupyterapp.commands.execute("notebook:run-all-cells")`)
	lab.holds(`shown(".jp-OutputArea table").innerText.includes("air_speed")`)
	lab.holds(`shown(".jp-RenderedImage img").naturalWidth > 300`)
	lab.holds(`current().content.widgets.every(c => c.model.type !== "code" || c.model.executionCount && c.model.executionState === "idle")`)
	askWithoutFitting(lab, "fit.cache", questions...)
	slide(lab)
	complete(lab)
	stopAStudy(lab)
	lab.picture("explored")
	runAllPastAnError(lab)
}

func slide(lab *tab) {
	const page = `cell().outputArea.node.querySelector("iframe").contentDocument`
	ask(lab, question{source: "%%\nshow.Sliders(model())", shows: "iframe"})
	lab.holds(`window.before = %s.querySelector(".prediction output").value`, page)
	lab.do(`(input => (input.value = input.max, input.dispatchEvent(new Event("input"))))(%s.querySelector("input"))`, page)
	lab.holds(`%s.querySelector(".prediction output").value !== window.before`, page)
	lab.holds(`(root => root.scrollHeight <= root.clientHeight)(%s.documentElement)`, page)
	lab.holds(`cell().outputArea.node.innerText.trim() === ""`)
	lab.picture("sliders")
}

func runAllPastAnError(lab *tab) {
	const code = `current().content.widgets.filter(c => c.model.type === "code")`
	lab.do(`%s[1].model.sharedModel.setSource("%%%%\nos.Exit(3)")`, code)
	lab.do(`void jupyterapp.commands.execute("notebook:run-all-cells")`)
	lab.holds(`%s[1].outputArea.node.innerText.trim() === "exit status 3"`, code)
	lab.holds(`%s.slice(2).every(c => c.promptNode.innerText === "[ ]:")`, code)
}

func startShort(lab *tab, source string) {
	lab.t.Helper()
	if lines := strings.Count(source, "\n") + 1; lines > 5 {
		lab.t.Errorf("%q takes %d lines", source, lines)
	}
	lab.start(source)
}

func ask(lab *tab, q question) {
	lab.t.Helper()
	startShort(lab, q.source)
	if got := lab.output(); !regexp.MustCompile(q.prints).MatchString(got) {
		lab.t.Fatalf("%q put out %q, want %s", q.source, got, q.prints)
	}
	if q.shows != "" {
		lab.holds(`cell().outputArea.node.querySelector(%q)`, q.shows)
	}
}

// askWithoutFitting relies on this: each fit puts a new file in the place of its cache.
func askWithoutFitting(lab *tab, cache string, questions ...question) {
	lab.t.Helper()
	before, err := os.Stat(cache)
	check(lab.t, err)
	for _, q := range questions {
		ask(lab, q)
		after, err := os.Stat(cache)
		check(lab.t, err)
		if !os.SameFile(before, after) || !before.ModTime().Equal(after.ModTime()) {
			lab.t.Fatalf("%q has fitted the model again", q.source)
		}
	}
}

func complete(lab *tab) {
	const offers = `[...document.querySelectorAll(".jp-Completer:not(.lm-mod-hidden) .jp-Completer-match")].some(item => item.innerText === %q)`
	lab.write("%%\ndgsmal")
	check(lab.t, chromedp.Do(lab.ctx, chromedp.KeyEvent("."+kb.Tab)))
	lab.holds(offers, "Analyze")
	lab.picture("completion")
	check(lab.t, chromedp.Do(lab.ctx, chromedp.KeyEvent("Analy")))
	lab.holds("!"+offers, "Acquisitions")
	check(lab.t, chromedp.Do(lab.ctx, chromedp.KeyEvent(kb.Enter)))
	lab.holds(`cell().model.sharedModel.source === "%%%%\ndgsmal.Analyze"`)

	check(lab.t, chromedp.Do(lab.ctx, chromedp.KeyEvent(kb.Tab, chromedp.KeyModifiers(chromedp.ModifierShift))))
	lab.holds(`document.querySelector(".jp-Tooltip").innerText.includes("func dgsmal.Analyze(")`)
	lab.picture("help")
	check(lab.t, chromedp.Do(lab.ctx, chromedp.KeyEvent(kb.Escape)))

	ask(lab, question{source: "%help", prints: `%reset`, shows: "table"})
}

// slowFunction leaves a file for each call, and hangs in the seventh.
const slowFunction = `func calls() int { return len(show.Must(filepath.Glob("call-*"))) }
func slow(x []float64) float64 {
	if show.Save(fmt.Sprint("call-", calls()+1), nil); calls() == 7 { time.Sleep(time.Hour) }
	return x[0] * x[0]
}`

const runStudy = `import "example.com/gsa/dgsmal/study"
%%
m := show.Must(study.RunFunc(ctx, "slow", dgsmal.Inputs{dgsmal.Uniform("x", 0, 1)}, slow, dgsmal.Options{Budget: 10}))
fmt.Println(m.Result().Evaluations, "runs from", calls(), "calls")`

func stopAStudy(lab *tab) {
	ask(lab, question{source: slowFunction, prints: `^\s*$`})
	startShort(lab, runStudy)
	await(lab.t, "the seventh run", func() bool { _, err := os.Stat("call-7"); return err == nil })
	check(lab.t, chromedp.Do(lab.ctx, chromedp.Click(chromedp.CSS("jp-button[data-command='notebook:interrupt-kernel']"))))
	if got := lab.output(); !strings.Contains(got, "stopped after 6 of 10 runs") || !strings.Contains(got, "6 runs from 7 calls") {
		lab.t.Errorf("the stopped cell put out %q", got)
	}
	askWithoutFitting(lab, "slow/fit.cache", question{prints: `^6 runs`, source: `%%
fmt.Println(show.Must(study.ReadModel(ctx, "slow")).Result().Evaluations, "runs")`})

	// Only the run that was cut short is made twice.
	goOn := question{source: runStudy, prints: `(?m)^10 runs from 11 calls`}
	ask(lab, goOn)
	askWithoutFitting(lab, "slow/fit.cache", goOn)
}
