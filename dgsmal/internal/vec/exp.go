package vec

import "math"

const (
	expSteps = 256 // per doubling
	// The step log(2)/256, in a part whose multiples are exact and the rest.
	stepHigh = 0x1.62e42fep-9
	stepLow  = math.Ln2/expSteps - stepHigh
)

var expTable = func() (bits [expSteps]uint64) {
	for j := range bits {
		bits[j] = math.Float64bits(math.Exp2(float64(j) / expSteps))
	}
	return bits
}()

// exp is a faster math.Exp: 2^(k/256) from a table, times a short series in what remains.
func exp(x float64) float64 {
	if !(x > -708 && x < 709) {
		if x <= -708 {
			return 0
		}
		return math.Exp(x)
	}
	const rounder = 3 << 51 // leaves the nearest integer in the low bits
	k := x*(expSteps/math.Ln2) + rounder
	bits := math.Float64bits(k)
	k -= rounder
	r := x - k*stepHigh - k*stepLow
	power := math.Float64frombits(expTable[bits%expSteps] + bits/expSteps<<52)
	r2 := r * r
	return power + power*(r+r2*(1./2+r*(1./6)+r2*(1./24)))
}
