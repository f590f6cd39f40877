package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal"
)

// The limits for a table with correlations. A command is stopped at the last.
const (
	mostRatio     = 6 // to the time of the same table without them
	mostMegabytes = 1000
	mostSeconds   = 300 // of CPU time, so that a busy machine stops nothing
)

// A pattern gives the correlation of inputs i < j.
type pattern struct {
	name        string
	correlation func(i, j int) float64
}

var patterns = []pattern{
	{"a chain", func(i, j int) float64 { return map[bool]float64{true: 0.4}[j == i+1] }},
	{"blocks of 10", func(i, j int) float64 { return map[bool]float64{true: 0.6}[i/10 == j/10] }},
	{"dense", func(i, j int) float64 { return 0.3 + 0.4*math.Pow(0.9, float64(j-i)) }},
}

// correlated times analyze on the same table with and without its correlations, and fails if a limit is passed.
func (b bench) correlated(ctx context.Context, d desk, sizes ...int) error {
	var t table
	var missed error
	t.add("inputs", "correlations", "output", "without", "with", "ratio", "peak memory")
	for _, inputs := range sizes {
		for _, p := range patterns {
			if inputs == dgsmal.MaxInputs && p.name != "dense" { // it costs most, and each takes minutes
				continue
			}
			if err := d.writeCorrelated(inputs, p); err != nil {
				return err
			}
			for _, output := range []string{"few", "all"} {
				without, with, err := d.analyzeBothWays(ctx, output)
				if err != nil {
					missed = errors.Join(missed, fmt.Errorf("%d inputs, %s, %s: %w", inputs, p.name, output, err))
					continue
				}
				t.add(inputs, p.name, output, duration(without.seconds), duration(with.seconds), ratio(with.seconds, without.seconds), fmt.Sprintf("%.0f MB", with.megabytes))
				if with.seconds > mostRatio*without.seconds || with.megabytes > mostMegabytes {
					missed = errors.Join(missed, fmt.Errorf("%d inputs, %s, %s: over %d times as long, or over %d MB", inputs, p.name, output, mostRatio, mostMegabytes))
				}
			}
		}
	}
	return errors.Join(t.print(b.out, "analyze: 50 runs of correlated inputs, of which a few or all act; one data set"), missed)
}

func (d desk) analyzeBothWays(ctx context.Context, output string) (without, with cost, err error) {
	work := capped{args: []string{"analyze", "--inputs", "inputs.txt", "--output", output, "--json", "runs.csv"}, lines: anyLines, seconds: mostSeconds / 2}
	if without, err = work.run(ctx, d); err == nil {
		work.args = append(work.args, "--correlation", "matrix.csv")
		with, err = work.run(ctx, d)
	}
	return without, with, err
}

// writeCorrelated puts uniform inputs, their matrix and 50 runs that follow it on the desk.
// The output "few" is the usual product of five inputs, and "all" is the sum of them all.
func (d desk) writeCorrelated(inputs int, p pattern) error {
	var declared, matrix, runs strings.Builder
	names, correlation := make([]string, inputs), mat.NewSymDense(inputs, nil)
	for j := range inputs {
		names[j] = fmt.Sprint("x", j)
		fmt.Fprintln(&declared, names[j], 0, 1)
		correlation.SetSym(j, j, 1)
		for i := range j {
			correlation.SetSym(i, j, p.correlation(i, j))
		}
	}
	line := func(numbers []float64) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", ",")
	}
	fmt.Fprintln(&matrix, strings.Join(names, ","))
	for i := range inputs {
		fmt.Fprintln(&matrix, line(mat.Row(nil, i, correlation)))
	}
	scores, ok := distmv.NewNormal(make([]float64, inputs), correlation, rand.NewPCG(0, 7))
	if !ok {
		return fmt.Errorf("the matrix of %s is not positive definite", p.name)
	}
	fmt.Fprintln(&runs, strings.Join(names, ",")+",few,all")
	for range 50 {
		x := scores.Rand(nil)
		for i, z := range x {
			x[i] = distuv.UnitNormal.CDF(z)
		}
		fmt.Fprintln(&runs, line(append(x, workload{acting: 5}.value(x, 0), floats.Sum(x))))
	}
	save := func(name, text string) error { return os.WriteFile(filepath.Join(d.dir, name), []byte(text), 0o666) }
	return errors.Join(save("inputs.txt", declared.String()), save("matrix.csv", matrix.String()), save("runs.csv", runs.String()))
}
