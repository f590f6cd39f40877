package model

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// A Component is one number that varies with the inputs: its runs, and the fits that have been made of them.
type Component struct {
	Job // of the fit that answers
	// The number is Offset + Scale·Y. A Scale of 0 means that it never varied, and has no fit.
	Offset, Scale float64
	// All holds every run, if the Job has only some and the model learns from the others too.
	All Data
	// Exhaustive says that the inputs are all discrete, and the runs hold every combination of them.
	Exhaustive bool

	name   string
	family Family
	fits   [Thorough + 1]Fit
}

func (c *Component) scale(noise float64) {
	lowest, highest := slices.Min(c.Y), slices.Max(c.Y)
	if c.Offset = lowest; highest-lowest <= 1e-15*math.Abs(highest) { // no more than rounding
		return
	}
	c.Scale = highest - lowest
	for p, y := range c.Y {
		c.Y[p] = law.Snap((y - c.Offset) / c.Scale)
	}
	if noise > 0 { // a tiny one must not be rounded to "unknown"
		c.Noise = law.Snap(min(max(noise/c.Scale, 1e-9), 1e3))
	}
}

// Varies reports whether the runs have given two different values.
func (c *Component) Varies() bool { return c.Scale > 0 }

// EveryRun returns all the runs that the model learns from.
func (c *Component) EveryRun() Data {
	if c.All.Y != nil {
		return c.All
	}
	return c.Data
}

// Fit returns the fit of that effort, or of the Job's if that is less. It is made on first use, and kept.
func (c *Component) Fit(ctx context.Context, effort Effort) (Fit, error) {
	job := c.Job
	if job.Effort = min(effort, c.Effort); c.fits[job.Effort] == nil {
		fit, err := c.make(ctx, job)
		if err != nil {
			return nil, fmt.Errorf("fitting %q: %w", c.name, err)
		}
		c.fits[job.Effort] = fit
	}
	return c.fits[job.Effort], nil
}

func (c *Component) make(ctx context.Context, job Job) (Fit, error) {
	if job.Effort < c.Effort || c.All.Y == nil {
		return c.family.Fit(ctx, job)
	}
	sampling := 10_000 / float64(10_000+len(c.All.Y)) // about its share of the time
	fit, err := c.family.Fit(progress.Part(ctx, 0, sampling), job)
	if err != nil {
		return nil, err
	}
	return c.family.(Refiner).Refine(progress.Part(ctx, sampling, 1), fit, job, c.All)
}

// Sketch returns a quick fit of other runs.
func (c *Component) Sketch(ctx context.Context, x [][]float64, y []float64) (Fit, error) {
	job := c.Job
	job.X, job.Y, job.Effort = x, y, Sketch
	return c.family.Fit(ctx, job)
}

// Restore takes the fit that answers from its JSON. The family must be a [Restorer].
func (c *Component) Restore(stored []byte) (err error) {
	c.fits[c.Effort], err = c.family.(Restorer).Restore(stored, c.Data)
	return err
}
