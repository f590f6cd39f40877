package ensemble

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/vec"
)

// smoothChain returns one whose GP follows only the trends of f, factored with no ridge.
func smoothChain(n, d int, f func(u []float64) float64, rng *rand.Rand) *chain {
	data := Data{X: randomPoints(n, d, rng), Marginals: unitMarginals(d)}
	for _, u := range data.X {
		data.Y = append(data.Y, f(u))
	}
	h := drawHyper(&data, rng)
	for i := range h.inputs {
		h.inputs[i] = inputHyper{terms: 1, logLength: 2}
	}
	h.output, h.noisy, h.logNoise, h.ridges = outputHyper{}, true, -2.5, nil
	c := startChain(&data, h, rng)
	c.factorizeBefore(0)
	return c
}

func TestTheBestCutIsThatOfTryingEach(t *testing.T) {
	rng, shapes := rand.New(rand.NewPCG(11, 11)), map[profile]bool{}
	for range 50 {
		c := smoothChain(20, 3, func([]float64) float64 { return rng.Float64() }, rng)
		s := make([]float64, c.rows)
		for p := range s {
			s[p] = float64(rng.IntN(15)) // some tie, and no edge can part those
		}
		sorted, want := slices.Sorted(slices.Values(s)), cut{}
		for k := len(s) / 2; k < len(s); k++ {
			for _, shape := range []profile{step, hinge} {
				h := make([]float64, len(s))
				for p := range h {
					if h[p] = max(s[p]-(sorted[k-1]+sorted[k])/2, 0); shape == step {
						h[p] = math.Ceil(h[p] / 100)
					}
				}
				vec.SolveLowerVec(c.chol, h)
				if share := math.Pow(floats.Dot(h, c.whitened), 2) / (floats.Dot(h, h) * floats.Dot(c.whitened, c.whitened)); share > want.explained && sorted[k-1] < sorted[k] {
					want = cut{inner: slices.Index(s, sorted[k]), explained: share}
				}
			}
		}
		got := c.residuals().bestCut(s)
		if shapes[got.shape] = true; math.Abs(got.explained-want.explained) > 1e-8 || s[got.inner] != s[want.inner] {
			t.Fatalf("the cut at %g explains %g, want one at %g with %g", s[got.inner], got.explained, s[want.inner], want.explained)
		}
	}
	if len(shapes) != 2 {
		t.Errorf("only %v were best", shapes)
	}
}

func TestASurveyEnclosesTheRunsThatJump(t *testing.T) {
	for name, inside := range map[string]func(u []float64) bool{
		"a plane":   func(u []float64) bool { return u[2]-u[5] > 0.5 },
		"a corner":  func(u []float64) bool { return u[2] < 0.35 && u[5] > 0.65 },
		"a band":    func(u []float64) bool { return math.Abs(u[2]+u[5]-1.1) < 0.08 },
		"an island": func(u []float64) bool { return math.Hypot(u[2]-0.4, u[5]-0.55) < 0.2 },
	} {
		const tables, surveys = 10, 30 // as many as a fit makes
		rng, enclosed := rand.New(rand.NewPCG(12, 12)), 0
		for range tables {
			c := smoothChain(50, 10, func(u []float64) float64 { return 0.2*u[0] + map[bool]float64{true: 0.8}[inside(u)] }, rng)
			for range surveys {
				r, _ := c.survey()
				s, wrong := make([]float64, c.rows), 0
				r.distances(s, c.v)
				for p, distance := range s {
					if (distance > 0) != inside(c.data.X[c.order[p]]) {
						wrong++
					}
				}
				if wrong <= 1 && r.armOf(2) >= 0 && r.armOf(5) >= 0 {
					enclosed++
					break
				}
			}
		}
		if enclosed <= tables/2 {
			t.Errorf("%s was found in %d of %d tables", name, enclosed, tables)
		}
	}
}
