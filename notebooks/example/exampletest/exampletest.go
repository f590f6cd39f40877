// Package exampletest checks an example in a workspace against its notebook.
package exampletest

import (
	"testing"

	"example.com/gsa/notebooks/example"
	"example.com/gsa/notebooks/internal/example/exampletest"
)

// Main is the example's TestMain.
func Main(m *testing.M, steps []example.Step) { exampletest.Main(m, steps) }

// Compare fails if a step fails, or if a cell puts out something else than the
// notebook has stored.
func Compare(t *testing.T, notebook string, steps []example.Step) {
	t.Helper()
	exampletest.Compare(t, notebook, steps)
}
