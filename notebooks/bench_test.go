//go:build unix

package notebooks_test

import (
	"math"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
)

// BenchmarkLaterCell sets a prediction that has to fit beside one that finds the fit cached.
// Each starts from the files, as a cell does. They take turns, so that both meet the same load.
func BenchmarkLaterCell(b *testing.B) {
	b.Run("study", func(b *testing.B) {
		dir := b.TempDir()
		inputs := dgsmal.Inputs{dgsmal.Uniform("a", -3, 3), dgsmal.Uniform("b", -3, 3), dgsmal.Uniform("c", -3, 3)}
		ishigami := func(x []float64) float64 {
			return math.Sin(x[0])*(1+0.1*math.Pow(x[2], 4)) + 7*math.Pow(math.Sin(x[1]), 2)
		}
		if _, err := study.RunFunc(b.Context(), dir, inputs, ishigami, dgsmal.Options{}); err != nil {
			b.Fatal(err)
		}
		firstAndLater(b, filepath.Join(dir, "fit.cache"), func() (*dgsmal.Model, error) { return study.ReadModel(b.Context(), dir) })
	})
	b.Run("table", func(b *testing.B) {
		cache := filepath.Join(b.TempDir(), "fit.cache")
		firstAndLater(b, cache, func() (*dgsmal.Model, error) {
			runs, err := table.ReadRuns("heatsink_runs.csv", table.Options{})
			if err != nil {
				return nil, err
			}
			return runs.Model(b.Context(), dgsmal.Options{Cache: cache})
		})
	})
}

func firstAndLater(b *testing.B, cache string, load func() (*dgsmal.Model, error)) {
	predict := func() time.Duration {
		start := cpuTime(b)
		model, err := load()
		if err != nil {
			b.Fatal(err)
		}
		x, err := model.Point(nil)
		if err == nil {
			_, err = model.Predict(b.Context(), x)
		}
		if err != nil {
			b.Fatal(err)
		}
		return cpuTime(b) - start
	}
	predict()
	var first, later time.Duration
	for b.Loop() {
		if err := os.Remove(cache); err != nil {
			b.Fatal(err)
		}
		first += predict()
		later += predict()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(first.Seconds()/float64(b.N), "first-cpu-s")
	b.ReportMetric(later.Seconds()/float64(b.N), "later-cpu-s")
	b.ReportMetric(later.Seconds()/first.Seconds(), "later/first")
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
