package challenge

import (
	"math/rand/v2"
	"testing"
)

// patterns counts the corners of some inputs that the points reach.
func patterns(points [][]float64, inputs ...int) int {
	seen := map[int]bool{}
	for _, u := range points {
		pattern := 0
		for _, j := range inputs {
			if pattern *= 2; u[j] > 0.5 {
				pattern++
			}
		}
		seen[pattern] = true
	}
	return len(seen)
}

func TestAnyThreeInputsMeetInEveryCorner(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for d := 3; d <= 11; d++ {
		points := Corners(d, rng)
		for a := range d {
			for b := range a {
				for c := range b {
					if got := patterns(points, a, b, c); got != 8 {
						t.Fatalf("of %d inputs, %d, %d and %d meet in %d corners", d, a, b, c, got)
					}
				}
			}
		}
	}
}

func TestManyInputsMeetInPairs(t *testing.T) {
	points := Corners(40, rand.New(rand.NewPCG(2, 2)))
	for a := range 40 {
		least := 1.0
		for _, u := range points {
			if least = min(least, u[a]); u[a] < 0.01 || u[a] > 0.99 || u[a] > 0.21 && u[a] < 0.79 {
				t.Fatalf("%g is on a bound, or not near one", u[a])
			}
		}
		if least > 0.03 {
			t.Errorf("input %d goes no lower than %g", a, least)
		}
		for b := range a {
			if got := patterns(points, a, b); got != 4 {
				t.Errorf("inputs %d and %d meet in %d corners", a, b, got)
			}
		}
	}
}
