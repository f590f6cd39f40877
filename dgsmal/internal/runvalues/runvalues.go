// Package runvalues holds the rules for a run's values that a learner and a study share.
package runvalues

import (
	"fmt"
	"hash/maphash"
	"strconv"

	"example.com/gsa/dgsmal/internal/words"
)

// MaxSteps is the largest number of steps that a series may have.
const MaxSteps = 1_000_000

// DefaultNames returns the names of outputs that nobody has named.
func DefaultNames(count int) []string {
	if count == 1 {
		return []string{"y"}
	}
	names := make([]string, count)
	for i := range names {
		names[i] = "y" + strconv.Itoa(i+1)
	}
	return names
}

// CheckSteps says what a run has, if that does not fit a series of the wanted
// length. A wanted length of 0 is still open.
func CheckSteps(series string, steps, wanted int) error {
	switch has := fmt.Sprintf("has %s in the series %q", words.Count(steps, "step"), series); {
	case wanted > 0 && steps != wanted:
		return fmt.Errorf("%s, where the study has %d", has, wanted)
	case steps < 1 || steps > MaxSteps:
		return fmt.Errorf("%s, which needs from 1 to %d", has, MaxSteps)
	}
	return nil
}

var keySeed = maphash.MakeSeed()

// Key returns a number that is the same for equal values, and almost surely for no others. It holds only within a process.
func Key(values []float64) uint64 {
	var digest maphash.Hash
	digest.SetSeed(keySeed)
	for _, v := range values {
		maphash.WriteComparable(&digest, v)
	}
	return digest.Sum64()
}
