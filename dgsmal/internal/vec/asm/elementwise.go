package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// group is several vectors that take each instruction in turn, which hides its latency.
type group []vector

// pass is one trip through an elementwise loop: some whole vectors, or the last few elements.
type pass struct {
	width  int
	slices map[string]reg.Register
	offset reg.Register
	tail   reg.Register // the number of elements if they do not fill a vector, else nil
}

func (p pass) address(slice string, i int) Mem {
	if p.offset == nil {
		return Mem{Base: p.slices[slice], Disp: 32 * i}
	}
	return Mem{Base: p.slices[slice], Index: p.offset, Scale: 1, Disp: 32 * i}
}

func (p pass) load(slice string) group {
	if p.tail != nil {
		return group{loadFirst(p.address(slice, 0), p.tail)}
	}
	g := make(group, p.width)
	for i := range g {
		g[i] = load(p.address(slice, i))
	}
	return g
}

func (p pass) store(slice string, g group) {
	if p.tail != nil {
		storeFirst(g[0], p.address(slice, 0), p.tail)
		return
	}
	for i, v := range g {
		VMOVUPD(v, p.address(slice, i))
	}
}

// splat returns a read-only group with the number at m in every lane.
func (p pass) splat(m Mem) group {
	g, v := make(group, p.width), broadcast(m)
	for i := range g {
		g[i] = v
	}
	return g
}

func (p pass) param(name string) group { return p.splat(scalar(name)) }
func (p pass) number(v float64) group  { return p.splat(constant(v)) }

// binary returns the new group a op b.
func binary(instruction func(...Op), a, b group) group {
	g := make(group, len(a))
	for i := range g {
		g[i] = apply(instruction, b[i], a[i])
	}
	return g
}

func add(a, b group) group { return binary(VADDPD, a, b) }
func sub(a, b group) group { return binary(VSUBPD, a, b) }
func mul(a, b group) group { return binary(VMULPD, a, b) }

// addProduct overwrites g with g + a b.
func (g group) addProduct(a, b group) group {
	for i := range g {
		VFMADD231PD(a[i], b[i], g[i])
	}
	return g
}

// timesPlus overwrites g with g a + b.
func (g group) timesPlus(a, b group) group {
	for i := range g {
		VFMADD213PD(b[i], a[i], g[i])
	}
	return g
}

// polynomial returns Σ c[i] xⁱ by Horner's rule.
func (p pass) polynomial(x group, c ...Mem) group {
	g := make(group, p.width)
	for i := range g {
		g[i] = broadcast(c[len(c)-1])
	}
	for i := len(c) - 2; i >= 0; i-- {
		g.timesPlus(x, p.splat(c[i]))
	}
	return g
}

func (p pass) abs(x group) group { return binary(VANDPD, x, p.splat(words(math.MaxInt64))) }

// sweep runs body over the named slices, whose length is that of the first, in passes of the
// given widths down to 1.
func sweep(slices []string, body func(pass), widths ...int) {
	p := pass{slices: map[string]reg.Register{}, offset: GP64()}
	for _, name := range slices {
		p.slices[name] = base(name)
	}
	n := length(slices[0])
	XORQ(p.offset, p.offset)
	for _, p.width = range widths {
		whileAtLeast(n, 4*p.width, func() {
			body(p)
			advance(p.offset, 32*p.width)
		})
	}
	p.tail = n
	unlessZero(n, func() { body(p) })
}

// elementwise defines a routine that sets dst to a formula of the given slices.
func elementwise(name, signature string, inputs []string, formula func(pass) group) {
	function(name, signature)
	sweep(append([]string{"dst"}, inputs...), func(p pass) { p.store("dst", formula(p)) }, 4, 1)
	finish()
}

