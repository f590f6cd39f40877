package main

import (
	"context"
	"errors"
	"log"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.com/gsa/figures/data/checkout"
)

// A part is the answers of one design on one set. Each has a file, so that it can be measured alone.
type part struct {
	Command string  `json:"command"`
	Commit  string  `json:"commit"`
	Go      string  `json:"go"`
	Answers answers `json:"answers"`
}

func partPath(dir, set, design string) string { return filepath.Join(dir, set+"."+design+".json") }

// readParts returns the parts that are stored for a set.
func readParts(dir, set string, designs []string) (parts []part, err error) {
	for _, design := range designs {
		var p part
		if err := read(partPath(dir, set, design), &p); err == nil {
			parts = append(parts, p)
		} else if !errors.Is(err, os.ErrNotExist) {
			return nil, err
		}
	}
	return parts, nil
}

// A measurement makes the parts of one set.
type measurement struct {
	set               string
	designs           [][]study // for each part, the studies that every seed repeats
	seeds, earlySeeds int
	jobs              int
	dir               string // where the parts are stored, if they are
	finished          cache
}

// run goes seed by seed and stores the parts after each, so that they can be used wherever it is stopped.
func (m measurement) run(ctx context.Context) ([]part, error) {
	parts := slices.Repeat([]part{{Command: command(), Commit: checkout.Commit(ctx), Go: platform()}}, len(m.designs))
	for seed := range m.seeds {
		for i, studies := range m.designs {
			design, start := studies[0].method.name, time.Now()
			for k := range studies {
				if studies[k].seed, studies[k].early = seed, ""; design == own && seed < m.earlySeeds {
					studies[k].early = early
				}
			}
			records, err := m.finished.runAll(ctx, studies, m.jobs)
			if parts[i].Answers = append(parts[i].Answers, answersOf(records)...); err == nil && m.dir != "" {
				err = save(partPath(m.dir, m.set, design), parts[i])
			}
			if err != nil {
				return nil, err
			}
			log.Printf("seed %d of %d, %s: %v", seed+1, m.seeds, design, time.Since(start).Round(time.Second))
		}
	}
	return parts, nil
}
