package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// addDots adds to four sums the products of four rows at a with x, in whole vectors, while
// n allows. It advances a and x, and counts n down.
func addDots(sums []vector, a reg.Register, rows spacing, x, n reg.Register) {
	whileAtLeast(n, 4, func() {
		v := load(Mem{Base: x})
		for i, sum := range sums {
			VFMADD231PD(rows.row(a, i), v, sum)
		}
		advance(a, 32)
		advance(x, 32)
	})
}

// maskedDots starts four sums with the masked lanes of four rows at a, times x.
func maskedDots(a reg.Register, rows spacing, x, mask vector) []vector {
	sums := make([]vector, 4)
	for i := range sums {
		sums[i] = apply(VMULPD, loadMasked(rows.row(a, i), mask), x)
	}
	return sums
}

// split returns n mod 4 and the rest of n.
func split(n reg.Register) (ragged, whole reg.Register) {
	ragged, whole = clone(n), clone(n)
	ANDQ(Imm(3), ragged)
	SUBQ(ragged, whole)
	return ragged, whole
}

// element returns the address of element i from p.
func element(p, i reg.Register) reg.Register {
	r := GP64()
	LEAQ(Mem{Base: p, Index: i, Scale: 8}, r)
	return r
}

// byFours sets dst, of at least 4 elements, to the sums that four rows of A give.
// If its length is no multiple of 4, the last four overlap those before.
func byFours(a reg.Register, rows spacing, sums func() []vector) {
	dst, left, again, done := base("dst"), length("dst"), newLabel("again"), newLabel("done")
	place(again)
	whileAtLeast(left, 4, func() {
		VMOVUPD(sumEach(sums()), Mem{Base: dst})
		advance(dst, 32)
		LEAQ(rows.row(a, 4), a)
	})
	TESTQ(left, left)
	JZ(done)
	SUBQ(Imm(4), left)
	LEAQ(Mem{Base: dst, Index: left, Scale: 8}, dst)
	IMULQ(rows.one, left)
	ADDQ(left, a)
	MOVQ(U32(4), left)
	JMP(again)
	place(done)
	finish()
}

// mulVec sets dst = A x.
func mulVec() {
	function("mulVec", "(dst []float64, a *float64, row int, x []float64)")
	a, rows, x := integer("a"), newSpacing(stride("row")), base("x")
	ragged, whole := split(length("x"))
	mask := firstLanes(ragged)
	last := loadMasked(Mem{Base: element(x, whole)}, mask)
	byFours(a, rows, func() []vector {
		sums := maskedDots(element(a, whole), rows, last, mask)
		addDots(sums, clone(a), rows, clone(x), clone(whole))
		return sums
	})
}

// rowNorms sets dst to the squared norms of the rows of A.
func rowNorms() {
	function("rowNorms", "(dst []float64, a *float64, row, n int)")
	a, rows := integer("a"), newSpacing(stride("row"))
	ragged, whole := split(integer("n"))
	mask := firstLanes(ragged)
	byFours(a, rows, func() []vector {
		sums, at := zeros(4), clone(a)
		addSquares := func(get func(Mem) vector) {
			for i, sum := range sums {
				v := get(rows.row(at, i))
				VFMADD231PD(v, v, sum)
			}
		}
		whileAtLeast(clone(whole), 4, func() {
			addSquares(load)
			advance(at, 32)
		})
		unlessZero(ragged, func() { addSquares(func(m Mem) vector { return loadMasked(m, mask) }) })
		return sums
	})
}

// triangle is a 4 × 4 triangular system scaled to a unit diagonal.
type triangle struct {
	inverse vector   // of the diagonal
	order   []int    // in which the unknowns become known, without the last
	columns []vector // in that order, zero outside the strict triangle
}

