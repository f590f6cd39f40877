package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"
)

// patience is how long work may take before it says how far it has got.
var patience = 2 * time.Second

// A workMeter shows the library's counts: beside the spinner on a terminal, and
// elsewhere in lines that come ever more rarely.
type workMeter struct {
	cmd   *cobra.Command
	bar   *progress // nil unless work is under way
	began time.Time
	due   time.Duration
}

// start begins a piece of work, and returns the function that ends it.
func (m *workMeter) start(cmd *cobra.Command, label string) (stop func()) {
	*m = workMeter{cmd: cmd, bar: newProgress(cmd, -1, label), began: time.Now(), due: patience}
	return func() {
		m.bar.close()
		m.bar = nil
	}
}

// update serves as [dgsmal.Options.Working].
func (m *workMeter) update(task string, done, total int) {
	elapsed := time.Since(m.began)
	if m.bar == nil || elapsed < m.due || done >= total {
		return
	}
	count := fmt.Sprintf("%d of %d", done, total)
	if m.bar.bar != nil {
		m.bar.set(done, count)
		return
	}
	printLine(m.cmd.ErrOrStderr(), task, count)
	m.due = elapsed + min(elapsed, time.Minute)
}
