package entropy

import "math"

const logBits = 8

// logTable holds, for each of the equal parts of [1, 2), the reciprocal of its
// centre and minus the logarithm of that reciprocal.
var logTable = func() (table [1 << logBits]struct{ inverse, log float64 }) {
	for i := range table {
		table[i].inverse = 1 / (1 + (float64(i)+0.5)/(1<<logBits))
		table[i].log = -math.Log(table[i].inverse)
	}
	return table
}()

// log is about three times as fast as math.Log. Near x = 1 its error is small
// in absolute terms only, which is all that an entropy needs.
func log(x float64) float64 {
	const fractionBits, bias, largestExponent = 52, 1023, 2046
	bits := math.Float64bits(x)
	exponent := bits >> fractionBits
	if exponent-1 >= largestExponent { // not a positive normal number
		return math.Log(x)
	}
	part := &logTable[uint8(bits>>(fractionBits-logBits))]
	r := math.Float64frombits(bits&(1<<fractionBits-1)|bias<<fractionBits)*part.inverse - 1
	r2 := r * r
	series := r + r2*(-1.0/2+r*(1.0/3)+r2*(-1.0/4+r*(1.0/5)))
	return float64(int(exponent)-bias)*math.Ln2 + part.log + series
}
