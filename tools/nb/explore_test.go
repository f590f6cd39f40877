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
	{source: "%%\nshow.Table([]string{\"first\"}, [][]any{{runs.Inputs[0].Name}})", prints: `first`, shows: "table td"},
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
	for _, q := range questions {
		ask(lab, q)
	}
	complete(lab)
	stopAStudy(lab)
	lab.picture("explored")
}

func ask(lab *tab, q question) {
	lab.t.Helper()
	if lines := strings.Count(q.source, "\n") + 1; lines > 5 {
		lab.t.Errorf("%q takes %d lines", q.source, lines)
	}
	lab.start(q.source)
	if got := lab.output(); !regexp.MustCompile(q.prints).MatchString(got) {
		lab.t.Fatalf("%q put out %q, want %s", q.source, got, q.prints)
	}
	if q.shows != "" {
		lab.holds(`cell().outputArea.node.querySelector(%q)`, q.shows)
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

// slowSimulator answers six times, and then hangs.
const slowSimulator = `echo >>"$GONB_DIR/calls"
if [ "$(wc -l <"$GONB_DIR/calls")" -gt 6 ]; then touch "$GONB_DIR/hanging"; sleep 600; fi
echo "$1"`

func stopAStudy(lab *tab) {
	writeFile(lab.t, "slow.sh", slowSimulator)
	lab.start(`import "example.com/gsa/dgsmal/study"
%%
ctx, _ := signal.NotifyContext(context.Background(), os.Interrupt)
s := show.Must(study.Open(ctx, "slow", dgsmal.Inputs{dgsmal.Uniform("x", 0, 1)}, dgsmal.Options{Budget: 50}))
fmt.Println(s.Run(ctx, study.Simulator{Command: []string{"sh", os.Getenv("GONB_DIR") + "/slow.sh", "{x}"}}))`)
	await(lab.t, "the seventh run", func() bool { _, err := os.Stat("hanging"); return err == nil })
	check(lab.t, chromedp.Do(lab.ctx, chromedp.Click(chromedp.CSS("jp-button[data-command='notebook:interrupt-kernel']"))))
	if got := lab.output(); !strings.Contains(got, "context canceled") {
		lab.t.Errorf("the stopped cell put out %q", got)
	}
	ask(lab, question{prints: `^6 runs`, source: `%%
done := slices.DeleteFunc(show.Must(study.Read("slow")).Evaluations(), func(e study.Evaluation) bool { return e.Y == nil })
fmt.Println(len(done), "runs")`})
}
