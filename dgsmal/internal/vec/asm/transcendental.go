package main

import (
	"math"
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

const (
	// rounder, added to a small number, leaves the nearest integer in the low bits.
	rounder = 3 << 51
	// What remains of log 2 and π/2 after rounding to float64.
	ln2Low    = math.Ln2 - 0x1.62e42fefa39efp-1
	halfPiLow = math.Pi/2 - 0x1.921fb54442d18p0
)

func transcendentals() {
	elementwise("exp", "(dst, x []float64)", []string{"x"}, func(p pass) group {
		// The minimum and maximum pass on their second operand if it is NaN.
		x := binary(VMINPD, p.number(710), binary(VMAXPD, p.number(-709), p.load("x")))
		power := p.reduce(x, 1)
		return mul(p.expReduced(x, 1), power)
	})
	plain := func(r group) group { return r }
	polyExp("polyExp", plain, "p0", "p1", "p2")
	polyExp("scaledExp", plain, "p0")
	polyExp("gaussian", func(r group) group { return mul(r, r) }, "p0")
	function("sinCos", "(sin, cos, x []float64)")
	sweep([]string{"sin", "cos", "x"}, func(p pass) {
		sin, cos := p.sinCos(p.load("x"))
		p.store("sin", sin)
		p.store("cos", cos)
	}, 2, 1)
	finish()
}

func polyExp(name string, argument func(r group) group, coefficients ...string) {
	signature := "(dst, r []float64, c, offset, " + strings.Join(coefficients, ", ") + " float64)"
	elementwise(name, signature, []string{"r"}, func(p pass) group {
		var addresses []Mem
		for _, c := range coefficients {
			addresses = append(addresses, scalar(c))
		}
		s := binary(VMINPD, p.number(709), mul(argument(p.load("r")), p.param("c")))
		factor := p.polynomial(s, addresses...)
		for i := range s { // one vector at a time, for want of registers
			factor[i] = apply(VMULPD, factor[i], pass{width: 1}.reduce(s[i:i+1], -1)[0])
		}
		return p.expReduced(s, -1).timesPlus(factor, p.param("offset"))
	})
}

func shift(instruction func(...Op), g group, bits uint64) group {
	shifted := make(group, len(g))
	for i, v := range g {
		shifted[i] = apply(instruction, Imm(bits), v)
	}
	return shifted
}

// reduce overwrites x with r, |r| ≤ ½ log 2, and returns 2ᵏ, where exp(sign x) = 2ᵏ exp(sign r).
// The power is 0 for k = −1023 and +Inf for k = 1024.
func (p pass) reduce(x group, sign float64) group {
	biased := p.polynomial(x, constant(rounder+1023), constant(sign*math.Log2E))
	k := sub(biased, p.number(rounder+1023))
	x.addProduct(k, p.number(-sign*math.Ln2)).addProduct(k, p.number(-sign*ln2Low))
	return shift(VPSLLQ, biased, 52)
}

// expReduced returns exp(sign r) for |r| ≤ ½ log 2, with a truncation error under 1e-17.
func (p pass) expReduced(r group, sign float64) group {
	c := []float64{1}
	for i := 1; i <= 13; i++ {
		c = append(c, c[i-1]*sign/float64(i))
	}
	return p.polynomial(r, table(economize(economize(c, math.Ln2/2), math.Ln2/2))...)
}

// economize lowers a polynomial's degree by one with the least error on [−radius, radius],
// by subtracting a multiple of the Chebyshev polynomial.
func economize(c []float64, radius float64) []float64 {
	n := len(c) - 1
	term := c[n]
	for j := 1; 2*j <= n; j++ {
		term *= -radius * radius * float64((n-2*j+2)*(n-2*j+1)) / float64(4*j*(n-j))
		c[n-2*j] -= float64(term) // the conversion forbids fusing, so any machine writes the same file
	}
	return c[:n]
}

func table(values []float64) []Mem {
	addresses := make([]Mem, len(values))
	for i, v := range values {
		addresses[i] = constant(v)
	}
	return addresses
}

// choose returns yes where the sign bit of condition is set, and no elsewhere.
func choose(condition, yes, no group) group {
	g := make(group, len(yes))
	for i := range g {
		g[i] = YMM()
		VBLENDVPD(condition[i], yes[i], no[i], g[i])
	}
	return g
}

// sinCos writes x = k π/2 + r, sums both series in r, and turns the pair by k quadrants.
func (p pass) sinCos(x group) (sin, cos group) {
	quadrant := p.polynomial(x, constant(rounder), constant(2/math.Pi))
	k := sub(quadrant, p.number(rounder))
	r := x.addProduct(k, p.number(-math.Pi/2)).addProduct(k, p.number(-halfPiLow))

	var series [2][]float64 // of cos r and of sin(r)/r, in r²
	term := 1.0
	for i := range 17 {
		series[i%2] = append(series[i%2], term)
		term /= float64((i + 1) * (1 - 2*(i%2)))
	}
	square := mul(r, r)
	c := p.polynomial(square, table(series[0])...)
	s := mul(p.polynomial(square, table(series[1])...), r)

	odd, half := shift(VPSLLQ, quadrant, 63), shift(VPSLLQ, shift(VPSRLQ, quadrant, 1), 63)
	sin = binary(VXORPD, choose(odd, c, s), half)
	cos = binary(VXORPD, choose(odd, s, c), binary(VXORPD, half, odd))
	return sin, cos
}
