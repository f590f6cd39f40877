package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/metrics"
	"sync"
	"time"

	"example.com/gsa/dgsmal"
)

// size is the number of points and of inputs in a study.
type size struct{ n, d float64 }

// sizes are the usual one, then ten times that in each direction and in both.
var sizes = []size{{35, 10}, {350, 10}, {35, 100}, {350, 100}}

// growth returns the most that a n³ + b n²d, or a n² + b nd, can grow by from the usual size.
func (s size) growth() (work, memory float64) {
	n, d := s.n/sizes[0].n, s.d/sizes[0].d
	return n * n * max(n, d), n * max(n, d)
}

func (b bench) scaling(ctx context.Context) error {
	var t table
	t.add("model", "points", "inputs", "time", "growth", "n³ + n²d allows", "peak heap", "growth", "n² + nd allows")
	for _, opts := range []dgsmal.Options{{Model: "paper", Acq: "dig"}, {Model: "auto"}} {
		var first tally
		for _, s := range sizes {
			seconds, bytes, err := measureStep(ctx, opts, s)
			if err != nil {
				return err
			}
			if first.count == 0 {
				first.add(seconds, bytes)
			}
			work, memory := s.growth()
			t.add(opts.Model, s.n, s.d,
				duration(seconds), ratio(seconds, first.seconds), ratio(work, 1),
				fmt.Sprintf("%.1f MB", bytes/1e6), ratio(bytes, first.values[0]), ratio(memory, 1))
		}
	}
	return t.print(b.out, "One step (fit, DGSMs and the next point) at ten times the usual size; one data set")
}

// measureStep returns the CPU time of a step from scratch, and the peak of the heap in bytes.
func measureStep(ctx context.Context, opts dgsmal.Options, s size) (seconds, bytes float64, err error) {
	var inputs dgsmal.Inputs
	for i := range int(s.d) {
		inputs = append(inputs, dgsmal.Uniform(fmt.Sprint("x", i), 0, 1))
	}
	opts.Init, opts.Budget, opts.Workers = 5, int(s.n)+1, 1
	stop := watchHeap()
	seconds, err = timed(func() error { return step(ctx, inputs, opts, int(s.n)) })
	return seconds, stop(), err
}

// watchHeap samples the heap, garbage included, until stop is called for the peak.
func watchHeap() (stop func() float64) {
	runtime.GC()
	var peak uint64
	var watcher sync.WaitGroup
	done := make(chan struct{})
	watcher.Go(func() {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for ticks := time.Tick(5 * time.Millisecond); ; {
			metrics.Read(sample)
			peak = max(peak, sample[0].Value.Uint64())
			select {
			case <-ticks:
			case <-done:
				return
			}
		}
	})
	return func() float64 {
		close(done)
		watcher.Wait()
		return float64(peak)
	}
}

func step(ctx context.Context, inputs dgsmal.Inputs, opts dgsmal.Options, points int) error {
	learner, err := dgsmal.NewLearner(inputs, opts)
	if err != nil {
		return err
	}
	rng := rand.New(rand.NewPCG(1, 0))
	for range points {
		x, y := make([]float64, len(inputs)), 1.0
		for i := range x {
			x[i] = rng.Float64()
			y *= 1 + math.Sin(4*x[i])/float64(1+i) // every input matters, the first ones most
		}
		if err := learner.Tell(x, y); err != nil {
			return err
		}
	}
	if _, err := learner.DGSMs(ctx); err != nil {
		return err
	}
	_, err = learner.Ask(ctx, 1)
	return err
}
