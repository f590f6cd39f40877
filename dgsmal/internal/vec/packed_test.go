package vec

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPackedRoutinesOfEverySize(t *testing.T) {
	eachPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := range 40 {
			triangle := func() fenced { return newFenced(rng, 1, PackedLen(n), rng.IntN(4)) }
			x, distances, sum := newFenced(rng, 1, n, n%4).Row(0), triangle(), newFenced(rng, n, n, n%4)
			base, scales, parts := triangle().Row(0), [3]float64{2, -3, 0.5}, [3][]float64{triangle().Row(0), triangle().Row(0), triangle().Row(0)}
			PairDistances(distances.Row(0), x)
			UnpackSum(sum.Matrix, base, &scales, &parts)
			distances.checkFence(t)
			sum.checkFence(t)
			for i := range n {
				for j := range i + 1 {
					k := PackedLen(i) + j
					if got := distances.Row(0)[k]; got != math.Abs(x[i]-x[j]) {
						t.Fatalf("order %d: the distance of %d and %d is %v, want %v", n, i, j, got, math.Abs(x[i]-x[j]))
					}
					if got, want := sum.Row(i)[j], base[k]+2*parts[0][k]-3*parts[1][k]+0.5*parts[2][k]; !near(got, want, 1e-14) {
						t.Fatalf("order %d: the sum at %d, %d is %v, want %v", n, i, j, got, want)
					}
				}
			}
		}
	})
}
