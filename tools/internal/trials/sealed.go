package trials

// Whoever tunes a method must not read on. The names say nothing, so that tables can show them.

import (
	"math"

	"example.com/gsa/dgsmal"
)

var sealed = []Trial{
	smooth("sealed-smooth-1", "the yield of the intermediate of two reactions in series, which peaks along a curved ridge", dgsmal.Inputs{
		uniform("temperature", 320, 380), dgsmal.LogUniform("residence", 60, 900), uniform("catalyst", 0.7, 1.3),
	}, func(x []float64) float64 {
		warmth := 1/350.0 - 1/x[0]
		first, second := 0.008*x[2]*math.Exp(5000*warmth), 0.0015*math.Exp(6500*warmth)
		return first / (first - second) * (math.Exp(-second*x[1]) - math.Exp(-first*x[1]))
	}),

	smooth("sealed-smooth-2", "the vibration of an unbalanced machine whose speeds span its mount's resonance, in mm", dgsmal.Inputs{
		uniform("mass", 90, 110), uniform("stiffness", 3e5, 5e5), uniform("damping", 0.12, 0.25), uniform("rpm", 400, 900),
		uniform("unbalance", 0.04, 0.06), uniform("oil", 40, 90),
	}, func(x []float64) float64 {
		mass, stiffness, damping, rpm, unbalance := x[0], x[1], x[2], x[3], x[4]
		r := rpm * math.Pi / 30 / math.Sqrt(stiffness/mass)
		return 1000 * unbalance / mass * r * r / math.Hypot(1-r*r, 2*damping*r)
	}),

	smooth("sealed-smooth-3", "the rate of an inhibited enzyme, which saturates in its substrate and peaks in pH", dgsmal.Inputs{
		dgsmal.LogUniform("substrate", 0.1, 10), uniform("km", 0.5, 1.5), uniform("inhibitor", 0, 2), uniform("ki", 1, 3),
		uniform("pH", 5.5, 8.5), uniform("temperature", 298, 310), uniform("enzyme", 0.95, 1.05),
	}, func(x []float64) float64 {
		substrate, km, inhibitor, ki, pH, temperature, enzyme := x[0], x[1], x[2], x[3], x[4], x[5], x[6]
		active := 1 / (1 + math.Pow(10, 6-pH) + math.Pow(10, pH-8.2))
		return enzyme * active * math.Exp(4500*(1/304.0-1/temperature)) * substrate / (km*(1+inhibitor/ki) + substrate)
	}),

	smooth("sealed-smooth-4", "the voltage of a series RLC circuit at a fixed time after a step", dgsmal.Inputs{
		uniform("resistance", 4, 16), uniform("inductance", 0.7e-3, 1.3e-3), uniform("capacitance", 0.6e-6, 1.4e-6), uniform("step", 4.7, 5.3),
	}, func(x []float64) float64 {
		const time = 2.2e-4
		decay := x[0] / (2 * x[1])
		frequency := math.Sqrt(1/(x[1]*x[2]) - decay*decay)
		sin, cos := math.Sincos(frequency * time)
		return x[3] * (1 - math.Exp(-decay*time)*(cos+decay/frequency*sin))
	}),

	smooth("sealed-smooth-5", "the moment on a crane with three booms, in kN·m", dgsmal.Inputs{
		uniform("angle1", 25, 80), uniform("angle2", -80, -10), uniform("angle3", -60, 20), uniform("boom1", 5.9, 6.1), uniform("boom2", 4.9, 5.1),
		uniform("boom3", 2, 5), uniform("load", 8, 16), uniform("weight1", 5.5, 6.5), uniform("weight2", 3.5, 4.5), uniform("weight3", 1.8, 2.2),
		uniform("wind", 0, 15), uniform("sail", 2, 5), uniform("tilt", -2, 2), uniform("slew", 0, 360), uniform("oil", 20, 70),
	}, func(x []float64) float64 {
		var reach, height, moment float64
		angle := x[12]
		for i := range 3 {
			angle += x[i]
			sin, cos := math.Sincos(angle * math.Pi / 180)
			moment += x[7+i] * (reach + x[3+i]*cos/2)
			reach, height = reach+x[3+i]*cos, height+x[3+i]*sin
		}
		return moment + x[6]*reach + 7e-4*x[10]*x[10]*x[11]*(height+3)
	}),

	smooth("sealed-smooth-6", "the reflectance of a coating, over more than one fringe", dgsmal.Inputs{
		uniform("thickness", 250, 400), uniform("index", 1.9, 2.2), uniform("wavelength", 520, 600), uniform("substrate", 1.45, 1.6), uniform("angle", 0, 15),
	}, func(x []float64) float64 {
		thickness, index, wavelength, substrate, angle := x[0], x[1], x[2], x[3], x[4]*math.Pi/180
		top, bottom := (1-index)/(1+index), (index-substrate)/(index+substrate)
		beat := 2 * top * bottom * math.Cos(4*math.Pi*thickness*math.Sqrt(index*index-square(math.Sin(angle)))/wavelength)
		return (top*top + bottom*bottom + beat) / (1 + square(top*bottom) + beat)
	}),

	smooth("sealed-smooth-7", "the capacity of a radio link with a pointing error and a ground echo, in Mbit/s", dgsmal.Inputs{
		uniform("power", 17, 23), uniform("gain", 22, 25), dgsmal.TruncatedNormal("pointing", -6, 6, 0, 2.5), uniform("beam", 6, 9),
		uniform("range", 3000, 7000), uniform("mast", 14, 18), uniform("echo", 0.1, 0.5), uniform("rain", 0, 0.2),
		uniform("noise", 4, 6), uniform("bandwidth", 19, 21), uniform("cable", 0.8, 1.2),
	}, func(x []float64) float64 {
		power, gain, pointing, beam, distance, mast, echo, rain, noise, bandwidth, cable := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9], x[10]
		const wavelength = 0.055
		fading := 10 * math.Log10(1+echo*echo-2*echo*math.Cos(4*math.Pi*mast*5/(wavelength*distance)))
		loss := 20*math.Log10(4*math.Pi*distance/wavelength) + 12*square(pointing/beam) + rain*distance/1000 + cable
		signal := power + 2*gain + fading - loss + 114 - 10*math.Log10(bandwidth) - noise
		return bandwidth * math.Log2(1+math.Pow(10, signal/10))
	}),

	smooth("sealed-smooth-8", "the present value of a mine, a difference of products, in millions", dgsmal.Inputs{
		dgsmal.LogNormal("price", 8.9, 0.18), dgsmal.Triangular("grade", 0.006, 0.012, 0.4), uniform("recovery", 0.84, 0.92), uniform("ore", 6, 14),
		uniform("mining", 8, 11), uniform("milling", 14, 24), uniform("stripping", 1, 2.5), uniform("royalty", 0.02, 0.04), uniform("discount", 0.06, 0.12),
		uniform("life", 14, 20), dgsmal.Triangular("capital", 700, 1100, 0.25), uniform("delay", 2, 3), uniform("closure", 40, 90), uniform("staff", 300, 500),
	}, func(x []float64) float64 {
		margin := x[0]*x[1]*x[2]*(1-x[7]) - 0.4*x[4]*(1+x[6]) - x[5]
		discount, life, delay := x[8], x[9], x[11]
		end := math.Exp(-discount * life)
		return math.Exp(-discount*delay)*(x[3]*margin*(1-end)/discount-x[12]*end) - x[10]*math.Pow(x[3]/10, 0.6)
	}),

	smooth("sealed-smooth-9", "the thousands of cycles that grow a crack to a critical size, by Paris's law", dgsmal.Inputs{
		dgsmal.LogNormal("rate", -25.5, 0.25), uniform("exponent", 2.9, 3.1), uniform("stress", 80, 120), dgsmal.LogUniform("flaw", 3e-4, 2e-3),
		dgsmal.Normal("toughness", 60, 5), uniform("geometry", 1.08, 1.16), uniform("frequency", 1, 20),
	}, func(x []float64) float64 {
		rate, exponent, stress, flaw, toughness := x[0], x[1], x[2]*x[5], x[3], x[4]
		critical, power := square(toughness/stress)/math.Pi, 1-exponent/2
		return (math.Pow(critical, power) - math.Pow(flaw, power)) / (1000 * power * rate * math.Pow(stress*math.SqrtPi, exponent))
	}),

	kinked("sealed-rough-1", "a processor's throughput, clipped by its temperature when the air is hot and the cooler poor", dgsmal.Inputs{
		uniform("clock", 3, 3.6), uniform("issue", 1.6, 2), uniform("misses", 0.002, 0.006), uniform("latency", 60, 80), uniform("air", 15, 50),
		dgsmal.LogUniform("cooler", 0.2, 0.75), uniform("power", 85, 100), uniform("memory", 16, 64), uniform("disk", 200, 900), uniform("branches", 0.01, 0.02), uniform("fan", 20, 40),
	}, func(x []float64) (float64, bool) {
		allowed := (92 - x[4]) / (x[5] * x[6])
		clock := x[0] * min(allowed, 1)
		return clock / (1/x[1] + 0.2*x[2]*x[3]*clock + 2*x[9]), allowed < 1
	}),

	jumping("sealed-rough-2", "a heat pump's draw, with a booster that cuts in below one outdoor temperature", dgsmal.Inputs{
		dgsmal.Normal("outdoor", 6, 4), uniform("demand", 4, 9), uniform("supply", 35, 50), uniform("quality", 0.42, 0.5),
	}, func(x []float64) (float64, bool) {
		draw, boosted := x[1]*(x[2]+8-0.3*x[0])/(x[3]*(273+x[2])), x[0] < 0
		if boosted {
			draw += 1.5
		}
		return draw, boosted
	}),

	kinked("sealed-rough-3", "a compressor's delivery, which a valve vents in the top tenth of one input", dgsmal.Inputs{
		uniform("speed", 1200, 1800), uniform("displacement", 1.8, 2.2), uniform("intake", 270, 310), uniform("back", 4, 10), uniform("orifice", 0.8, 1.2), uniform("humidity", 0.2, 0.9),
	}, func(x []float64) (float64, bool) {
		over := x[3] - 9.35
		return x[0]*x[1]/60*293/x[2]*(1-0.01*x[5]) - 36*x[4]*max(over, 0), over > 0
	}),

	kinked("sealed-rough-4", "the peak force in a suspension, which meets a stiff stop when a deep bump finds little clearance", dgsmal.Inputs{
		uniform("bump", 0.02, 0.08), uniform("clearance", 0.06, 0.12), uniform("spring", 18e3, 24e3), uniform("damper", 1200, 2400), uniform("velocity", 0.5, 1.2),
		uniform("mass", 300, 400), uniform("stop", 2.5e5, 3.5e5),
	}, func(x []float64) (float64, bool) {
		squeeze := x[0] - x[1]
		return 9.81*x[5] + math.Hypot(x[2]*x[0], x[3]*x[4]) + x[6]*max(squeeze, 0), squeeze > 0
	}),

	kinked("sealed-rough-5", "a reservoir's outflow, with a weir that spills beyond an oblique threshold in three inputs", dgsmal.Inputs{
		uniform("level", 10, 14), uniform("storm", 0, 3), uniform("surge", 0, 2), uniform("gate", 1, 2), uniform("discharge", 0.55, 0.7),
		uniform("crest", 9, 11), uniform("seepage", 0, 1), uniform("temperature", 4, 20),
	}, func(x []float64) (float64, bool) {
		head := x[0] + x[1] + x[2] - 16.6
		return x[3]*x[4]*math.Sqrt(19.62*x[0]) + x[6] + 1.3*x[5]*math.Pow(max(head, 0), 1.5), head > 0
	}),

	kinked("sealed-rough-6", "a factory's power bill, with a penalty once four brief loads together pass the contract's limit", dgsmal.Inputs{
		uniform("welder", 0, 100), uniform("press", 0, 90), uniform("hoist", 0, 70), uniform("charger", 0, 60), uniform("base", 180, 260), uniform("hours", 400, 480),
		uniform("price", 0.11, 0.14), uniform("lights", 10, 16), uniform("office", 5, 9), uniform("cooling", 10, 30), uniform("solar", 0, 3000), uniform("standing", 300, 400),
		uniform("levy", 0.02, 0.04), uniform("powerFactor", 0.9, 0.98), uniform("voltage", 390, 410), uniform("shifts", 1, 3),
	}, func(x []float64) (float64, bool) {
		peak := x[0] + x[1] + x[2] + x[3]
		energy := (x[4]+x[7]+x[8]+x[9]+0.02*peak)*x[5] - x[10]
		return energy*x[6]*(1+x[12]) + x[11] + 210*max(peak-222, 0), peak > 222
	}),

	jumping("sealed-rough-7", "a wind turbine's power, halved in the corner where it is cold, damp and cloudy at once", dgsmal.Inputs{
		uniform("wind", 7.5, 9.5), uniform("temperature", -8, 14), uniform("humidity", 0.5, 1), uniform("cloudBase", 50, 650), uniform("yaw", -12, 12),
		uniform("efficiency", 0.42, 0.47), uniform("pressure", 980, 1030), uniform("shear", 0.1, 0.2), uniform("grid", 49.8, 50.2), uniform("age", 0, 10),
	}, func(x []float64) (float64, bool) {
		density := x[6] / (2.87 * (273 + x[1]))
		power := 2.5 * density * x[5] * math.Pow(x[0]*math.Pow(1.2, x[7])*math.Cos(x[4]*math.Pi/180), 3) * (1 - 0.002*x[9])
		iced := x[1] < 1 && x[2] > 0.78 && x[3] < 350
		if iced {
			power *= 0.4
		}
		return power, iced
	}),

	kinked("sealed-rough-8", "a shaft's strain, with plastic flow outside a curved yield surface in three inputs", dgsmal.Inputs{
		uniform("bending", 40, 220), uniform("torsion", 0, 130), uniform("yield", 245, 330), uniform("hardening", 1.5e4, 2.5e4), uniform("modulus", 1.95e5, 2.1e5),
		uniform("warming", 20, 120), uniform("expansion", 1.1e-5, 1.3e-5), uniform("finish", 0.4, 3.2), uniform("keyway", 4, 8),
	}, func(x []float64) (float64, bool) {
		over := math.Sqrt(x[0]*x[0]+3*x[1]*x[1]) - x[2]
		return 1e6 * (x[0]/x[4] + x[5]*x[6] + max(over, 0)/x[3]), over > 0
	}),

	kinked("sealed-rough-9", "a bearing's load, which rises in two opposite corners where misalignment uses up a coupling's play", dgsmal.Inputs{
		uniform("motorOffset", -0.5, 0.5), uniform("pumpOffset", -0.5, 0.5), uniform("torque", 80, 140), uniform("radius", 0.09, 0.11), uniform("rotor", 200, 400),
	}, func(x []float64) (float64, bool) {
		bind := math.Abs(x[0]-x[1]) - 0.68
		return math.Hypot(x[2]/x[3], x[4]) + 3500*max(bind, 0), bind > 0
	}),
}
