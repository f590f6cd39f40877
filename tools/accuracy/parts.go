package main

import (
	"context"
	"errors"
	"log"
	"os"
	"path/filepath"
	"time"

	"example.com/gsa/figures/data/checkout"
	"example.com/gsa/tools/internal/trials"
)

// A part is the answers of one design on one set. Each has a file, so that it can be measured alone.
type part struct {
	Command string  `json:"command"`
	Commit  string  `json:"commit"`
	Go      string  `json:"go"`
	Program string  `json:"program"` // as in cache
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
	list              []trials.Trial
	designs           []string
	seeds, earlySeeds int
	jobs              int
	dir               string // where the parts are stored, if they are
	finished          cache
}

// run goes seed by seed and stores the parts after each, so that they can be used wherever it is stopped.
func (m measurement) run(ctx context.Context) ([]part, error) {
	if err := m.resume(); err != nil {
		return nil, err
	}
	parts := make([]part, len(m.designs))
	for i := range parts {
		parts[i] = part{Command: command(), Commit: checkout.Commit(ctx), Go: platform(), Program: m.finished.program}
	}
	for seed := range m.seeds {
		for i, design := range m.designs {
			var studies []study
			for _, t := range m.list {
				studies = append(studies, study{trial: t, truth: t.Truth(), design: design, seed: seed, stops: design == own && seed < m.earlySeeds})
			}
			start := time.Now()
			more, err := runAll(ctx, studies, m.jobs, m.finished)
			if parts[i].Answers = append(parts[i].Answers, more...); err == nil && m.dir != "" {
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

// resume gives the cache the stored answers that this very program made, in case it has lost them.
func (m measurement) resume() error {
	if m.dir == "" {
		return nil
	}
	parts, err := readParts(m.dir, m.set, designs)
	for _, p := range parts {
		if p.Program != m.finished.program {
			continue
		}
		for _, a := range p.Answers {
			if a.Design == early {
				continue
			}
			same := p.Answers.where(func(b answer) bool { return b.Trial == a.Trial && b.Seed == a.Seed })
			s := study{trial: trials.Trial{Name: a.Trial}, design: a.Design, seed: a.Seed, stops: len(same.of(early)) > 0}
			err = errors.Join(err, m.finished.store(s, same))
		}
	}
	return err
}
