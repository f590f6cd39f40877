package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// rowLoop runs down the rows of some matrices, within the columns of one pass. Matrix m has the
// parameters m and mRow; a factor is a parameter that points to one number for each row.
type rowLoop struct {
	pass
	index reg.Register
}

func (p pass) eachRow(matrices []string, body func(rowLoop)) {
	r := rowLoop{pass{width: p.width, tail: p.tail, slices: map[string]reg.Register{}}, GP64()}
	strides := map[string]reg.Register{}
	for _, m := range matrices {
		r.slices[m], strides[m] = integer(m), stride(m+"Row")
		ADDQ(p.offset, r.slices[m])
	}
	rows, loop := integer("rows"), newLabel("row")
	XORQ(r.index, r.index)
	place(loop)
	body(r)
	for _, m := range matrices {
		ADDQ(strides[m], r.slices[m])
	}
	INCQ(r.index)
	CMPQ(r.index, rows)
	JL(loop)
}

func (r rowLoop) factor(name string) group {
	return r.splat(Mem{Base: integer(name), Index: r.index, Scale: 8})
}

// columnwise defines a routine that reduces each column of some matrices to an element of dst.
func columnwise(name, signature string, slices []string, reduce func(p pass, sums group)) {
	function(name, signature)
	sweep(slices, func(p pass) {
		sums := zeros(p.width)
		reduce(p, sums)
		p.store("dst", sums)
	}, 4, 2, 1)
	finish()
}

// rowwise defines a routine that sets the rows of dst to a formula of those of a and the vector y.
func rowwise(name, factors string, formula func(r rowLoop, y group) group) {
	function(name, "(dst *float64, dstRow int, a *float64, aRow, rows int, y []float64, "+factors+" *float64)")
	sweep([]string{"y"}, func(p pass) {
		y := p.load("y")
		p.eachRow([]string{"dst", "a"}, func(r rowLoop) { r.store("dst", formula(r, y)) })
	}, 4, 2, 1)
	finish()
}

func rowRoutines() {
	dst, a := []string{"dst"}, []string{"a"}
	columnwise("squaredDistances", "(dst []float64, a *float64, aRow, rows int, x, w *float64)", dst, func(p pass, sums group) {
		p.eachRow(a, func(r rowLoop) {
			diff := sub(r.load("a"), r.factor("x"))
			sums.addProduct(mul(diff, r.factor("w")), diff)
		})
	})
	columnwise("columnDots", "(dst []float64, a *float64, aRow int, b *float64, bRow, rows int)", dst, func(p pass, sums group) {
		p.eachRow([]string{"a", "b"}, func(r rowLoop) { sums.addProduct(r.load("a"), r.load("b")) })
	})
	columnwise("polynomials", "(dst, x []float64, a *float64, aRow, rows int)", []string{"dst", "x"}, func(p pass, sums group) {
		x := p.load("x")
		p.eachRow(a, func(r rowLoop) { sums.timesPlus(x, r.load("a")) })
	})
	diff := func(r rowLoop) group { return mul(sub(r.load("a"), r.factor("x")), r.factor("w")) }
	rowwise("mulDiffRows", "x, w", func(r rowLoop, y group) group { return mul(diff(r), y) })
	rowwise("addMulDiffRows", "x, w", func(r rowLoop, y group) group { return diff(r).timesPlus(y, r.load("dst")) })
	rowwise("combineRows", "u, v", func(r rowLoop, y group) group {
		return mul(r.load("a"), r.factor("u")).addProduct(r.factor("v"), y)
	})
}
