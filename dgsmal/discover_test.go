package dgsmal_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/gsa/dgsmal"
)

// A material that gives way only when it is hot and loaded must be tried so, whichever material it is.
func TestLevelsAreTriedAtTheEndsOfAnyTwoInputs(t *testing.T) {
	statistical(t)
	const others, levels, seeds = 5, 4, 3
	inputs := append(cube(others), dgsmal.Choice("wood", "ash", "elm", "fir", "oak"))
	places, missed := 0, 0
	for seed := range uint64(seeds) {
		var runs [][]float64
		must(dgsmal.Run(t.Context(), inputs, func(x []float64) float64 {
			runs = append(runs, slices.Clone(x))
			return x[0] + x[1]
		}, dgsmal.Options{Budget: 35, Workers: 1, Seed: seed}))(t)
		at := func(x float64, end int) bool { return []bool{x < 0.35, x > 0.65}[end] }
		for j := range others {
			for i := range j {
				for place := range 4 * levels {
					places++
					if !slices.ContainsFunc(runs, func(x []float64) bool {
						return int(x[others]) == place/4 && at(x[i], place%2) && at(x[j], place/2%2)
					}) {
						missed++
					}
				}
			}
		}
	}
	// Each place holds 3% of the space, so 35 random runs would miss a third of them.
	if missed > places/6 {
		t.Errorf("%d of %d places were never tried", missed, places)
	}
}

// A study whose runs keep to one side, such as one that was begun by hand, looks at the other next.
func TestRunsGoWhereOldRunsHaveNotBeen(t *testing.T) {
	statistical(t)
	l := must(dgsmal.NewLearner(cube(6), dgsmal.Options{}))(t)
	x, _ := table(20, 6, corner)
	for _, point := range x {
		point[3] *= 0.6
		if err := l.Tell(point, corner(point)); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.ContainsFunc(drive(t, l, corner, 12, 1), func(x []float64) bool { return x[3]+x[4] > 1.6 }) {
		t.Error("no run has entered the corner")
	}
}

// Once a plane is known exactly, the draws have nothing left to ask. The runs must then cover what could still hide.
func TestAnExactModelLooksForWhatItCannotImagine(t *testing.T) {
	statistical(t)
	const d = 6
	unvisited := func(acq string) (count int) {
		for seed := range uint64(2) {
			x := drive(t, must(dgsmal.NewLearner(cube(d), dgsmal.Options{Acq: acq, Seed: seed}))(t), plane, 35, 1)
			rng := rand.New(rand.NewPCG(1, 1))
			for range 2000 { // corners of three inputs, each with 3% of the space
				inputs, ends := rng.Perm(d)[:3], rng.IntN(8)
				if !slices.ContainsFunc(x, func(point []float64) bool {
					for k, j := range inputs {
						if math.Abs(point[j]-float64(ends>>k&1)) > 0.31 {
							return false
						}
					}
					return true
				}) {
					count++
				}
			}
		}
		return count
	}
	if ours, sobol := unvisited("auto"), unvisited("qr"); 2*ours > sobol {
		t.Errorf("our runs leave %d corners unvisited, and Sobol points %d", ours, sobol)
	}
}

// One run on an island says nothing of which inputs make it. Among many inputs, only runs that keep most of its values land there too.
func TestARunThatStandsApartIsFollowedUp(t *testing.T) {
	statistical(t)
	const d, seeds = 12, 8
	onIsland := func(x []float64) bool { return math.Hypot(x[4]-0.45, x[9]-0.55) < 0.1 }
	f := func(x []float64) float64 { return plane(x) + map[bool]float64{true: 6}[onIsland(x)] }
	landed := 0
	for seed := range uint64(seeds) {
		l := must(dgsmal.NewLearner(cube(d), dgsmal.Options{Seed: seed}))(t)
		x, _ := sobolTable(t, cube(d), 24, seed, f)
		x = slices.DeleteFunc(x, onIsland)
		x[0][4], x[0][9] = 0.45, 0.55
		for _, point := range x {
			if err := l.Tell(point, f(point)); err != nil {
				t.Fatal(err)
			}
		}
		landed += len(slices.DeleteFunc(drive(t, l, f, 10, 1), func(x []float64) bool { return !onIsland(x) }))
	}
	// The island holds 3% of the space, so this is twice as often as random runs would land there.
	if float64(landed) <= 2*0.03*10*seeds {
		t.Errorf("in %d studies, only %d further runs landed on the island", seeds, landed)
	}
}
