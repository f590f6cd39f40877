//go:build integration && unix

package main

import (
	"context"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// A tab is JupyterLab in Chromium, which can reach this machine only. Its
// scripts may call the functions in shorthands.
type tab struct {
	t   *testing.T
	ctx context.Context
}

const shorthands = `
const current = () => jupyterapp.shell.currentWidget;
const shown = selector => current().node.querySelector(selector);
const cell = () => current().content.activeCell;
`

func openTab(t *testing.T, address string) *tab {
	ctx, stop := chromedp.NewExecAllocator(t.Context(), append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	t.Cleanup(stop)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	// JupyterLab has a current document only while the page has the focus.
	_, err := chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	check(t, err)
	// JupyterLab draws only the cells that are in view.
	check(t, chromedp.Do(ctx, chromedp.EmulateViewport(1300, 8000), chromedp.Navigate(address)))
	lab := &tab{t, ctx}
	lab.holds(`current().context.isReady`)
	return lab
}

// in returns the tab for use in a subtest.
func (lab *tab) in(t *testing.T) *tab { return &tab{t, lab.ctx} }

func script(format string, args ...any) string {
	return "(() => {" + shorthands + "return " + fmt.Sprintf(format, args...) + "})()"
}

// holds waits until an expression is true. Until then it may throw.
func (lab *tab) holds(format string, args ...any) {
	lab.t.Helper()
	var held bool
	var err error
	defer func() {
		if !held {
			lab.t.Log("the last error:", err)
			lab.picture("failure")
		}
	}()
	await(lab.t, fmt.Sprintf(format, args...), func() bool {
		held, err = chromedp.Run(lab.ctx, chromedp.Evaluate[bool]("Boolean("+script(format, args...)+")"))
		return held
	})
}

// text returns the value of an expression that gives a string.
func (lab *tab) text(format string, args ...any) string {
	lab.t.Helper()
	text, err := chromedp.Run(lab.ctx, chromedp.Evaluate[string](script(format, args...)))
	check(lab.t, err)
	return text
}

// do evaluates an expression once, and waits for the promise that it may give.
func (lab *tab) do(format string, args ...any) {
	lab.t.Helper()
	lab.text(`(window.outcome = "", Promise.resolve(%s).then(() => outcome = "done", e => outcome = String(e)), "")`, fmt.Sprintf(format, args...))
	lab.holds(`outcome`)
	if outcome := lab.text(`outcome`); outcome != "done" {
		lab.t.Fatalf("%s: %s", fmt.Sprintf(format, args...), outcome)
	}
}

// picture keeps what the tab shows among the test's artifacts.
func (lab *tab) picture(name string) {
	if png, err := chromedp.Run(lab.ctx, chromedp.CaptureScreenshot()); err == nil {
		writeFile(lab.t, filepath.Join(lab.t.ArtifactDir(), name+".png"), string(png))
	}
}

func (lab *tab) open(path string) {
	lab.t.Helper()
	lab.do(`jupyterapp.commands.execute("docmanager:open", {path: %q})`, path)
	lab.holds(`current().context.path === %q && current().context.isReady`, path)
}

func (lab *tab) save() {
	lab.t.Helper()
	lab.do(`current().context.save()`)
}

// awaitKernel waits until the kernel has told the notebook who it is.
func (lab *tab) awaitKernel() {
	lab.t.Helper()
	lab.holds(`current().sessionContext.session.kernel.connectionStatus === "connected"`)
	lab.do(`current().sessionContext.session.kernel.info`)
}

// write adds a cell at the end, with the cursor behind its text.
func (lab *tab) write(source string) {
	lab.t.Helper()
	lab.do(`current().content.activeCellIndex = current().content.widgets.length - 1`)
	lab.do(`jupyterapp.commands.execute("notebook:insert-cell-below")`)
	lab.do(`cell().model.sharedModel.setSource(%q)`, source)
	lab.holds(`(current().content.mode = "edit", cell().editor.focus(), cell().editor.hasFocus())`)
	lab.do(`cell().editor.setCursorPosition(cell().editor.getPositionAt(%q.length))`, source)
}

// start writes a cell and sets it running.
func (lab *tab) start(source string) {
	lab.t.Helper()
	lab.write(source)
	lab.do(`void jupyterapp.commands.execute("notebook:run-cell")`)
}

// output waits for the running cell to end, and returns the text of its outputs.
func (lab *tab) output() string {
	lab.t.Helper()
	lab.holds(`cell().model.executionCount && cell().model.executionState === "idle"`)
	return lab.text(`cell().outputArea.node.innerText`)
}
