package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vector is a register of four float64 lanes.
type vector = reg.VecVirtual

// function starts a routine.
func function(name, signature string) {
	TEXT(name+"AVX2", NOSPLIT, "func"+signature)
	Pragma("noescape")
	fmt.Fprintf(&standIns, "\nfunc %sAVX2%s {\n\tpanic(\"unreachable\")\n}\n", name, signature)
}

// finish returns from a routine.
func finish() {
	VZEROUPPER()
	RET()
}

var labels int

// newLabel returns a label that is not yet in use.
func newLabel(name string) LabelRef {
	labels++
	return LabelRef(fmt.Sprint(name, labels))
}

func place(l LabelRef) { Label(string(l)) }

// whileAtLeast emits: for ; n >= step; n -= step { body }.
func whileAtLeast(n reg.Register, step int, body func()) {
	loop, done := newLabel("loop"), newLabel("done")
	CMPQ(n, Imm(uint64(step)))
	JL(done)
	place(loop)
	body()
	SUBQ(Imm(uint64(step)), n)
	CMPQ(n, Imm(uint64(step)))
	JGE(loop)
	place(done)
}

// unlessZero emits: if n != 0 { body }.
func unlessZero(n reg.Register, body func()) {
	skip := newLabel("skip")
	TESTQ(n, n)
	JZ(skip)
	body()
	place(skip)
}

func integer(param string) reg.Register { return Load(Param(param), GP64()) }
func base(param string) reg.Register    { return Load(Param(param).Base(), GP64()) }
func length(param string) reg.Register  { return Load(Param(param).Len(), GP64()) }

// stride loads a distance in elements as one in bytes.
func stride(param string) reg.Register {
	r := integer(param)
	SHLQ(Imm(3), r)
	return r
}

// scalar is the address of a float64 parameter.
func scalar(param string) Mem {
	resolved, err := Param(param).Resolve()
	if err != nil {
		panic(err)
	}
	return resolved.Addr
}

func clone(r reg.Register) reg.Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

func advance(p reg.Register, bytes int) { ADDQ(I32(bytes), p) }

// spacing is the distance in bytes between four rows.
type spacing struct{ one, three reg.Register }

func newSpacing(one reg.Register) spacing {
	three := GP64()
	LEAQ(Mem{Base: one, Index: one, Scale: 2}, three)
	return spacing{one, three}
}

// row is the address i rows after p, for i from 0 to 4.
func (s spacing) row(p reg.Register, i int) Mem {
	switch i {
	case 0:
		return Mem{Base: p}
	case 3:
		return Mem{Base: p, Index: s.three, Scale: 1}
	}
	return Mem{Base: p, Index: s.one, Scale: uint8(i)}
}

var constants = map[string]Mem{}

// words is the address of read-only data.
func words(values ...uint64) Mem {
	key := fmt.Sprint(values)
	if _, ok := constants[key]; !ok {
		constants[key] = GLOBL(fmt.Sprint("constant", len(constants)), RODATA|NOPTR)
		for i, v := range values {
			DATA(8*i, U64(v))
		}
	}
	return constants[key]
}

func constant(v float64) Mem { return words(math.Float64bits(v)) }

func load(m Mem) vector {
	v := YMM()
	VMOVUPD(m, v)
	return v
}

func broadcast(m Mem) vector {
	v := YMM()
	VBROADCASTSD(m, v)
	return v
}

// lane copies lane i of v to all lanes of a new vector.
func lane(v vector, i int) vector {
	return apply(VPERMPD, Imm(uint64(0x55*i)), v)
}

// apply emits an instruction whose last operand is a new vector. As in Go's assembler, operands
// are in reverse: apply(VSUBPD, a, b) is b − a.
func apply(instruction func(...Op), operands ...Op) vector {
	v := YMM()
	instruction(append(operands, v)...)
	return v
}

func zeros(n int) []vector {
	vs := make([]vector, n)
	for i := range vs {
		vs[i] = YMM()
		VXORPD(vs[i], vs[i], vs[i])
	}
	return vs
}

// blend returns a with the lanes of b that are set in the bits of choice.
func blend(a, b vector, choice int) vector {
	v := YMM()
	VBLENDPD(Imm(uint64(choice)), b, a, v)
	return v
}

// firstLanes returns a mask of the first n lanes, for n from 0 to 4.
func firstLanes(n reg.Register) vector {
	const on = math.MaxUint64
	table, back := GP64(), clone(n)
	LEAQ(words(on, on, on, on, 0, 0, 0, 0), table)
	NEGQ(back)
	return load(Mem{Base: table, Index: back, Scale: 8, Disp: 32})
}

func loadMasked(m Mem, mask vector) vector {
	v := YMM()
	VMASKMOVPD(m, mask, v)
	return v
}

// storeFirst stores the first n lanes of v, for n from 1 to 4. Plain stores are faster than
// a masked one on AMD processors.
func storeFirst(v vector, m Mem, n reg.Register) {
	one, four, done := newLabel("one"), newLabel("four"), newLabel("stored")
	CMPQ(n, Imm(3))
	JG(four)
	CMPQ(n, Imm(2))
	JL(one)
	VMOVUPD(v.AsX(), m)
	JE(done)
	high := XMM()
	VEXTRACTF128(Imm(1), v, high)
	VMOVSD(high, m.Offset(16))
	JMP(done)
	place(four)
	VMOVUPD(v, m)
	JMP(done)
	place(one)
	VMOVSD(v.AsX(), m)
	place(done)
}

// loadFirst loads n lanes, for n from 1 to 3, and zeroes the rest. It reads in the pieces that
// storeFirst writes, so that it need not wait for those to reach the cache.
func loadFirst(m Mem, n reg.Register) vector {
	v, high := YMM(), XMM()
	one, done := newLabel("one"), newLabel("loaded")
	VXORPD(v, v, v) // tells the register allocator that all of v starts here
	CMPQ(n, Imm(2))
	JL(one)
	VMOVUPD(m, v.AsX())
	JE(done)
	VMOVSD(m.Offset(16), high)
	VINSERTF128(Imm(1), high, v, v)
	JMP(done)
	place(one)
	VMOVSD(m, v.AsX())
	place(done)
	return v
}

// halves joins the low halves of a and b, and their high halves.
func halves(a, b vector) (low, high vector) {
	low, high = YMM(), YMM()
	VINSERTF128(Imm(1), b.AsX(), a, low)
	VPERM2F128(Imm(0x31), b, a, high)
	return low, high
}

// transpose returns the columns of a 4 × 4 block.
func transpose(r []vector) []vector {
	c := make([]vector, 4)
	even01, odd01 := apply(VUNPCKLPD, r[1], r[0]), apply(VUNPCKHPD, r[1], r[0])
	even23, odd23 := apply(VUNPCKLPD, r[3], r[2]), apply(VUNPCKHPD, r[3], r[2])
	c[0], c[2] = halves(even01, even23)
	c[1], c[3] = halves(odd01, odd23)
	return c
}

// loadBlock loads the 4 × 4 block at p.
func loadBlock(p reg.Register, rows spacing) []vector {
	block := make([]vector, 4)
	for i := range block {
		block[i] = load(rows.row(p, i))
	}
	return block
}

// sumEach returns the vector whose lane i is the sum of the lanes of v[i].
func sumEach(v []vector) vector {
	pairs := func(a, b vector) vector {
		return apply(VADDPD, apply(VUNPCKLPD, b, a), apply(VUNPCKHPD, b, a))
	}
	low, high := halves(pairs(v[0], v[1]), pairs(v[2], v[3]))
	return apply(VADDPD, low, high)
}