func arithmetic() {
	x, xy := []string{"x"}, []string{"x", "y"}
	elementwise("axpy", "(dst []float64, a float64, x []float64)", x, func(p pass) group {
		return p.load("dst").addProduct(p.param("a"), p.load("x"))
	})
	elementwise("scale", "(dst []float64, a float64, x []float64)", x, func(p pass) group {
		return mul(p.param("a"), p.load("x"))
	})
	elementwise("affine", "(dst []float64, a float64, x []float64, b float64)", x, func(p pass) group {
		return p.load("x").timesPlus(p.param("a"), p.param("b"))
	})
	elementwise("minAffine", "(dst []float64, a float64, x []float64, b float64)", x, func(p pass) group {
		return binary(VMINPD, p.load("x").timesPlus(p.param("a"), p.param("b")), p.load("dst"))
	})
	elementwise("addQuadratic", "(dst, x []float64, a, b float64)", x, func(p pass) group {
		x := p.load("x")
		return p.load("dst").addProduct(x, p.polynomial(x, scalar("a"), scalar("b")))
	})
	elementwise("mul", "(dst, x, y []float64)", xy, func(p pass) group {
		return mul(p.load("x"), p.load("y"))
	})
	elementwise("div", "(dst, x, y []float64)", xy, func(p pass) group {
		return binary(VDIVPD, p.load("x"), p.load("y"))
	})
	elementwise("add", "(dst, x, y []float64)", xy, func(p pass) group {
		return add(p.load("x"), p.load("y"))
	})
	elementwise("mulAdd", "(dst, x, y []float64)", xy, func(p pass) group {
		return p.load("dst").addProduct(p.load("x"), p.load("y"))
	})
	elementwise("mulDiff", "(dst, y, x []float64, c, w float64)", xy, func(p pass) group {
		return mul(mul(sub(p.load("x"), p.param("c")), p.param("w")), p.load("y"))
	})
	elementwise("min", "(dst, x []float64, c float64)", x, func(p pass) group {
		return binary(VMINPD, p.param("c"), p.load("x"))
	})
	elementwise("absDiff", "(dst, x []float64, c float64)", x, func(p pass) group {
		return p.abs(sub(p.load("x"), p.param("c")))
	})
	elementwise("sqrt", "(dst, x []float64)", x, func(p pass) group {
		g := p.load("x")
		for _, v := range g {
			VSQRTPD(v, v)
		}
		return g
	})
}

// reduction defines a routine that returns the sum of what accumulate adds up.
func reduction(name, signature string, slices []string, accumulate func(p pass, sums group)) {
	function(name, signature)
	sums := zeros(4)
	sweep(slices, func(p pass) { accumulate(p, sums[:p.width]) }, len(sums), 1)
	total := apply(VADDPD, apply(VADDPD, sums[0], sums[1]), apply(VADDPD, sums[2], sums[3]))
	low, high := XMM(), XMM()
	VEXTRACTF128(Imm(1), total, high)
	VADDPD(total.AsX(), high, low)
	VUNPCKHPD(low, low, high)
	VADDSD(low, high, low)
	VZEROUPPER()
	Store(low, ReturnIndex(0))
	RET()
}

func reductions() {
	addTo := func(sums, terms group) {
		for i, s := range sums {
			VADDPD(terms[i], s, s)
		}
	}
	reduction("dot", "(x, y []float64) float64", []string{"x", "y"}, func(p pass, sums group) {
		sums.addProduct(p.load("x"), p.load("y"))
	})
	reduction("sum", "(x []float64) float64", []string{"x"}, func(p pass, sums group) {
		addTo(sums, p.load("x"))
	})
	reduction("sumAbs", "(x []float64) float64", []string{"x"}, func(p pass, sums group) {
		addTo(sums, p.abs(p.load("x")))
	})
}

// peak does 96 floating-point operations a round and touches no memory.
func peak() {
	function("peak", "(rounds int)")
	v := zeros(13)
	whileAtLeast(integer("rounds"), 1, func() {
		for _, sum := range v[1:] {
			VFMADD231PD(v[0], v[0], sum)
		}
	})
	finish()
}
