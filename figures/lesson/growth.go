package lesson

import (
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/figures"
)

// A Job is a computation to be timed.
type Job struct {
	Name string // that of an acquisition gives its line that acquisition's style
	// Prepare does what is not timed, for n points of d inputs, and returns the rest.
	Prepare func(n, d int) func()
}

// A Sweep is one job's times as one of its sizes grows.
type Sweep struct {
	Job            string
	Sizes, Seconds []float64
}

// Exponent returns the p for which size^p best fits the last three times, where fixed costs count least.
func (s Sweep) Exponent() float64 {
	var x, y []float64
	for i := max(len(s.Sizes)-3, 0); i < len(s.Sizes); i++ {
		x, y = append(x, math.Log(s.Sizes[i])), append(y, math.Log(s.Seconds[i]))
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	return slope
}

// Growth holds a sweep of each job over the points, and one over the inputs.
type Growth struct{ Points, Inputs []Sweep }

// Time runs each job on 16 to 256 points of 8 inputs, and on 64 points of 2 to 32 inputs.
func Time(jobs ...Job) (g Growth) {
	for _, job := range jobs {
		points, inputs := Sweep{Job: job.Name}, Sweep{Job: job.Name}
		for n := 16; n <= 256; n *= 2 {
			points.Sizes, points.Seconds = append(points.Sizes, float64(n)), append(points.Seconds, fastest(job.Prepare(n, 8)))
		}
		for d := 2; d <= 32; d *= 2 {
			inputs.Sizes, inputs.Seconds = append(inputs.Sizes, float64(d)), append(inputs.Seconds, fastest(job.Prepare(64, d)))
		}
		g.Points, g.Inputs = append(g.Points, points), append(g.Inputs, inputs)
	}
	return g
}

// fastest returns the seconds that a call takes, as the least of several trials: other
// work on the machine can only add to it. A trial is long enough for a coarse clock.
func fastest(call func()) float64 {
	const trials, shortest = 15, 500 * time.Microsecond
	best := math.Inf(1)
	for range trials {
		began, calls := time.Now(), 0
		for batch := 1; calls == 0 || time.Since(began) < shortest; batch *= 2 {
			for range batch {
				call()
			}
			calls += batch
		}
		best = min(best, time.Since(began).Seconds()/float64(calls))
	}
	return best
}

// Figure draws the times on logarithmic axes, where a power of the size is a straight line.
func (g Growth) Figure() figures.Figure {
	panel := func(title, label string, sweeps []Sweep) figures.Panel {
		p := figures.Panel{Title: title, XLabel: label, YLabel: "seconds", LogX: true, LogY: true}
		for _, s := range sweeps {
			p.Series = append(p.Series, figures.Series{Name: s.Job, X: s.Sizes, Y: s.Seconds, Style: styleOf(s.Job)})
		}
		return p
	}
	return figures.Figure{Name: "growth", Width: 680, PanelHeight: 240, Panels: []figures.Panel{
		panel("With 8 inputs", "points, n", g.Points), panel("With 64 points", "inputs, d", g.Inputs),
	}}
}
