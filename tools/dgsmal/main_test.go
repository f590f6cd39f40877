package main

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryVerbHasHelpWithExamples(t *testing.T) {
	for _, newVerb := range verbs {
		if verb := newVerb(); verb.Short == "" || !strings.Contains(verb.Example, "dgsmal "+verb.Name()) {
			t.Errorf("%s lacks a summary or an example", verb.Name())
		}
	}
}

func TestFailuresAreOneLine(t *testing.T) {
	for _, c := range []struct {
		run    func() error
		status int
		stderr string
	}{
		{func() error { return errors.New("one\ntwo\x1b[2J") }, exitFailed, "dgsmal: one; two [2J\n"},
		{func() error { return usagef("wrong") }, exitUsage, "dgsmal: wrong\n"},
		{func() error { return context.Canceled }, exitFailed, "dgsmal: interrupted\n"},
		{func() error { panic("oops") }, exitFailed, "dgsmal: internal error: oops\n"},
	} {
		var stderr strings.Builder
		root := newRootCommand()
		root.SetErr(&stderr)
		root.AddCommand(&cobra.Command{Use: "fail", RunE: func(*cobra.Command, []string) error { return c.run() }})
		if status := execute(t.Context(), root, []string{"fail"}); status != c.status || stderr.String() != c.stderr {
			t.Errorf("status %d, stderr %q; want %d, %q", status, stderr.String(), c.status, c.stderr)
		}
	}
}
