// Package lbfgsb minimises a smooth function in a box by projected limited-memory BFGS.
//
// A variable that the gradient presses against a bound is held there; the others take a
// quasi-Newton step, searched along its projection onto the box (Bertsekas, 1982; Nocedal and
// Wright, Numerical Optimization, chapters 3 and 7). Multiplying the objective by a positive
// constant does not change the search, and a point whose value or gradient is not finite is
// treated as a wall to back away from.
package lbfgsb

import (
	"cmp"
	"math"
)

// Objective returns the value at x and stores the gradient in grad. It must not change x.
type Objective = func(grad, x []float64) float64

// Settings bound the work of one minimisation. The zero value is a sound default.
type Settings struct {
	// MaxIterations limits the steps taken; zero means 200.
	MaxIterations int
	// MaxEvaluations limits the calls of the objective; zero means 10 × MaxIterations + 50.
	MaxEvaluations int
	// Memory is the number of past steps that shape the next; zero means 8.
	Memory int
	// ValueTolerance ends the search when a step gains less than this share of the value;
	// zero means 2e-9.
	ValueTolerance float64
	// GradientTolerance ends the search when no free variable has a steeper slope. It is
	// absolute, so leave it at zero unless the objective's scale is known.
	GradientTolerance float64
	// FirstStep is how far the first trial moves the steepest variable; zero means 0.1.
	FirstStep float64
}

func (s Settings) withDefaults() Settings {
	s.MaxIterations = cmp.Or(s.MaxIterations, 200)
	s.MaxEvaluations = cmp.Or(s.MaxEvaluations, 10*s.MaxIterations+50)
	s.Memory = cmp.Or(s.Memory, 8)
	s.ValueTolerance = cmp.Or(s.ValueTolerance, 2e-9)
	s.FirstStep = cmp.Or(s.FirstStep, 0.1)
	return s
}

// Result describes a finished minimisation.
type Result struct {
	// Value is the objective at the returned point, or +Inf if the value or the gradient
	// at the start was not finite.
	Value                   float64
	Iterations, Evaluations int
	// Converged is true if the search ended because it could gain no more, not at a limit.
	Converged bool
}

// point is a position with the objective's value and gradient there.
type point struct {
	x, grad []float64
	value   float64
}

// Workspace holds the memory of a minimisation. The zero value is ready; once it has met the
// largest problem, it allocates no more. It serves one goroutine at a time.
type Workspace struct {
	current, best, trial point
	direction            []float64
	history              history
	buffer               []float64
	evaluationsLeft      int
}

// problem is what the caller asked for.
type problem struct {
	f            Objective
	lower, upper []float64
}

// Minimize searches from x for a local minimum of f with lower ≤ x ≤ upper, and leaves it in x.
// Bounds may be infinite or equal, and a start outside the box is moved onto it. The objective
// is only called inside the box, and its last call need not be at the returned point.
func (w *Workspace) Minimize(f Objective, x, lower, upper []float64, settings Settings) Result {
	if len(lower) != len(x) || len(upper) != len(x) {
		panic("lbfgsb: bounds and start differ in length")
	}
	settings = settings.withDefaults()
	p := problem{f, lower, upper}
	w.reset(len(x), settings)
	for i, v := range x {
		w.current.x[i] = clamp(v, lower[i], upper[i])
	}
	var result Result
	if w.evaluate(f, &w.current) {
		result.Iterations, result.Converged = w.descend(&p, &settings)
	}
	copy(x, w.current.x)
	result.Value = w.current.value
	result.Evaluations = settings.MaxEvaluations - w.evaluationsLeft
	return result
}

// descend steps from the current point until it converges or meets a limit.
func (w *Workspace) descend(p *problem, s *Settings) (iterations int, converged bool) {
	start, reach := w.current.value, s.FirstStep
	for iterations < s.MaxIterations && w.evaluationsLeft > 0 {
		steepest := w.steepestDescent(p)
		if steepest <= s.GradientTolerance || steepest < smallest {
			return iterations, true
		}
		curved := w.history.apply(w.direction)
		if !curved {
			scale(w.direction, reach/steepest)
		}
		// The second term stands in for the value where the minimum is zero.
		negligible := s.ValueTolerance * (math.Abs(w.current.value) + s.ValueTolerance*(start-w.current.value))
		moved, clipped := w.search(p, negligible)
		gain := 0.0
		if moved {
			iterations++
			gain = w.current.value - w.best.value
			reach = w.history.add(&w.current, &w.best)
			w.current, w.best = w.best, w.current
		}
		switch {
		case gain > negligible:
		case curved && (!moved || clipped):
			// The bounds or stale curvature spoiled the step: let the plain gradient decide.
			w.history.clear()
			reach = max(reach, 1e-3*s.FirstStep)
		default:
			return iterations, moved || w.evaluationsLeft > 0
		}
	}
	return iterations, false
}

// smallest is the least slope whose reciprocal is safe to use.
const smallest = 1e-290

// steepestDescent sets the direction to minus the gradient of the free variables, holds the
// others, and returns the largest slope.
func (w *Workspace) steepestDescent(p *problem) (steepest float64) {
	for i, g := range w.current.grad {
		x := w.current.x[i]
		held := (x <= p.lower[i] && g >= 0) || (x >= p.upper[i] && g <= 0)
		if held != w.history.held[i] {
			w.history.hold(i, held)
		}
		if held {
			g = 0
		}
		w.direction[i] = -g
		if a := math.Abs(g); a > steepest {
			steepest = a
		}
	}
	return steepest
}

// evaluate fills in the value and gradient at a point and reports whether they are finite.
func (w *Workspace) evaluate(f Objective, at *point) bool {
	w.evaluationsLeft--
	at.value = f(at.grad, at.x)
	poison := 0 * at.value
	for _, g := range at.grad {
		poison += 0 * g
	}
	if poison != 0 {
		at.value = math.Inf(1)
	}
	return poison == 0
}

func (w *Workspace) reset(d int, s Settings) {
	if size := (7 + 2*s.Memory) * d; cap(w.buffer) < size {
		w.buffer = make([]float64, size)
	}
	rest := w.buffer
	take := func() (v []float64) {
		v, rest = rest[:d:d], rest[d:]
		return v
	}
	for _, p := range [...]*point{&w.current, &w.best, &w.trial} {
		p.x, p.grad = take(), take()
	}
	w.direction = take()
	w.history.reset(d, s.Memory, rest)
	w.evaluationsLeft = s.MaxEvaluations
}

// clamp avoids the built-in min and max, whose care for NaN makes them slow.
func clamp(x, lower, upper float64) float64 {
	if x < lower {
		return lower
	}
	if x > upper {
		return upper
	}
	return x
}
