package problems

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
)

var heldOut = []Problem{
	differenced(Problem{
		Name:    "borehole",
		Summary: "water flow through a borehole between two aquifers, in m³/year",
		Inputs: dgsmal.Inputs{
			dgsmal.Uniform("rw", 0.05, 0.15), dgsmal.Uniform("r", 100, 50000),
			dgsmal.Uniform("Tu", 63070, 115600), dgsmal.Uniform("Hu", 990, 1110),
			dgsmal.Uniform("Tl", 63.1, 116), dgsmal.Uniform("Hl", 700, 820),
			dgsmal.Uniform("L", 1120, 1680), dgsmal.Uniform("Kw", 9855, 12045),
		},
		F: borehole,
	}),
	differenced(Problem{
		Name:    "otl-circuit",
		Summary: "the midpoint voltage of a transformerless push-pull amplifier",
		Inputs: dgsmal.Inputs{
			dgsmal.Uniform("Rb1", 50, 150), dgsmal.Uniform("Rb2", 25, 70), dgsmal.Uniform("Rf", 0.5, 3),
			dgsmal.Uniform("Rc1", 1.2, 2.5), dgsmal.Uniform("Rc2", 0.25, 1.2), dgsmal.Uniform("beta", 50, 300),
		},
		F: otlCircuit,
	}),
	differenced(Problem{
		Name:    "piston",
		Summary: "the cycle time of a piston in a cylinder, in seconds",
		Inputs: dgsmal.Inputs{
			dgsmal.Uniform("M", 30, 60), dgsmal.Uniform("S", 0.005, 0.02), dgsmal.Uniform("V0", 0.002, 0.01),
			dgsmal.Uniform("k", 1000, 5000), dgsmal.Uniform("P0", 90000, 110000),
			dgsmal.Uniform("Ta", 290, 296), dgsmal.Uniform("T0", 340, 360),
		},
		F: piston,
	}),
	differenced(Problem{
		Name:    "wing-weight",
		Summary: "the weight of a light aircraft's wing, in pounds",
		Inputs: dgsmal.Inputs{
			dgsmal.Uniform("Sw", 150, 200), dgsmal.Uniform("Wfw", 220, 300), dgsmal.Uniform("A", 6, 10),
			dgsmal.Uniform("sweep", -10, 10), dgsmal.Uniform("q", 16, 45), dgsmal.Uniform("taper", 0.5, 1),
			dgsmal.Uniform("tc", 0.08, 0.18), dgsmal.Uniform("Nz", 2.5, 6),
			dgsmal.Uniform("Wdg", 1700, 2500), dgsmal.Uniform("Wp", 0.025, 0.08),
		},
		F: wingWeight,
	}),
	differenced(Problem{
		Name:    "friedman",
		Summary: "Friedman's function: five active inputs and five inert ones",
		Inputs:  cube(10, 0, 1),
		F: func(x []float64) float64 {
			return 10*math.Sin(math.Pi*x[0]*x[1]) + 20*square(x[2]-0.5) + 10*x[3] + 5*x[4]
		},
	}),
	differenced(Problem{
		Name:    "ridge",
		Summary: "a smooth step across one oblique direction, with one inert input",
		Inputs:  cube(6, -1, 1),
		F: func(x []float64) float64 {
			return math.Tanh(0.3 + floats.Dot([]float64{0.4, -1.6, 0, 1, 0.15, -0.7}, x))
		},
	}),
	differenced(Problem{
		Name:    "gaussian-peak",
		Summary: "Genz's Gaussian peak, off centre and of unequal widths",
		Inputs:  cube(5, 0, 1),
		F: func(x []float64) float64 {
			return math.Exp(-square(1.5*(x[0]-0.7)) - square(3.5*(x[1]-0.35)) - square(0.3*(x[2]-0.5)) -
				square(2.5*(x[3]-0.6)) - square(0.8*(x[4]-0.2)))
		},
	}),
	differenced(Problem{
		Name:    "corner-peak",
		Summary: "Genz's corner peak: flat, but for a steep rise toward the origin",
		Inputs:  cube(4, 0, 1),
		F: func(x []float64) float64 {
			base := 1 + floats.Dot([]float64{0.3, 0.9, 0.1, 0.55}, x)
			return 1 / (base * square(square(base)))
		},
	}),
	differenced(Problem{
		Name:    "cusp",
		Summary: "Genz's continuous function: a pointed peak with a kink along every input",
		Inputs:  cube(4, 0, 1),
		F: func(x []float64) float64 {
			return math.Exp(-1.2*math.Abs(x[0]-0.3) - 0.2*math.Abs(x[1]-0.8) - 2.5*math.Abs(x[2]-0.65) - 0.6*math.Abs(x[3]-0.4))
		},
	}),
	differenced(Problem{
		Name:    "weakest-link",
		Summary: "the least of three strengths, with oblique kinks and two inert inputs",
		Inputs:  cube(7, 0, 1),
		F: func(x []float64) float64 {
			return min(0.6+2*x[1]-0.5*x[3], (1+x[4])*(0.7+0.6*x[0]), 1.9-square(x[6]))
		},
	}),
}

func borehole(x []float64) float64 {
	rw, r, tu, hu, tl, hl, length, kw := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]
	logRatio := math.Log(r / rw)
	return 2 * math.Pi * tu * (hu - hl) / (logRatio*(1+tu/tl) + 2*length*tu/(rw*rw*kw))
}

func otlCircuit(x []float64) float64 {
	rb1, rb2, rf, rc1, rc2, beta := x[0], x[1], x[2], x[3], x[4], x[5]
	base := 12 * rb2 / (rb1 + rb2)
	load := beta * (rc2 + 9)
	return ((base+0.74)*load + 11.35*rf + 0.74*rf*load/rc1) / (load + rf)
}

func piston(x []float64) float64 {
	mass, area, v0, spring, p0, ambient, t0 := x[0], x[1], x[2], x[3], x[4], x[5], x[6]
	gas := p0 * v0 * ambient / t0
	force := p0*area + 19.62*mass - spring*v0/area
	volume := area / (2 * spring) * (math.Sqrt(force*force+4*spring*gas) - force)
	return 2 * math.Pi * math.Sqrt(mass/(spring+gas*square(area/volume)))
}

func wingWeight(x []float64) float64 {
	area, fuel, aspect, sweep, pressure := x[0], x[1], x[2], x[3], x[4]
	taper, thickness, loadFactor, gross, paint := x[5], x[6], x[7], x[8], x[9]
	cos := math.Cos(sweep * math.Pi / 180)
	logProduct := 0.758*math.Log(area) + 0.0035*math.Log(fuel) + 0.6*math.Log(aspect/(cos*cos)) +
		0.006*math.Log(pressure) + 0.04*math.Log(taper) - 0.3*math.Log(100*thickness/cos) + 0.49*math.Log(loadFactor*gross)
	return 0.036*math.Exp(logProduct) + area*paint
}
