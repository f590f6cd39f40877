package analysis_test

import (
	"go/build"
	"slices"
	"strings"
	"testing"
)

// rooms lists the packages below this one. Each may import those before it.
var rooms = []string{"law", "draw", "runs", "model", "question", "choose", "judge", "model/ensemble"}

// The ensemble stands last, so no room knows what a kernel or a ridge is.
func TestRoomsImportInOneDirection(t *testing.T) {
	for place, room := range rooms {
		found, err := build.ImportDir(room, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range found.Imports {
			if other, inside := strings.CutPrefix(path, "example.com/gsa/dgsmal/internal/analysis/"); inside && !slices.Contains(rooms[:place], other) {
				t.Errorf("%s imports %s", room, other)
			}
		}
	}
}
