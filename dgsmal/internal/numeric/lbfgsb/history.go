package lbfgsb

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// pair is a past step s and the change y of the gradient over it, both zero in held variables.
type pair struct {
	s, y  []float64
	rho   float64 // 1/(s·y), or 0 if the curvature is not positive
	gamma float64 // s·y / y·y
	alpha float64 // scratch of the two-loop recursion
}

// history is the implicit inverse Hessian of the free variables.
type history struct {
	pairs []pair // a ring
	next  int    // where the next pair goes
	count int
	held  []bool
	stale bool // the pairs have changed since they were measured
}

func (h *history) reset(d, memory int, buffer []float64) {
	h.pairs = slices.Grow(h.pairs[:0], memory)[:memory]
	for k := range h.pairs {
		h.pairs[k].s = buffer[2*k*d:][:d]
		h.pairs[k].y = buffer[(2*k+1)*d:][:d]
	}
	h.held = slices.Grow(h.held[:0], d)[:d]
	clear(h.held)
	h.clear()
}

func (h *history) clear() { h.next, h.count, h.stale = 0, 0, false }

// recent returns the pair added age steps before the last.
func (h *history) recent(age int) *pair {
	k := h.next - 1 - age
	if k < 0 {
		k += len(h.pairs)
	}
	return &h.pairs[k]
}

// hold fixes or frees variable i. A fixed variable is struck from the pairs.
func (h *history) hold(i int, held bool) {
	h.held[i] = held
	if held {
		for k := range h.count {
			h.pairs[k].s[i], h.pairs[k].y[i] = 0, 0
		}
		h.stale = true
	}
}

// add records a step and returns the largest move of any variable.
func (h *history) add(from, to *point) (length float64) {
	p := &h.pairs[h.next]
	for i, held := range h.held {
		s, y := to.x[i]-from.x[i], to.grad[i]-from.grad[i]
		if held {
			y = 0
		}
		p.s[i], p.y[i] = s, y
		if a := math.Abs(s); a > length {
			length = a
		}
	}
	p.measure()
	if h.next++; h.next == len(h.pairs) {
		h.next = 0
	}
	h.count = min(h.count+1, len(h.pairs))
	return length
}

func (p *pair) measure() {
	var ss, sy, yy float64
	for i, s := range p.s {
		y := p.y[i]
		ss, sy, yy = ss+s*s, sy+s*y, yy+y*y
	}
	p.rho, p.gamma = 1/sy, sy/yy
	if !(sy > smallest && yy > smallest && sy*p.gamma > 1e-20*ss) {
		p.rho = 0
	}
}

// apply multiplies v by the inverse Hessian, or reports false if no curvature is known.
func (h *history) apply(v []float64) bool {
	gamma := 0.0
	for age := range h.count {
		p := h.recent(age)
		if h.stale {
			p.measure()
		}
		if p.rho == 0 {
			continue
		}
		if gamma == 0 {
			gamma = p.gamma
		}
		p.alpha = p.rho * dot(p.s, v)
		axpy(v, -p.alpha, p.y)
	}
	h.stale = false
	if gamma == 0 {
		return false
	}
	scale(v, gamma)
	for age := h.count - 1; age >= 0; age-- {
		if p := h.recent(age); p.rho != 0 {
			axpy(v, p.alpha-p.rho*dot(p.y, v), p.s)
		}
	}
	return true
}

// short is the length under which an inlined loop beats a call to vector code.
const short = 16

func dot(x, y []float64) (sum float64) {
	if len(x) >= short {
		return vec.Dot(x, y)
	}
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

func axpy(dst []float64, a float64, x []float64) {
	if len(x) >= short {
		vec.Axpy(dst, a, x)
		return
	}
	for i, v := range x {
		dst[i] += a * v
	}
}

func scale(x []float64, a float64) {
	for i := range x {
		x[i] *= a
	}
}
