package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A strip is one to four rows of a product A B. It is formed in tiles that fit the registers.
type strip struct {
	rows         int
	a            reg.Register // the strip's first element of A
	aRows        spacing
	aStep, bStep reg.Register // bytes between columns of A and between rows of B
	b            reg.Register // the tile's first element of B
}

// tile holds sums, by row and then by vector.
type tile [][]vector

// multiply sums the k terms of a tile. If tail is not nil, the last vector has that many lanes.
// It also returns the address in A that follows the terms.
func (s strip) multiply(width int, tail reg.Register) (tile, reg.Register) {
	t := make(tile, s.rows)
	for i := range t {
		t[i] = zeros(width)
	}
	var mask vector
	if tail != nil {
		mask = firstLanes(tail)
	}
	a, b, k := clone(s.a), clone(s.b), integer("k")
	unlessZero(k, func() {
		loop := newLabel("term")
		place(loop)
		row := make([]vector, width)
		for i := range t {
			factor := broadcast(s.aRows.row(a, i))
			for j := range row {
				switch at := (Mem{Base: b, Disp: 32 * j}); {
				case i > 0:
				case tail != nil && j == width-1:
					row[j] = loadMasked(at, mask)
				default:
					row[j] = load(at)
				}
				VFMADD231PD(row[j], factor, t[i][j])
			}
		}
		ADDQ(s.aStep, a)
		ADDQ(s.bStep, b)
		DECQ(k)
		JNZ(loop)
	})
	return t, a
}

// tileWidths gives, by the number of rows, the vectors across a whole tile and across the widest
// one that leaves a register for a mask.
var tileWidths = [...]struct{ whole, masked int }{1: {8, 8}, 2: {4, 4}, 3: {3, 3}, 4: {3, 2}}

// target is the tile of C that a tile of sums updates.
type target struct {
	row  func(i int) Mem
	last int          // the last vector of a row
	tail reg.Register // its number of lanes; nil means 4
}

func (c target) load(i, j int) vector {
	if c.tail != nil && j == c.last {
		return loadMasked(c.row(i).Offset(32*j), firstLanes(c.tail))
	}
	return load(c.row(i).Offset(32 * j))
}

func (c target) store(i, j int, v vector) {
	if c.tail != nil && j == c.last {
		storeFirst(v, c.row(i).Offset(32*j), c.tail)
		return
	}
	VMOVUPD(v, c.row(i).Offset(32*j))
}

const stripParameters = "c *float64, cRow int, a *float64, aRow, aColumn int, b *float64, bRow, k, n int"

// sweepStrip covers the n columns of a strip with tiles, and hands each to update.
func sweepStrip(rows int, update func(s strip, t tile, next reg.Register, c target)) {
	s := strip{rows, integer("a"), newSpacing(stride("aRow")), stride("aColumn"), stride("bRow"), integer("b")}
	c, n := integer("c"), integer("n")
	emit := func(width int, tail reg.Register) {
		t, next := s.multiply(width, tail)
		cRow := stride("cRow")
		row := func(i int) Mem {
			if i < 3 {
				return spacing{one: cRow}.row(c, i)
			}
			second := GP64()
			LEAQ(Mem{Base: c, Index: cRow, Scale: 2}, second)
			return Mem{Base: second, Index: cRow, Scale: 1}
		}
		update(s, t, next, target{row, width - 1, tail})
	}
	widths := tileWidths[rows]
	whole := func(width int) {
		whileAtLeast(n, 4*width, func() {
			emit(width, nil)
			advance(c, 32*width)
			advance(s.b, 32*width)
		})
	}
	whole(widths.whole)
	if widths.masked < widths.whole {
		whole(widths.masked)
	}
	unlessZero(n, func() {
		for width := 1; width <= widths.masked; width++ {
			wider := newLabel("wider")
			CMPQ(n, Imm(4))
			JG(wider)
			emit(width, n)
			finish()
			place(wider)
			SUBQ(Imm(4), n)
		}
	})
	finish()
}

// productStrip adds alpha A B to a strip of C, or if add is 0 sets the strip to A B.
func productStrip(rows int) {
	function(fmt.Sprint("product", rows), "("+stripParameters+", alpha float64, add int)")
	sweepStrip(rows, func(_ strip, t tile, _ reg.Register, c target) {
		unlessZero(integer("add"), func() {
			alpha := broadcast(scalar("alpha"))
			for i := range t {
				for j, sum := range t[i] {
					VFMADD213PD(c.load(i, j), alpha, sum)
				}
			}
		})
		for i := range t {
			for j, sum := range t[i] {
				c.store(i, j, sum)
			}
		}
	})
}

// solveStrip replaces a strip of C by T⁻¹(C − A B), where T is the triangle that follows A.
func solveStrip(rows int) {
	function(fmt.Sprint("solve", rows), "("+stripParameters+")")
	sweepStrip(rows, func(s strip, t tile, column reg.Register, c target) {
		for i := range t {
			for j, sum := range t[i] {
				VSUBPD(sum, c.load(i, j), sum)
			}
		}
		for i := range t {
			inverse := apply(VDIVPD, broadcast(s.aRows.row(column, i)), broadcast(constant(1)))
			t.substitute(i, inverse, func(below int) Mem { return s.aRows.row(column, below) })
			ADDQ(s.aStep, column)
			for j, v := range t[i] {
				c.store(i, j, v)
			}
		}
	})
}

// substitute scales row i, which solves it, and takes its share out of the rows below.
func (t tile) substitute(i int, inverse vector, share func(below int) Mem) {
	for _, v := range t[i] {
		VMULPD(inverse, v, v)
	}
	for below := i + 1; below < len(t); below++ {
		factor := broadcast(share(below))
		for j, v := range t[i] {
			VFNMADD231PD(v, factor, t[below][j])
		}
	}
}
