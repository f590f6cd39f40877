package experiment

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"example.com/gsa/dgsmal/problems"
)

func FuzzFolder(f *testing.F) {
	stored := func(name string) []byte {
		text, err := os.ReadFile(filepath.Join("testdata/format1", name))
		if err != nil {
			f.Fatal(err)
		}
		return text
	}
	f.Add(stored(settingsFile), stored("ishigami1.qr.csv"))
	dir, wanted := f.TempDir(), settings{Format: format, Model: "paper", Budget: 7}
	first := run{&pair{problems.Problem{Name: "ishigami1"}, "qr"}, 0}
	if _, err := parseRuns(stored("ishigami1.qr.csv"), first, wanted); err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, described, table []byte) {
		must(t, os.WriteFile(filepath.Join(dir, settingsFile), described, 0o666))
		if opened, err := openFolder(dir, wanted); err == nil && opened.settings != wanted {
			t.Fatalf("opened a folder with %v", opened.settings)
		}
		runs, err := parseRuns(table, first, wanted)
		if err != nil {
			return
		}
		written := formatRuns(first, wanted, runs)
		again, err := parseRuns(written, first, wanted)
		if err != nil || !bytes.Equal(formatRuns(first, wanted, again), written) {
			t.Fatalf("what was read does not survive being written: %v", err)
		}
	})
}
