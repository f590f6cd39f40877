package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.com/gsa/dgsmal"
)

// A progress is a bar on standard error. It shows nothing when that is not a
// terminal, or under NO_COLOR.
type progress struct {
	bar   *progressbar.ProgressBar // nil when nothing is shown
	label string
}

// newProgress starts a bar of total steps, or a spinner if total is -1.
func newProgress(cmd *cobra.Command, total int, label string) *progress {
	if total == 0 || !isLive(cmd.ErrOrStderr()) {
		return &progress{}
	}
	options := []progressbar.Option{
		progressbar.OptionSetWriter(cmd.ErrOrStderr()),
		progressbar.OptionSetDescription(label),
		progressbar.OptionSetWidth(24),
		progressbar.OptionSetRenderBlankState(true),
		progressbar.OptionClearOnFinish(),
	}
	if total > 0 {
		options = append(options, progressbar.OptionShowCount())
	}
	return &progress{progressbar.NewOptions(total, options...), label}
}

// isLive reports whether w is a terminal whose user wants lines redrawn.
func isLive(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
}

// set shows that done steps are finished, with a note that may be empty.
func (p *progress) set(done int, note string) {
	if p.bar != nil {
		p.bar.Describe(strings.TrimSpace(p.label + " " + note))
		_ = p.bar.Set(done) // a bar that cannot be drawn must not stop the work
	}
}

// close erases the bar. It may be called more than once.
func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Finish()
		p.bar = nil
	}
}

// A runBar is a progress bar that starts when it first hears of the budget, and
// again after it has made way for a warning.
type runBar struct {
	cmd    *cobra.Command
	bar    *progress
	failed int
}

func (b *runBar) update(p dgsmal.Progress) {
	if b.bar == nil {
		b.bar = newProgress(b.cmd, p.Budget, "runs")
	}
	if p.Err != nil {
		b.failed++
	}
	note := ""
	if b.failed > 0 {
		note = fmt.Sprintf("(%d failed)", b.failed)
	}
	b.bar.set(min(p.Evaluations, p.Budget), note)
}

func (b *runBar) close() {
	if b.bar != nil {
		b.bar.close()
		b.bar = nil
	}
}
