package challenge

import (
	"math/rand/v2"
	"testing"
)

func TestEachLevelMeetsBothEndsOfTheOtherInputs(t *testing.T) {
	const inputs, levels, seeds = 6, 4, 20
	oneSided := 0
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, 1))
		corners := Corners(inputs, rng)
		DealLevels(corners, []Choice{{Input: 0, Levels: levels}}, rng)
		byLevel := make([][][]float64, levels)
		for _, u := range corners {
			byLevel[int(u[0]*levels)] = append(byLevel[int(u[0]*levels)], u)
		}
		for level, some := range byLevel {
			if len(some) != len(corners)/levels {
				t.Fatalf("seed %d: level %d has %d of %d corners", seed, level, len(some), len(corners))
			}
			for j := 1; j < inputs; j++ {
				oneSided += 2 - patterns(some, j)
			}
		}
	}
	// Three corners dealt at random are all at one end in 2·C(6,3)/C(12,3) of the cases, or 18%.
	if share := float64(oneSided) / (seeds * levels * (inputs - 1)); share > 0.03 {
		t.Errorf("a level meets only one end of an input in %.0f%% of the cases", 100*share)
	}
}

func TestTwoChoicesMeetInAllTheirPairs(t *testing.T) {
	const seeds = 20
	met := 0
	for seed := range uint64(seeds) {
		rng := rand.New(rand.NewPCG(seed, 2))
		corners, pairs := Corners(4, rng), map[[2]int]bool{}
		DealLevels(corners, []Choice{{Input: 0, Levels: 3}, {Input: 3, Levels: 4}}, rng)
		for _, u := range corners {
			pairs[[2]int{int(3 * u[0]), int(4 * u[3])}] = true
		}
		met += len(pairs)
	}
	// At random, a pair is left out in C(8,3)/C(12,3) of the cases, so 8.9 of the 12 meet.
	if mean := float64(met) / seeds; mean < 11 {
		t.Errorf("%.1f of the 12 pairs meet", mean)
	}
}
