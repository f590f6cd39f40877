package sobol

import (
	_ "embed"
	"math/bits"
	"strconv"
	"strings"
	"sync"
)

// joeKuo has a line for each dimension after the first: a primitive polynomial
// over GF(2), written as an integer, then its initial direction numbers.
// NOTICE gives the source and the licence.
//
//go:embed directions.txt
var joeKuo string

// directions returns each dimension's direction numbers as binary fractions.
var directions = sync.OnceValue(func() *[MaxDim][precision]uint32 {
	var table [MaxDim][precision]uint32
	for k := range precision {
		table[0][k] = 1 << (precision - 1 - k)
	}
	dim := 1
	for line := range strings.Lines(joeKuo) {
		numbers := parseLine(line)
		table[dim] = extend(numbers[0], numbers[1:])
		dim++
	}
	return &table
})

func parseLine(line string) []uint32 {
	fields := strings.Fields(line)
	numbers := make([]uint32, len(fields))
	for i, field := range fields {
		n, err := strconv.ParseUint(field, 10, precision)
		if err != nil {
			panic("sobol: damaged direction numbers: " + err.Error())
		}
		numbers[i] = uint32(n)
	}
	return numbers
}

// extend continues the initial direction numbers by the polynomial's recurrence.
func extend(polynomial uint32, initial []uint32) (v [precision]uint32) {
	degree := bits.Len32(polynomial) - 1
	for k, m := range initial {
		v[k] = m << (precision - 1 - k)
	}
	for k := degree; k < precision; k++ {
		v[k] = v[k-degree] >> degree
		for lag := 1; lag <= degree; lag++ {
			v[k] ^= v[k-lag] * (polynomial >> (degree - lag) & 1)
		}
	}
	return v
}
