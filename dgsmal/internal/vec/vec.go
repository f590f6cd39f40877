// Package vec holds the vector and matrix routines in which a Gaussian process spends its time.
//
// The first slice sets the length of an operation; the others must be at least as long, and
// shapes that do not fit panic. In elementwise routines dst may be one of the arguments, but
// must not overlap one partly. Nothing allocates.
//
// Processors with AVX2 and FMA run assembly, which go generate writes with avo. Others, and builds
// with the tag noasm, run the Go code that stands beside each call of it. The two differ in the last
// bits, so the tests hold each to the plain definition, at many lengths, shapes and alignments.
//
// The released gp.Matrix is an alias of [Matrix], so moving this package would change that API.
package vec

//go:generate go run -C asm . -pkg vec -out ../avx2_amd64.s -stubs ../avx2_amd64.go -standins ../noasm.go

import "math"

// Dot returns Σ x y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	if useAVX2 {
		return dotAVX2(x, y)
	}
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Sum returns Σ x.
func Sum(x []float64) float64 {
	if useAVX2 {
		return sumAVX2(x)
	}
	var s0, s1 float64
	for ; len(x) >= 2; x = x[2:] {
		s0, s1 = s0+x[0], s1+x[1]
	}
	if len(x) == 1 {
		s0 += x[0]
	}
	return s0 + s1
}

// SumAbs returns Σ |x|.
func SumAbs(x []float64) float64 {
	if useAVX2 {
		return sumAbsAVX2(x)
	}
	var s0, s1 float64
	for ; len(x) >= 2; x = x[2:] {
		s0, s1 = s0+math.Abs(x[0]), s1+math.Abs(x[1])
	}
	if len(x) == 1 {
		s0 += math.Abs(x[0])
	}
	return s0 + s1
}

// Axpy adds a x to dst.
func Axpy(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	if useAVX2 {
		axpyAVX2(dst, a, x)
		return
	}
	for i := range dst {
		dst[i] += a * x[i]
	}
}

// Scale sets dst = a x.
func Scale(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	if useAVX2 {
		scaleAVX2(dst, a, x)
		return
	}
	for i := range dst {
		dst[i] = a * x[i]
	}
}

// Affine sets dst = a x + b.
func Affine(dst []float64, a float64, x []float64, b float64) {
	x = x[:len(dst)]
	if useAVX2 {
		affineAVX2(dst, a, x, b)
		return
	}
	for i := range dst {
		dst[i] = a*x[i] + b
	}
}

// MinAffine lowers dst to a x + b wherever that is less. There must be no NaN.
func MinAffine(dst []float64, a float64, x []float64, b float64) {
	x = x[:len(dst)]
	if useAVX2 {
		minAffineAVX2(dst, a, x, b)
		return
	}
	for i := range dst {
		dst[i] = min(dst[i], a*x[i]+b)
	}
}

// AddQuadratic adds a x + b x² to dst.
func AddQuadratic(dst, x []float64, a, b float64) {
	x = x[:len(dst)]
	if useAVX2 {
		addQuadraticAVX2(dst, x, a, b)
		return
	}
	for i := range dst {
		dst[i] += x[i] * (a + b*x[i])
	}
}

// Mul sets dst = x ∘ y.
func Mul(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	if useAVX2 {
		mulAVX2(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// Div sets dst = x / y.
func Div(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	if useAVX2 {
		divAVX2(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = x[i] / y[i]
	}
}

// Add sets dst = x + y.
func Add(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	if useAVX2 {
		addAVX2(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = x[i] + y[i]
	}
}

// MulAdd adds x ∘ y to dst.
func MulAdd(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	if useAVX2 {
		mulAddAVX2(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] += x[i] * y[i]
	}
}

// MulDiff sets dst = w (x − c) ∘ y.
func MulDiff(dst, y, x []float64, c, w float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	if useAVX2 {
		mulDiffAVX2(dst, y, x, c, w)
		return
	}
	for i := range dst {
		dst[i] = w * (x[i] - c) * y[i]
	}
}

// AbsDiff sets dst = |x − c|.
func AbsDiff(dst, x []float64, c float64) {
	x = x[:len(dst)]
	if useAVX2 {
		absDiffAVX2(dst, x, c)
		return
	}
	for i := range dst {
		dst[i] = math.Abs(x[i] - c)
	}
}

// Min sets dst to the lesser of x and c. A NaN in x stays.
func Min(dst, x []float64, c float64) {
	x = x[:len(dst)]
	if useAVX2 {
		minAVX2(dst, x, c)
		return
	}
	for i := range dst {
		dst[i] = min(x[i], c)
	}
}

// Exp sets dst = exp(x). Results under 1e-307 may become 0, and those over 1e308 +Inf.
func Exp(dst, x []float64) {
	x = x[:len(dst)]
	if useAVX2 {
		expAVX2(dst, x)
		return
	}
	for i := range dst {
		if v := x[i]; math.Abs(v) <= expRange {
			dst[i] = expInRange(v)
		} else {
			dst[i] = math.Exp(v)
		}
	}
}

// Sqrt sets dst = √x.
func Sqrt(dst, x []float64) {
	x = x[:len(dst)]
	if useAVX2 {
		sqrtAVX2(dst, x)
		return
	}
	for i := range dst {
		dst[i] = math.Sqrt(x[i])
	}
}

// PolyExp sets dst = offset + (p0 + p1 s + p2 s²) exp(−s), with s = c r ≥ −700.
func PolyExp(dst, r []float64, c, offset, p0, p1, p2 float64) {
	r = r[:len(dst)]
	if useAVX2 && p1 == 0 && p2 == 0 {
		scaledExpAVX2(dst, r, c, offset, p0)
		return
	}
	if useAVX2 {
		polyExpAVX2(dst, r, c, offset, p0, p1, p2)
		return
	}
	for i := range dst {
		s := c * r[i]
		if s > expRange {
			dst[i] = offset
			continue
		}
		dst[i] = offset + (p0+s*(p1+s*p2))*expInRange(-s)
	}
}

// Gaussian sets dst = offset + height exp(−c r²), for c ≥ 0.
func Gaussian(dst, r []float64, c, offset, height float64) {
	if useAVX2 {
		gaussianAVX2(dst, r[:len(dst)], c, offset, height)
		return
	}
	Mul(dst, r, r)
	PolyExp(dst, dst, c, offset, height, 0, 0)
}

// SinCos sets sin and cos to the sine and cosine of x, for |x| < 1e9.
func SinCos(sin, cos, x []float64) {
	cos, x = cos[:len(sin)], x[:len(sin)]
	if useAVX2 {
		sinCosAVX2(sin, cos, x)
		return
	}
	for i := range sin {
		sin[i], cos[i] = math.Sincos(x[i])
	}
}
