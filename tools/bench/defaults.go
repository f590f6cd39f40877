package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/tools/internal/python"
	"example.com/gsa/tools/internal/trials"
)

var usual = workload{runs: 50, inputs: 10, acting: 10}

// defaults times the command with the default model, beside the release's and the two peers of tools/accuracy.
func (b bench) defaults(ctx context.Context, progress io.Writer, withPeers bool) error {
	d, err := newDesk(ctx)
	defer os.RemoveAll(d.dir)
	if err != nil {
		return err
	}
	var peers *python.Process
	if withPeers {
		if peers, err = trials.PeersScript.Start(ctx, progress); err != nil {
			return err
		}
		defer peers.Stop()
		fmt.Fprintf(b.out, "Peers: %s.\n", peers.Versions)
	}
	if err := b.analyses(ctx, d, peers); err != nil {
		return err
	}
	if err := b.studies(ctx, d); err != nil {
		return err
	}
	if err := b.asks(ctx, d); err != nil {
		return err
	}
	if err := b.largerWork(ctx, d); err != nil {
		return err
	}
	return b.caps(ctx, d)
}

func (b bench) analyses(ctx context.Context, d desk, peers *python.Process) error {
	names := []string{"dgsmal", "with the HTML report", "release " + release, "kriging", "polynomial chaos"}
	sides := make([]tally, len(names))
	for seed := range b.seeds {
		inputs, x, y, err := d.write(usual, seed)
		if err != nil {
			return err
		}
		for k, call := range [][]string{{today}, {today, "--html", "report.html"}, {released}} {
			c, miss, err := d.analyze(ctx, call[0], usual, call[1:]...)
			if err != nil {
				return err
			}
			sides[k].add(c.seconds, miss)
		}
		if peers == nil {
			continue
		}
		var reply struct{ Kriging, Chaos, Seconds []float64 }
		if err := peers.Call(map[string]any{"inputs": inputs, "x": x, "y": y, "seed": seed}, &reply); err != nil {
			return err
		}
		for k, totals := range [][]float64{reply.Kriging, reply.Chaos} {
			sides[3+k].add(reply.Seconds[k], floats.Distance(totals, usual.totals(), 1))
		}
	}
	var t table
	t.add("side", "time", "over dgsmal's", "summed error of the total indices")
	for k, side := range sides {
		if side.count > 0 {
			t.add(names[k], duration(side.seconds), fmt.Sprintf("%.2f", side.seconds/sides[0].seconds), fmt.Sprintf("%.3f", side.values[0]))
		}
	}
	return t.print(b.out, "analyze: 50 runs of 10 inputs")
}

func (b bench) studies(ctx context.Context, d desk) error {
	var t table
	t.add("problem", "time", "peak memory", "time over the release's", "memory over the release's")
	for _, problem := range []string{"ishigami1", "gsobol10", "morris"} {
		var sides [2]tally
		for seed := range b.seeds {
			for k, command := range []string{today, released} {
				c, err := d.run(ctx, command, "run", "--problem", problem, "--budget", "35", "--seed", fmt.Sprint(seed))
				if err != nil {
					return err
				}
				sides[k].add(c.seconds, c.megabytes)
			}
		}
		ours, theirs := sides[0], sides[1]
		t.add(problem, duration(ours.seconds), fmt.Sprintf("%.0f MB", ours.values[0]),
			fmt.Sprintf("%.2f", ours.seconds/theirs.seconds), fmt.Sprintf("%.2f", ours.values[0]/theirs.values[0]))
	}
	return t.print(b.out, "run: a study of 35 runs")
}

func (b bench) asks(ctx context.Context, d desk) error {
	var sides [2]tally
	for seed := range b.seeds {
		if _, _, _, err := d.write(workload{runs: 50, inputs: 100, acting: 5}, seed); err != nil {
			return err
		}
		for k, command := range []string{today, released} {
			_, err := d.run(ctx, command, "ask", "--study", "study", "--inputs", "inputs.txt", "--init", "5", "-n", "1")
			if err == nil {
				_, err = d.run(ctx, command, "tell", "--study", "study", "runs.csv")
			}
			var c cost
			if err == nil {
				c, err = d.run(ctx, command, "ask", "--study", "study", "-n", "4")
			}
			if err == nil {
				err = os.RemoveAll(filepath.Join(d.dir, "study"))
			}
			if err != nil {
				return err
			}
			sides[k].add(c.seconds)
		}
	}
	var t table
	t.add("dgsmal", "release "+release, "ratio")
	t.add(duration(sides[0].seconds), duration(sides[1].seconds), fmt.Sprintf("%.2f", sides[0].seconds/sides[1].seconds))
	return t.print(b.out, "ask -n 4: 50 runs of 100 inputs, of which 5 act")
}

func (b bench) largerWork(ctx context.Context, d desk) error {
	var t table
	t.add("work", "time", "peak memory", "summed error", "the release's time", "its memory", "its error")
	for _, row := range []struct {
		name       string
		w          workload
		releaseToo bool
	}{
		{"50 runs, 10 inputs", usual, true},
		{"500 runs", workload{runs: 500, inputs: 10, acting: 10}, true},
		{"100 inputs", workload{runs: 50, inputs: 100, acting: 10}, true},
		{"10 outputs", workload{runs: 50, inputs: 10, acting: 10, outputs: 10}, false},
		{"100 outputs, of 20 runs and 4 inputs", workload{runs: 20, inputs: 4, acting: 4, outputs: 100}, false},
		{"a series of 365 steps", workload{runs: 50, inputs: 10, acting: 10, steps: 365}, false},
		{"of 3,650 steps", workload{runs: 50, inputs: 10, acting: 10, steps: 3650}, false},
		{"5,000 noisy runs", workload{runs: 5000, inputs: 10, acting: 10, noise: 0.3}, true},
		{"100,000 noisy runs", workload{runs: 100_000, inputs: 10, acting: 10, noise: 0.3}, false},
	} {
		if _, _, _, err := d.write(row.w, 0); err != nil {
			return err
		}
		cells := []any{row.name}
		for _, command := range []string{today, released} {
			if command == released && !row.releaseToo {
				break
			}
			c, miss, err := d.analyze(ctx, command, row.w)
			if err != nil {
				return err
			}
			if cells = append(cells, duration(c.seconds), fmt.Sprintf("%.0f MB", c.megabytes), fmt.Sprintf("%.4f", miss)); math.IsNaN(miss) {
				cells[len(cells)-1] = "–"
			}
		}
		t.add(cells...)
	}
	return t.print(b.out, "analyze at larger sizes; one data set")
}
