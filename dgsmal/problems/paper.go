package problems

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

var paper = []Problem{
	ishigami("ishigami1", 0.1),
	ishigami("ishigami2", 0.05),
	gSobol(0, 0.5, 3, 9, 99, 99),
	gSobol(0, 0, 6.52, 6.52, 6.52, 6.52, 6.52, 6.52, 6.52, 6.52),
	gSobol(1, 2, 5, 10, 20, 50, 100, 500, 1000, 1000, 1000, 1000, 1000, 1000, 1000),
	aFunction(),
	morris(),
	branin(),
	hartmann("hartmann3", 0, 1, [4][]float64{
		{3, 10, 30}, {0.1, 10, 35}, {3, 10, 30}, {0.1, 10, 35},
	}, [4][]float64{
		{0.3689, 0.1170, 0.2673}, {0.4699, 0.4387, 0.7470}, {0.1091, 0.8732, 0.5547}, {0.0381, 0.5743, 0.8828},
	}),
	hartmann("hartmann4", 1.1, 0.839, [4][]float64{
		{10, 3, 17, 3.5}, {0.05, 10, 17, 0.1}, {3, 3.5, 1.7, 10}, {17, 8, 0.05, 10},
	}, [4][]float64{
		{0.1312, 0.1696, 0.5569, 0.0124}, {0.2329, 0.4135, 0.8307, 0.3736},
		{0.2348, 0.1451, 0.3522, 0.2883}, {0.4047, 0.8828, 0.8732, 0.5743},
	}),
	linear("car-side-impact-weight", "a car's weight, linear in the thickness of seven parts",
		box([][2]float64{{0.5, 1.5}, {0.45, 1.35}, {0.5, 1.5}, {0.5, 1.5}, {0.875, 2.625}, {0.4, 1.2}, {0.4, 1.2}}...),
		1.98, []float64{4.9, 6.67, 6.98, 4.01, 1.78, 1e-5, 2.73}),
	linear("vehicle-safety-weight", "a vehicle's weight, linear in the thickness of five members",
		cube(5, 1, 3), 1640.2823, []float64{2.3573285, 2.3220035, 4.5688768, 7.7213633, 4.4559504}),
	vehicleAcceleration(),
}

func ishigami(name string, b float64) Problem {
	const pi = math.Pi
	const pi3, pi4 = pi * pi * pi, pi * pi * pi * pi
	return Problem{
		Name:    name,
		Summary: fmt.Sprintf("Ishigami's function with b = %g: waves, and an interaction of x1 and x3", b),
		Inputs:  cube(3, -pi, pi),
		F: func(x []float64) float64 {
			return math.Sin(x[0])*(1+b*square(square(x[2]))) + 7*square(math.Sin(x[1]))
		},
		Truth: func() dgsmal.DGSM {
			return dgsmal.DGSM{
				Raw: make([]float64, 3),
				Abs: []float64{2 / pi * (1 + b*pi4/5), 14 / pi, 2 * b * pi * pi},
				Sq:  []float64{(1 + 2*b*pi4/5 + square(b*pi4)/9) / 2, 24.5, 8 * square(b*pi3) / 7},
			}
		},
	}
}

// gSobol is a product of kinked factors with mean 1. The smaller a_i, the more input i matters.
func gSobol(a ...float64) Problem {
	return Problem{
		Name:    fmt.Sprintf("gsobol%d", len(a)),
		Summary: fmt.Sprintf("Sobol's g-function: a product of %d factors, each with a kink", len(a)),
		Inputs:  cube(len(a), 0, 1),
		F: func(x []float64) float64 {
			product := 1.0
			for i := range a {
				product *= (math.Abs(4*x[i]-2) + a[i]) / (1 + a[i])
			}
			return product
		},
		Truth: func() dgsmal.DGSM {
			meanSquare := func(i int) float64 { return 1 + 1/(3*square(1+a[i])) }
			total := 1.0
			for i := range a {
				total *= meanSquare(i)
			}
			truth := zeroDGSM(len(a))
			for i := range a {
				truth.Abs[i] = 4 / (1 + a[i])
				truth.Sq[i] = square(truth.Abs[i]) * total / meanSquare(i)
			}
			return truth
		},
	}
}

func aFunction() Problem {
	return Problem{
		Name:    "a-function",
		Summary: "the sum of two plane waves, each along three inputs",
		Inputs:  cube(6, -1, 1),
		F: func(x []float64) float64 {
			return math.Cos(-0.8-1.1*x[0]+1.1*x[4]+x[2]) + math.Sin(0.5+0.9*x[3]+x[1]-1.1*x[5])
		},
		Truth: cached(func() dgsmal.DGSM {
			// Each slope is a weight times the sine of its wave's phase: the
			// first wave's for x1, x3 and x5, the second's for the others.
			truth := zeroDGSM(6)
			for i, weight := range []float64{1.1, 1, -1, 0.9, -1.1, -1.1} {
				raw, abs, sq := sineMeans(-0.8, 1.1, 1.1, 1)
				if i%2 == 1 {
					raw, abs, sq = sineMeans(0.5+math.Pi/2, 0.9, 1, 1.1)
				}
				truth.Raw[i], truth.Abs[i], truth.Sq[i] = weight*raw, math.Abs(weight)*abs, square(weight)*sq
			}
			return truth
		}),
	}
}

