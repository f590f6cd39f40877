package vec

import "math"

const (
	expSteps = 256 // per doubling
	// The step log(2)/256, in a part whose multiples are exact and the rest.
	stepHigh = 0x1.62e42fep-9
	stepLow  = math.Ln2/expSteps - stepHigh
)

// expTable holds 2^(j/256), less what j adds when k is shifted into the exponent.
var expTable = func() (bits [expSteps]uint64) {
	for j := range bits {
		bits[j] = math.Float64bits(math.Exp2(float64(j)/expSteps)) - uint64(j)<<44
	}
	return bits
}()

// expRange bounds the arguments whose exponentials are normal numbers.
const expRange = 708

// expInRange is a faster math.Exp for |x| ≤ expRange: 2^(k/256) from a table, times a short
// series in what remains. It is just small enough to be inlined.
func expInRange(x float64) float64 {
	const rounder = 3 << 51 // leaves the nearest integer in the low bits
	k := x*(expSteps/math.Ln2) + rounder
	power := math.Float64frombits(expTable[uint8(math.Float64bits(k))] + math.Float64bits(k)<<44)
	k -= rounder
	x = x - k*stepHigh - k*stepLow
	return power + power*x*(1+x*(1./2+x*(1./6+x*(1./24))))
}