// newTriangle prepares the lower or upper triangle of a block, given by its columns.
func newTriangle(columns []vector, lower bool) triangle {
	diagonal := blend(blend(columns[0], columns[1], 0b0010), blend(columns[2], columns[3], 0b1000), 0b1100)
	t := triangle{inverse: apply(VDIVPD, diagonal, broadcast(constant(1))), order: []int{3, 2, 1}}
	if lower {
		t.order = []int{0, 1, 2}
	}
	zero := zeros(1)[0]
	for _, j := range t.order {
		keep := 1<<j - 1
		if lower {
			keep = 0b1110 << j & 0b1111
		}
		t.columns = append(t.columns, blend(zero, apply(VMULPD, columns[j], t.inverse), keep))
	}
	return t
}

func (t triangle) solve(b vector) vector {
	x := apply(VMULPD, b, t.inverse)
	for i, j := range t.order {
		VFNMADD231PD(lane(x, j), t.columns[i], x)
	}
	return x
}

// solveLowerVec solves the first n mod 4 unknowns, then four at a time; n is at least 4.
func solveLowerVec() {
	function("solveLowerVec", "(l *float64, row int, x []float64)")
	l, rows, x := integer("l"), newSpacing(stride("row")), base("x")
	ragged, whole := split(length("x"))
	mask, head := firstLanes(ragged), zeros(1)[0]
	unlessZero(ragged, func() {
		t := newTriangle(transpose(loadBlock(l, rows)), true)
		VANDPD(t.solve(load(Mem{Base: x})), mask, head)
		storeFirst(head, Mem{Base: x}, ragged)
		skipped := clone(ragged)
		IMULQ(rows.one, skipped)
		ADDQ(skipped, l)
	})
	known := GP64()
	XORQ(known, known)
	whileAtLeast(whole, 4, func() {
		sums := maskedDots(l, rows, head, mask)
		block, unknown := element(l, ragged), element(x, ragged)
		addDots(sums, block, rows, unknown, clone(known))
		t := newTriangle(transpose(loadBlock(block, rows)), true)
		VMOVUPD(t.solve(apply(VSUBPD, sumEach(sums), load(Mem{Base: unknown}))), Mem{Base: unknown})
		advance(known, 4)
		LEAQ(rows.row(l, 4), l)
	})
	finish()
}

// solveLowerTransVec solves four unknowns at a time from the end, then the first n mod 4.
// corner is the last 4 × 4 block of L; n is at least 4.
func solveLowerTransVec() {
	function("solveLowerTransVec", "(l, corner *float64, row int, x []float64)")
	rows, n := newSpacing(stride("row")), length("x")
	bottom, last := integer("corner"), element(base("x"), n)
	advance(last, -32)
	block, unknown, known, up := clone(bottom), clone(last), GP64(), clone(rows.one)
	XORQ(known, known)
	SHLQ(Imm(2), up)

	// remainder takes from the four elements at unknown the share of those that are known.
	remainder := func() vector {
		sums, a, x := zeros(4), clone(bottom), clone(last)
		whileAtLeast(clone(known), 4, func() {
			for i, sum := range sums {
				VFMADD231PD(rows.row(a, i), broadcast(Mem{Base: x, Disp: 8 * i}), sum)
			}
			SUBQ(up, a)
			advance(x, -32)
		})
		total := apply(VADDPD, apply(VADDPD, sums[0], sums[1]), apply(VADDPD, sums[2], sums[3]))
		return apply(VSUBPD, total, load(Mem{Base: unknown}))
	}
	whileAtLeast(n, 4, func() {
		VMOVUPD(newTriangle(loadBlock(block, rows), false).solve(remainder()), Mem{Base: unknown})
		SUBQ(up, block)
		for _, p := range []reg.Register{block, bottom, unknown} {
			advance(p, -32)
		}
		advance(known, 4)
	})
	unlessZero(n, func() {
		overshoot := clone(base("x"))
		SUBQ(unknown, overshoot)
		ADDQ(overshoot, bottom)
		ADDQ(overshoot, unknown)
		t := newTriangle(loadBlock(integer("l"), rows), false)
		storeFirst(t.solve(apply(VANDPD, remainder(), firstLanes(n))), Mem{Base: unknown}, n)
	})
	finish()
}
