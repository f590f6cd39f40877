package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/python"
)

//go:embed package.py
var packageScript string

// packageCap is how many times the library's CPU time a study may take from Python.
const packageCap = 1.3

// product costs nothing, so that all of a study's time is ours. The conversion forbids a fused multiply-add.
func product(x []float64) float64 {
	y := 1.0
	for i, v := range x {
		y *= 1 + float64(v*(1-v)*v)/float64(1+i)
	}
	return y
}

// pythonPackage times the same studies in the Go library, which keeps no journal, and in the checkout's Python package.
func (b bench) pythonPackage(ctx context.Context, progress io.Writer) error {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	interpreter, err := python.Environment{Dir: filepath.Join(dir, "venv"), Requirements: []byte("./tools/python\n"), Minor: 10}.Program(ctx, "python", progress)
	if err != nil {
		return fmt.Errorf("%w; start in the root of the checkout", err)
	}
	if err := exec.CommandContext(ctx, interpreter, "-c", "import dgsmal, numpy").Run(); err != nil { // compiles them, as pip usually does
		return err
	}
	var t table
	var slowest float64
	t.add("inputs", "runs", "Go", "Python", "ratio", "with Python's start", "ratio of wall times")
	for _, size := range [][2]int{{3, 35}, {10, 35}, {10, 80}} {
		var library, call, process tally
		inputs := make(dgsmal.Inputs, size[0])
		for i := range inputs {
			inputs[i] = dgsmal.Uniform(fmt.Sprint("x", i), 0, 1)
		}
		for seed := range b.seeds {
			began, clock := cpuSeconds(), time.Now()
			want, err := dgsmal.Run(ctx, inputs, product, dgsmal.Options{Budget: size[1], Seed: uint64(seed)})
			if err != nil {
				return err
			}
			library.add(cpuSeconds()-began, time.Since(clock).Seconds())

			cmd := exec.CommandContext(ctx, interpreter, "-I", "-c", packageScript, fmt.Sprint(size[0]), fmt.Sprint(size[1]), fmt.Sprint(seed), filepath.Join(dir, fmt.Sprint(size, seed)))
			cmd.Env, cmd.Stderr = append(os.Environ(), "GOMAXPROCS=1", "OPENBLAS_NUM_THREADS=1"), progress
			var got struct {
				CPU, Wall float64
				Result    dgsmal.Result
			}
			printed, err := cmd.Output()
			if err == nil {
				err = json.Unmarshal(printed, &got)
			}
			if err != nil {
				return err
			}
			if got.Result.String() != want.String() {
				return fmt.Errorf("the two sides did not do the same work:\n%v\n%v", want, got.Result)
			}
			call.add(got.CPU, got.Wall)
			process.add((cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
		}
		slowest = max(slowest, call.seconds/library.seconds)
		t.add(size[0], size[1], duration(library.seconds), duration(call.seconds), fmt.Sprintf("%.2f", call.seconds/library.seconds),
			fmt.Sprintf("%.2f", process.seconds/library.seconds), fmt.Sprintf("%.2f", call.values[0]/library.values[0]))
	}
	if err := t.print(b.out, "a study of a function that costs nothing, from Go and from Python"); err != nil || slowest <= packageCap {
		return err
	}
	return fmt.Errorf("a study from Python took %.2f times the library's time, above its cap of %g", slowest, packageCap)
}
