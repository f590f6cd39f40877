// Package journaltest gives tests a journal to work on.
package journaltest

import (
	"errors"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// New returns the open journal of a new study with the inputs a and b, each from 0 to 1.
func New(t *testing.T, settings journal.Settings) *journal.Journal {
	t.Helper()
	j := journal.New(t.TempDir(), func(message string) { t.Log(message) }, func(journal.Settings) error { return nil })
	t.Cleanup(func() { _ = j.Close() })
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1)}
	if err := errors.Join(j.Lock(t.Context()), j.Declare(inputs), j.Remember(settings), j.Commit()); err != nil {
		t.Fatal(err)
	}
	return j
}
