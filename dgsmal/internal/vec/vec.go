// Package vec holds the vector and matrix routines in which a Gaussian process spends its time.
//
// The first slice sets the length of an operation; the others must be at least as long, and
// shapes that do not fit panic. In elementwise routines dst may be one of the arguments, but
// must not overlap one partly. Nothing allocates.
package vec

import "math"

// Dot returns Σ x y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	var s float64
	for i, v := range x {
		s += v * y[i]
	}
	return s
}

// Sum returns Σ x.
func Sum(x []float64) float64 {
	var s float64
	for _, v := range x {
		s += v
	}
	return s
}

// SumAbs returns Σ |x|.
func SumAbs(x []float64) float64 {
	var s float64
	for _, v := range x {
		s += math.Abs(v)
	}
	return s
}

// Axpy adds a x to dst.
func Axpy(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] += a * x[i]
	}
}

// Scale sets dst = a x.
func Scale(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = a * x[i]
	}
}

// Mul sets dst = x ∘ y.
func Mul(dst, x, y []float64) {
	x = x[:len(dst)]
	y = y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// Div sets dst = x / y.
func Div(dst, x, y []float64) {
	x = x[:len(dst)]
	y = y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] / y[i]
	}
}

// Add sets dst = x + y.
func Add(dst, x, y []float64) {
	x = x[:len(dst)]
	y = y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] + y[i]
	}
}

// MulAdd adds x ∘ y to dst.
func MulAdd(dst, x, y []float64) {
	x = x[:len(dst)]
	y = y[:len(dst)]
	for i := range dst {
		dst[i] += x[i] * y[i]
	}
}

// AddSquaredDiff adds w (x − c)² to dst.
func AddSquaredDiff(dst, x []float64, c, w float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] += w * (x[i] - c) * (x[i] - c)
	}
}

// MulDiff sets dst = w (x − c) ∘ y.
func MulDiff(dst, y, x []float64, c, w float64) {
	x = x[:len(dst)]
	y = y[:len(dst)]
	for i := range dst {
		dst[i] = w * (x[i] - c) * y[i]
	}
}

// AbsDiff sets dst = |x − c|.
func AbsDiff(dst, x []float64, c float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = math.Abs(x[i] - c)
	}
}

// Exp sets dst = exp(x). Results under 1e-307 may be flushed to zero.
func Exp(dst, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = math.Exp(x[i])
	}
}

// Log sets dst = log(x).
func Log(dst, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = math.Log(x[i])
	}
}

// Sqrt sets dst = √x.
func Sqrt(dst, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = math.Sqrt(x[i])
	}
}

// PolyExp sets dst = offset + (p0 + p1 s + p2 s²) exp(−s), with s = c r ≥ 0.
func PolyExp(dst, r []float64, c, offset, p0, p1, p2 float64) {
	r = r[:len(dst)]
	for i := range dst {
		s := c * r[i]
		dst[i] = offset + (p0+s*(p1+s*p2))*math.Exp(-s)
	}
}

// SinCos sets sin and cos to the sine and cosine of x.
func SinCos(sin, cos, x []float64) {
	cos, x = cos[:len(sin)], x[:len(sin)]
	for i := range sin {
		sin[i], cos[i] = math.Sincos(x[i])
	}
}
