package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
)

// A capped is a command that must keep within some CPU time and memory.
type capped struct {
	name               string
	prepare            func(context.Context, desk) error
	args               []string
	lines              int    // that it must print
	refusal            string // or what it must refuse with
	seconds, megabytes float64
}

const anyLines = -1

var cappedWork = []capped{
	{
		name: "predict: 1,000 points of a series of 100,000 steps", args: []string{"predict", "--study", "long", "runs.csv"},
		lines: 1001, seconds: 120, megabytes: 600,
		prepare: func(ctx context.Context, d desk) error {
			w := workload{runs: 20, inputs: 3, acting: 3, steps: 100_000}
			_, _, _, err := d.write(w, 0)
			if err == nil {
				_, _, err = d.analyze(ctx, today, w, "--study", "long")
			}
			if err == nil {
				_, _, _, err = d.write(workload{runs: 1000, inputs: 3, acting: 3}, 1)
			}
			return err
		},
	},
	{
		name: "tell: 3 runs of 1,000,001 steps", args: []string{"tell", "--study", "longer", "--inputs", "inputs.txt", "--series", "y_*", "runs.csv"},
		refusal: "1000001 steps", seconds: 10, megabytes: 1000,
		prepare: func(_ context.Context, d desk) error {
			_, _, _, err := d.write(workload{runs: 3, inputs: 3, acting: 3, steps: dgsmal.MaxSteps + 1}, 0)
			return err
		},
	},
}

// caps runs the work that once grew faster than its job. It is an error if any passes its caps.
func (b bench) caps(ctx context.Context, d desk) (faults error) {
	var t table
	t.add("work", "time", "its cap", "peak memory", "its cap")
	for _, work := range cappedWork {
		if err := work.prepare(ctx, d); err != nil {
			return err
		}
		c, err := work.run(ctx, d)
		if err == nil && (c.seconds > work.seconds || c.megabytes > work.megabytes) {
			err = errors.New("it has passed a cap")
		}
		if err != nil {
			faults = errors.Join(faults, fmt.Errorf("%s: %w", work.name, err))
		}
		t.add(work.name, duration(c.seconds), duration(work.seconds), fmt.Sprintf("%.0f MB", c.megabytes), fmt.Sprintf("%.0f MB", work.megabytes))
	}
	return errors.Join(t.print(b.out, "work under caps"), faults)
}

// run has the system end a command that runs away, at twice its time or 3 GB of addresses.
func (work capped) run(ctx context.Context, d desk) (cost, error) {
	var complaints strings.Builder
	var lines lineCounter
	limits := fmt.Sprintf(`ulimit -t %.0f; ulimit -v 3000000; exec "$0" "$@"`, 2*work.seconds)
	cmd := exec.CommandContext(ctx, "sh", slices.Concat([]string{"-c", limits, filepath.Join(d.dir, today)}, work.args)...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = d.dir, append(os.Environ(), "GOMAXPROCS=1"), &lines, &complaints
	err := cmd.Run()
	state := cmd.ProcessState
	if state == nil {
		return cost{}, err
	}
	c := cost{seconds: (state.UserTime() + state.SystemTime()).Seconds(), megabytes: peakMegabytes(state)}
	if (err != nil) != (work.refusal != "") || int(lines) != work.lines && work.lines != anyLines || !strings.Contains(complaints.String(), work.refusal) {
		return c, fmt.Errorf("%v after %d lines: %.500s", state, lines, complaints.String())
	}
	return c, nil
}

type lineCounter int

func (n *lineCounter) Write(data []byte) (int, error) {
	*n += lineCounter(bytes.Count(data, []byte("\n")))
	return len(data), nil
}
