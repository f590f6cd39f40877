package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestOnlyLongWorkSaysHowFarItHasGot(t *testing.T) {
	var stderr strings.Builder
	var m workMeter
	cmd := new(cobra.Command)
	cmd.SetErr(&stderr)
	m.update("fitting", 1, 9)
	stop := m.start(cmd, "fitting")
	m.began = m.began.Add(1000 * patience)
	m.update("fitting", 2, 9)
	m.began = m.began.Add(-1030 * patience)
	m.update("fitting", 3, 9)
	m.update("fitting", 4, 9)
	stop()
	if got := stderr.String(); got != "fitting: 3 of 9\n" {
		t.Errorf("got %q", got)
	}
}
