package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// panel is one to four columns of a Cholesky factor L. They are computed as rows of Lᵀ, which
// is kept in the upper triangle, so that the sums over earlier columns are a strip of a product.
// Only the first panel may be narrow, so below any panel lie whole 4 × 4 blocks.
type panel struct {
	strip
	spacing
	diagonal reg.Register // the panel's first element
	inverses Mem          // of its pivots
}

// choleskyPanel factors the columns from k on, given top = &l[0][k] and the count of rows below
// the panel. It reports whether the pivots were positive.
func choleskyPanel(columns int) {
	function(fmt.Sprint("cholesky", columns), "(diagonal, top *float64, row, k, below int) bool")
	rows := newSpacing(stride("row"))
	p := panel{spacing: rows, diagonal: integer("diagonal"), inverses: AllocLocal(32)}
	eight := GP64()
	MOVQ(U32(8), eight)
	p.strip = strip{columns, integer("top"), newSpacing(eight), rows.one, rows.one, integer("top")}

	failed := newLabel("failed")
	p.factorDiagonal(failed)

	lower, upper, below := GP64(), clone(p.diagonal), integer("below")
	LEAQ(p.row(p.diagonal, columns), lower)
	advance(upper, 8*columns)
	advance(p.b, 8*columns)
	widths := []int{3, 2, 1}
	if columns < 4 {
		widths = []int{1}
	}
	for _, width := range widths {
		whileAtLeast(below, 4*width, func() { p.solveBlocks(width, lower, upper) })
	}
	result := func(ok uint64) {
		r := GP8()
		MOVB(U8(ok), r)
		Store(r, ReturnIndex(0))
		finish()
	}
	result(1)
	place(failed)
	result(0)
}

// remainder returns the transposes of the blocks from p down, less the earlier columns' share.
// Rows past a narrow panel's are left as they are.
func (p panel) remainder(width int, block reg.Register) tile {
	if p.rows < 4 {
		t := make(tile, 4)
		for i, v := range transpose(loadBlock(block, p.spacing)) {
			t[i] = []vector{v}
		}
		return t
	}
	t, _ := p.multiply(width, nil)
	block = clone(block)
	for j := range width {
		// Two columns at a time, for want of registers.
		for i := 0; i < 4; i += 2 {
			even, odd := p.rowPair(block, 0, i), p.rowPair(block, 1, i)
			VSUBPD(t[i][j], apply(VUNPCKLPD, odd, even), t[i][j])
			VSUBPD(t[i+1][j], apply(VUNPCKHPD, odd, even), t[i+1][j])
		}
		LEAQ(p.row(block, 4), block)
	}
	return t
}

// rowPair loads two elements from row i of a block and the same two from row i + 2.
func (p panel) rowPair(block reg.Register, i, column int) vector {
	v := YMM()
	VBROADCASTF128(p.row(block, i).Offset(8*column), v)
	VINSERTF128(Imm(1), p.row(block, i+2).Offset(8*column), v, v)
	return v
}

// factorDiagonal factors the block on the diagonal. Eliminating with the pivot's reciprocal
// keeps the slow square roots off the chain from one pivot to the next.
func (p panel) factorDiagonal(failed LabelRef) {
	t := p.remainder(1, p.diagonal)
	columns := []vector{t[0][0], t[1][0], t[2][0], t[3][0]}
	for j := range p.rows {
		pivot := lane(columns[j], j)
		reciprocal := apply(VDIVPD, pivot, broadcast(constant(1)))
		for i := j + 1; i < p.rows; i++ {
			VFNMADD231PD(columns[j], apply(VMULPD, lane(columns[j], i), reciprocal), columns[i])
		}
		root := apply(VSQRTPD, pivot)
		inverse := apply(VMULPD, root, reciprocal) // finite only if the pivot is positive and finite
		VUCOMISD(inverse.AsX(), broadcast(constant(math.Inf(1))).AsX())
		JLS(failed)
		VMOVSD(inverse.AsX(), p.inverses.Offset(8*j))
		columns[j] = blend(apply(VMULPD, columns[j], inverse), root, 1<<j)
	}
	for i, v := range transpose(columns)[:p.rows] {
		VMOVUPD(v, p.row(p.diagonal, i))
	}
}

// solveBlocks finishes width blocks below the diagonal, and moves on.
func (p panel) solveBlocks(width int, lower, upper reg.Register) {
	t := p.remainder(width, lower)
	for i := range p.rows {
		t[:p.rows].substitute(i, broadcast(p.inverses.Offset(8*i)), func(below int) Mem {
			return p.row(p.diagonal, below).Offset(8 * i)
		})
		for j, v := range t[i] {
			VMOVUPD(v, p.row(upper, i).Offset(32*j))
		}
	}
	for j := range width {
		for i, v := range transpose([]vector{t[0][j], t[1][j], t[2][j], t[3][j]}) {
			VMOVUPD(v, p.row(lower, i))
		}
		LEAQ(p.row(lower, 4), lower)
	}
	advance(upper, 32*width)
	advance(p.b, 32*width)
}
