package runs

import (
	"encoding/binary"
	"math/rand/v2"
)

// Seed selects a study's random numbers.
type Seed uint64

// A Purpose is what random numbers serve; each has streams of its own.
type Purpose uint64

// The purposes.
const (
	ForDesign Purpose = iota
	ForSearch
	ForFit
	ForMeasures
	ForSubset
	ForRepeats
)

// Rand returns a purpose's stream with that number.
func (s Seed) Rand(purpose Purpose, index int) *rand.Rand {
	// PCG's first numbers are alike for seeds that are alike; ChaCha's are not.
	var key [32]byte
	for k, word := range []uint64{uint64(s), uint64(purpose), uint64(index)} {
		binary.LittleEndian.PutUint64(key[8*k:], word)
	}
	return rand.New(rand.NewChaCha8(key))
}
