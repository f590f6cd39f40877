package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.com/gsa/tools/internal/trials"
)

func TestAStoppedMeasurementResumes(t *testing.T) {
	if testing.Short() {
		t.Skip("whole studies, on one goroutine")
	}
	// A constant slope keeps the studies short; the name only lends them a truth.
	trial, calls := trials.Open()[2], 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	trial.F = func(x []float64) float64 {
		if calls++; calls > budget+trials.SharedRuns+3*freshRuns {
			cancel()
		}
		return x[0]
	}
	m := measurement{
		set: "open", designs: [][]study{{trialStudy(trial, own)}, {trialStudy(trial, sobol)}}, seeds: 2, earlySeeds: 1, jobs: 1,
		dir: t.TempDir(), finished: cache(t.TempDir()),
	}
	if _, err := m.run(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("stopped in the second seed: got %v", err)
	}
	first, err := readParts(m.dir, m.set, designs)
	if err != nil || len(first) != 2 || len(first[0].Answers) != 2 || len(first[1].Answers) != 1 {
		t.Fatalf("the first seed should be stored, but got %+v, %v", first, err)
	}

	calls, m.designs = 0, m.designs[:1]
	again, err := m.run(t.Context())
	if err != nil || calls != budget+freshRuns || len(again[0].Answers) != 3 || !reflect.DeepEqual(again[0].Answers[:2], first[0].Answers) {
		t.Errorf("only the second seed should run, with no early answer, but %d calls gave %+v, %v", calls, again, err)
	}

	m.seeds, m.finished = 1, cache(t.TempDir())
	if _, err := m.run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("other code should start afresh, but got %v", err)
	}
}

func TestRewritingAPageKeepsItsProse(t *testing.T) {
	dir, peersFile := t.TempDir(), "../../"+trials.PeersFile
	path := filepath.Join(dir, "page.md")
	rewrite := func(page string) (string, error) {
		if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
		failure := rewritePage(path, dir, peersFile)
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text), failure
	}
	if err := save(partPath(dir, "open", own), part{Answers: answers{{Trial: trials.Open()[0].Name, Design: own}}}); err != nil {
		t.Fatal(err)
	}
	page, err := rewrite("Prose.\n\nMade by `stale`.\n\nMade by `stale`.\n")
	if err != nil || !strings.HasPrefix(page, "Prose.\n\nMade by `go run") || strings.Contains(page, "stale") || !strings.Contains(page, "## The open functions") {
		t.Errorf("got %v and\n%s", err, page)
	}
	if page, err := rewrite("Prose.\n"); err == nil || page != "Prose.\n" {
		t.Errorf("with no place for the tables: got %q, %v", page, err)
	}
}
