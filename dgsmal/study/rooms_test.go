package study

import (
	"go/build"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestRoomsImportInTheOrderOfTheArchitecture(t *testing.T) {
	_, page, _ := strings.Cut(readFile(t, "../../docs/architecture.md"), "## The rooms of a study")
	page, _, _ = strings.Cut(page, "\n## ")
	var above []string
	for _, row := range regexp.MustCompile("(?m)^\\| `(\\w+)` \\|").FindAllStringSubmatch(page, -1) {
		room, err := build.ImportDir(filepath.Join("internal", row[1]), 0)
		must(t, err)
		for _, path := range room.Imports {
			if _, other, inside := strings.Cut(path, "/study/internal/"); inside && !slices.Contains(above, other) {
				t.Errorf("%s imports %s", row[1], other)
			}
		}
		above = append(above, row[1])
	}
	if all, err := os.ReadDir("internal"); err != nil || len(all) != len(above) {
		t.Errorf("the page has the rooms %q, of %d; %v", above, len(all), err)
	}
}
