package sobol

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
)

func seeded(dim int, seed uint64) *Sequence { return New(dim, rand.New(rand.NewPCG(seed, 0))) }

// zeros is a source of no randomness, which leaves the sequence unscrambled.
type zeros struct{}

func (zeros) Uint64() uint64 { return 0 }

// Each line of the fixture is an index, a dimension and the coordinate that
// scipy.stats.qmc.Sobol gives without scrambling.
func TestUnscrambledPointsMatchSciPy(t *testing.T) {
	fixture, err := os.ReadFile("testdata/scipy.txt")
	if err != nil {
		t.Fatal(err)
	}
	s := New(MaxDim, rand.New(zeros{}))
	for line := range strings.Lines(string(fixture)) {
		var index, dim int
		var want float64
		if _, err := fmt.Sscan(line, &index, &dim, &want); err != nil {
			t.Fatal(err)
		}
		if got := s.At(nil, index)[dim]; got != want+0x1p-33 {
			t.Errorf("point %d, dimension %d = %v, want %v", index, dim, got, want)
		}
	}
}

func TestAtAgreesWithNext(t *testing.T) {
	s := seeded(7, 1)
	for i := range 1100 {
		if at, next := s.At(nil, i), s.Next(nil); !slices.Equal(at, next) {
			t.Fatalf("point %d: At = %v, Next = %v", i, at, next)
		}
	}
}

func TestScrambleKeepsOnePointInEachStratum(t *testing.T) {
	const side, n = 16, 256
	s := seeded(MaxDim, 2)
	var strips [MaxDim][n]bool
	var squares [side][side]bool
	for range n {
		x := s.Next(nil)
		for j, u := range x {
			if u <= 0 || u >= 1 || strips[j][int(u*n)] {
				t.Fatalf("dimension %d: %v is outside the cube or shares its strip", j, u)
			}
			strips[j][int(u*n)] = true
		}
		square := &squares[int(x[0]*side)][int(x[1]*side)]
		if *square {
			t.Fatalf("%v shares its square", x[:2])
		}
		*square = true
	}
}

func TestEachPointIsUniformOverSeeds(t *testing.T) {
	const seeds = 2000
	var mean float64
	for seed := range uint64(seeds) {
		x := seeded(2, seed).At(nil, 3)
		mean += x[0] * x[1] / seeds
	}
	if math.Abs(mean-0.25) > 0.02 { // four standard errors
		t.Errorf("mean of x·y = %v, want 0.25", mean)
	}
}

func BenchmarkNew(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 0))
	for b.Loop() {
		New(10, rng)
	}
}

func BenchmarkNext(b *testing.B) {
	s, x := seeded(10, 1), make([]float64, 10)
	for b.Loop() {
		s.Next(x)
	}
}
