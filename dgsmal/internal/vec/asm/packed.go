package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// overTriangle runs body along the first rows of a lower triangle, in whole vectors, so up to three
// elements past each row's end. The packed pointers move on by a row's length, and begin may move the others.
func overTriangle(packed, others []string, begin func(p pass, bytes reg.Register), body func(pass)) {
	p := pass{width: 1, slices: map[string]reg.Register{}, offset: GP64()}
	for _, name := range append(others, packed...) {
		p.slices[name] = integer(name)
	}
	bytes := GP64()
	XORQ(bytes, bytes)
	whileAtLeast(integer("rows"), 1, func() {
		begin(p, bytes)
		advance(bytes, 8)
		XORQ(p.offset, p.offset)
		along := newLabel("along")
		place(along)
		body(p)
		advance(p.offset, 32)
		CMPQ(p.offset, bytes)
		JL(along)
		for _, name := range packed {
			ADDQ(bytes, p.slices[name])
		}
	})
	finish()
}

func packedRoutines() {
	function("pairDistances", "(dst, x *float64, rows int)")
	var own group
	overTriangle([]string{"dst"}, []string{"x"}, func(p pass, bytes reg.Register) {
		own = p.splat(Mem{Base: p.slices["x"], Index: bytes, Scale: 1})
	}, func(p pass) {
		p.store("dst", p.abs(sub(p.load("x"), own)))
	})

	function("unpackSum", "(dst *float64, row, rows int, base, x, y, z *float64, a, b, c float64)")
	one, row := pass{width: 1}, stride("row")
	a, b, c := one.param("a"), one.param("b"), one.param("c")
	overTriangle([]string{"base", "x", "y", "z"}, []string{"dst"}, func(p pass, bytes reg.Register) {
		unlessZero(bytes, func() { ADDQ(row, p.slices["dst"]) })
	}, func(p pass) {
		p.store("dst", p.load("base").addProduct(a, p.load("x")).addProduct(b, p.load("y")).addProduct(c, p.load("z")))
	})
}