func branin() Problem {
	const b, c, s = 5.1 / (4 * math.Pi * math.Pi), 5 / math.Pi, 10 * (1 - 1/(8*math.Pi))
	valley := func(x []float64) float64 { return x[1] - b*x[0]*x[0] + c*x[0] - 6 }
	return integrated(Problem{
		Name:    "branin",
		Summary: "Branin's function: a smooth curved valley with three minima",
		Inputs:  box([2]float64{-5, 10}, [2]float64{0, 15}),
		F:       func(x []float64) float64 { return square(valley(x)) + s*math.Cos(x[0]) + 10 },
	}, func(slopes, x []float64) {
		slopes[1] = 2 * valley(x)
		slopes[0] = slopes[1]*(c-2*b*x[0]) - s*math.Sin(x[0])
	})
}

// hartmann is (offset − four Gaussian wells)/scale.
func hartmann(name string, offset, scale float64, sharpness, centres [4][]float64) Problem {
	depths := [4]float64{1, 1.2, 3, 3.2}
	well := func(k int, x []float64) float64 {
		var exponent float64
		for i, centre := range centres[k] {
			exponent -= sharpness[k][i] * square(x[i]-centre)
		}
		return depths[k] * math.Exp(exponent)
	}
	dim := len(centres[0])
	return integrated(Problem{
		Name:    name,
		Summary: fmt.Sprintf("Hartmann's function: four Gaussian wells in %d dimensions", dim),
		Inputs:  cube(dim, 0, 1),
		F: func(x []float64) float64 {
			return (offset - well(0, x) - well(1, x) - well(2, x) - well(3, x)) / scale
		},
	}, func(slopes, x []float64) {
		clear(slopes)
		for k := range depths {
			pull := 2 * well(k, x) / scale
			for i, centre := range centres[k] {
				slopes[i] += pull * sharpness[k][i] * (x[i] - centre)
			}
		}
	})
}

func linear(name, summary string, inputs dgsmal.Inputs, intercept float64, slopes []float64) Problem {
	return Problem{
		Name:    name,
		Summary: summary,
		Inputs:  inputs,
		F:       func(x []float64) float64 { return intercept + floats.Dot(slopes, x) },
		Truth: func() dgsmal.DGSM {
			truth := zeroDGSM(len(slopes))
			for i, slope := range slopes {
				truth.Raw[i], truth.Abs[i], truth.Sq[i] = affineMeans(slope)
			}
			return truth
		},
	}
}

// vehicleAcceleration is the quadratic 6.5856 + bᵀx + ½ xᵀHx, so its slopes are affine.
func vehicleAcceleration() Problem {
	b := []float64{1.15, -1.0427, 0.9738, 0.8364, 0}
	hessian := [][]float64{
		{-2 * 0.1106, 0, 0, -0.3695, 0.0861},
		{0, 0, 0, 0.3628, 0},
		{0, 0, -2 * 0.3437, 0, 0},
		{-0.3695, 0.3628, 0, 2 * 0.1764, 0},
		{0.0861, 0, 0, 0, 0},
	}
	return Problem{
		Name:    "vehicle-safety-acceleration",
		Summary: "a vehicle's deceleration in a crash, quadratic in the thickness of five members",
		Inputs:  cube(5, 1, 3),
		F: func(x []float64) float64 {
			y := 6.5856
			for i, row := range hessian {
				y += x[i] * (b[i] + floats.Dot(row, x)/2)
			}
			return y
		},
		Truth: func() dgsmal.DGSM {
			truth := zeroDGSM(len(b))
			middle := slices.Repeat([]float64{2}, len(b))
			for i, row := range hessian {
				reach := slices.DeleteFunc(slices.Clone(row), func(h float64) bool { return h == 0 })
				truth.Raw[i], truth.Abs[i], truth.Sq[i] = affineMeans(b[i]+floats.Dot(row, middle), reach...)
			}
			return truth
		},
	}
}

func forresterProblem() Problem {
	return integrated(Problem{
		Name:    "forrester",
		Summary: "Forrester's function of one input, for illustrations",
		Inputs:  cube(1, 0, 1),
		F:       func(x []float64) float64 { return square(6*x[0]-2) * math.Sin(12*x[0]-4) },
	}, func(slopes, x []float64) {
		t := 6*x[0] - 2
		slopes[0] = 12 * t * (math.Sin(2*t) + t*math.Cos(2*t))
	})
}

var forrester = forresterProblem()
