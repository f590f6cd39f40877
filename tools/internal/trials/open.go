package trials

import (
	"math"

	"example.com/gsa/dgsmal"
)

var open = []Trial{
	smooth("plume", "the ground concentration downwind of a stack, in µg/m³", dgsmal.Inputs{
		uniform("emission", 80, 120), dgsmal.Weibull("wind", 2.2, 4, 2), dgsmal.Normal("bearing", 0, 4), uniform("distance", 900, 1500),
		uniform("stack", 35, 60), uniform("buoyancy", 40, 90), uniform("spread", 0.06, 0.1), uniform("decay", 0, 1e-4), uniform("humidity", 0.3, 0.9),
	}, func(x []float64) float64 {
		emission, wind, bearing, distance, stack, buoyancy, spread, decay := x[0], x[1], x[2]*math.Pi/180, x[3], x[4], x[5], x[6], x[7]
		across, up := 0.11*distance, spread*distance/math.Sqrt(1+0.0005*distance)
		offsets := square(distance*math.Sin(bearing)/across) + square((stack+buoyancy/wind)/up)
		return 1e6 * emission / (math.Pi * wind * across * up) * math.Exp(-offsets/2-decay*distance/wind)
	}),

	smooth("pipeline", "the pressure needed to drive turbulent flow through a rough pipe, in kPa", dgsmal.Inputs{
		uniform("flow", 0.02, 0.05), uniform("diameter", 0.12, 0.18), uniform("length", 400, 600), dgsmal.LogUniform("roughness", 1e-5, 1e-3),
		uniform("viscosity", 5e-4, 1.5e-3), uniform("density", 980, 1020), uniform("fittings", 4, 16), uniform("lift", 0, 12),
	}, func(x []float64) float64 {
		flow, diameter, length, roughness, viscosity, density, fittings, lift := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]
		speed := 4 * flow / (math.Pi * diameter * diameter)
		friction := 1 / square(1.8*math.Log10(math.Pow(roughness/diameter/3.7, 1.11)+6.9*viscosity/(density*speed*diameter)))
		return density * ((friction*length/diameter+fittings)*speed*speed/2 + 9.81*lift) / 1000
	}),

	smooth("oral-dose", "a drug's concentration in plasma some hours after a dose, in mg/l", dgsmal.Inputs{
		dgsmal.LogNormal("absorption", 0.3, 0.3), dgsmal.LogNormal("clearance", 1.7, 0.3), dgsmal.LogNormal("volume", 3.7, 0.2),
		dgsmal.Triangular("available", 0.6, 0.95, 0.7), uniform("hours", 2, 10), uniform("dose", 490, 510),
	}, func(x []float64) float64 {
		absorption, elimination, volume, available, hours, dose := x[0], x[1]/x[2], x[2], x[3], x[4], x[5]
		return available * dose / volume * absorption * (math.Exp(-elimination*hours) - math.Exp(-absorption*hours)) / (absorption - elimination)
	}),

	smooth("heat-exchanger", "the duty of a fouled cross-flow exchanger, in kW", dgsmal.Inputs{
		uniform("water", 0.8, 2), uniform("air", 0.4, 2.4), uniform("area", 15, 45), uniform("hWater", 2000, 5000), uniform("hAir", 40, 120),
		dgsmal.LogUniform("fouling", 1e-4, 3e-3), uniform("hot", 70, 95), uniform("cold", 5, 30), uniform("pressure", 2e5, 4e5),
	}, func(x []float64) float64 {
		water, air, area, hWater, hAir, fouling, hot, cold := 4180*x[0], 1005*x[1], x[2], x[3], x[4], x[5], x[6], x[7]
		units, ratio := area/(1/hWater+1/hAir+fouling)/air, air/water
		effectiveness := 1 - math.Exp(math.Pow(units, 0.22)/ratio*math.Expm1(-ratio*math.Pow(units, 0.78)))
		return effectiveness * air * (hot - cold) / 1000
	}),

	smooth("transistor", "a MOSFET's drain current from weak to strong inversion, in µA", dgsmal.Inputs{
		uniform("gate", 0.35, 0.75), dgsmal.Normal("threshold", 0.45, 0.04), uniform("drain", 0.1, 1), uniform("slope", 1.2, 1.5), uniform("temperature", 260, 380),
		uniform("width", 1.9, 2.1), uniform("length", 0.16, 0.22), dgsmal.Normal("gain", 300, 15), uniform("modulation", 0.05, 0.15),
	}, func(x []float64) float64 {
		gate, threshold, drain, slope, temperature, width, length, gain, modulation := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8]
		thermal, pinch := 8.617e-5*temperature, (gate-threshold)/slope
		charge := func(v float64) float64 { return square(math.Log1p(math.Exp(v / (2 * thermal)))) }
		specific := 2 * slope * gain * math.Pow(300/temperature, 1.5) * width / length * thermal * thermal
		return specific * (charge(pinch) - charge(pinch-drain)) * (1 + modulation*drain)
	}),

	smooth("building", "a house's yearly heat demand, from twenty inputs of which few matter, in MWh", dgsmal.Inputs{
		uniform("wallArea", 140, 160), uniform("insulation", 0.04, 0.2), uniform("conductivity", 0.032, 0.042), uniform("brick", 0.2, 0.3),
		uniform("windowArea", 22, 30), uniform("windowU", 1, 2.8), uniform("roofArea", 85, 95), uniform("roofU", 0.15, 0.25),
		uniform("floorU", 0.2, 0.3), uniform("volume", 380, 420), dgsmal.LogUniform("airChanges", 0.25, 1.2), uniform("recovery", 0, 0.3),
		uniform("indoor", 18, 22.5), uniform("outdoor", 4, 6), uniform("sun", 45, 60), uniform("glazing", 0.5, 0.65),
		uniform("people", 250, 400), uniform("boiler", 0.86, 0.94), uniform("colour", 0.3, 0.8), uniform("orientation", -20, 20),
	}, func(x []float64) float64 {
		fabric := x[0]/(0.17+x[1]/x[2]+x[3]/0.8) + x[4]*x[5] + x[6]*(x[7]+0.6*x[8])
		loss := (fabric + 0.34*x[9]*x[10]*(1-x[11])) * (x[12] - x[13])
		gain := x[4]*x[14]*x[15] + x[16]
		return 5e-3 * loss * math.Exp(-gain/loss) / x[17]
	}),

	smooth("cantilever", "the tip deflection of a box beam under two loads and its own weight, in mm", dgsmal.Inputs{
		dgsmal.Normal("vertical", 4000, 500), dgsmal.Normal("lateral", 1500, 300), uniform("length", 1.8, 2.4), dgsmal.Normal("modulus", 7e10, 3e9),
		uniform("width", 0.06, 0.09), uniform("height", 0.1, 0.15), uniform("wall", 0.004, 0.006), uniform("density", 2600, 2800),
	}, func(x []float64) float64 {
		vertical, lateral, length, modulus, w, h, wall, density := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]
		wi, hi := w-2*wall, h-2*wall
		vertical += 0.375 * 9.81 * density * length * (w*h - wi*hi)
		return 4000 * length * length * length / modulus * math.Hypot(vertical/(w*h*h*h-wi*hi*hi*hi), lateral/(h*w*w*w-hi*wi*wi*wi))
	}),

	smooth("hardenability", "a steel's share of martensite: an S-curve along one mix of its alloys and its cooling", dgsmal.Inputs{
		uniform("carbon", 0.25, 0.45), uniform("manganese", 0.6, 1.2), uniform("silicon", 0.15, 0.35), uniform("nickel", 0, 0.6),
		uniform("chromium", 0.2, 1.1), uniform("molybdenum", 0.1, 0.25), uniform("copper", 0, 0.2), uniform("sulphur", 0, 0.03),
		uniform("phosphorus", 0, 0.03), dgsmal.LogUniform("cooling", 8, 40), uniform("grain", 6, 8), uniform("soak", 1800, 3600),
	}, func(x []float64) float64 {
		alloy := 4.6*x[0] + 1.05*x[1] + 0.2*x[2] + 0.54*x[3] + 1.3*x[4] + 2*x[5] + 0.3*x[6] - 0.1*x[10]
		return 100 / (1 + math.Exp(-2.6*(alloy+0.8*math.Log(x[9])-5.6)))
	}),

	smooth("rocket", "the speed that two stages give a payload, in m/s", dgsmal.Inputs{
		uniform("isp1", 275, 305), uniform("isp2", 330, 360), uniform("fuel1", 3.6e5, 4.2e5), uniform("fuel2", 8e4, 1.1e5), uniform("dry1", 0.05, 0.08),
		uniform("dry2", 0.035, 0.07), uniform("payload", 6000, 16000), uniform("fairing", 1500, 2200), uniform("drag", 100, 160), uniform("latitude", 5, 50),
	}, func(x []float64) float64 {
		isp1, isp2, fuel1, fuel2, dry1, dry2, payload, fairing, drag, latitude := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9]
		empty2 := payload + dry2*fuel2
		empty1 := empty2 + fuel2 + fairing + dry1*fuel1
		return 9.81*(isp1*math.Log1p(fuel1/empty1)+isp2*math.Log1p(fuel2/empty2)) - drag + 465*math.Cos(latitude*math.Pi/180)
	}),

	kinked("lock-in", "a riser's stress, with a dome of vibration inside an ellipse of two inputs, away from the edges", dgsmal.Inputs{
		uniform("current", 0.2, 1.4), uniform("tension", 800, 1600), uniform("pressure", 10, 20), uniform("wall", 18, 24), uniform("damping", 0.8, 1.2), uniform("salinity", 32, 37),
	}, func(x []float64) (float64, bool) {
		u, v := (x[0]-0.95)/1.2, (x[1]-1100)/800
		depth := 1 - square((u+v)/0.36) - square((u-v)/0.2)
		return 130*x[2]/x[3] + 0.01*x[1] + 90/x[4]*max(depth, 0), depth > 0
	}),

	kinked("blight", "a crop's yield, with a loss that grows into the corner where nights are both warm and wet", dgsmal.Inputs{
		uniform("nitrogen", 60, 200), uniform("water", 300, 550), uniform("sun", 1300, 1500), uniform("night", 6, 18), uniform("wetness", 0, 14), uniform("density", 250, 350),
		uniform("pH", 6, 7), uniform("potash", 40, 90), uniform("sowing", -10, 10), uniform("depth", 2, 5), uniform("rows", 12, 20), uniform("slope", 0, 4), uniform("stones", 0, 0.05),
	}, func(x []float64) (float64, bool) {
		potential := 0.008 * x[2] * -math.Expm1(-x[0]/70) * math.Tanh(x[1]/330) * x[5] / (x[5] + 30)
		pressure := max(x[3]-14, 0) * max(x[4]-9, 0)
		return potential * (1 - 0.05*square(x[6]-6.6) - 2e-4*x[8]*x[8] - x[12]/2) * math.Exp(-pressure/9), pressure > 0
	}),

	kinked("critical-path", "a project's length: the longest of three chains of tasks, two of which seldom govern", dgsmal.Inputs{
		dgsmal.Triangular("design", 20, 32, 0.3), uniform("ground", 14, 20), dgsmal.Triangular("frame", 30, 46, 0.4), uniform("roof", 10, 14), uniform("fitting", 18, 26),
		dgsmal.LogNormal("permit", 3.55, 0.4), uniform("hookup", 24, 32), dgsmal.Weibull("delivery", 1.6, 22, 20), uniform("install", 8, 16),
		uniform("handover", 3, 5), uniform("signage", 2, 10), uniform("garden", 5, 20),
	}, func(x []float64) (float64, bool) {
		usual, other := x[1]+x[2]+x[3]+x[4], max(x[5]+x[6], x[7]+x[8]+10)
		return x[0] + max(usual, other) + x[9], other > usual
	}),

	jumping("stall", "a wing's lift, which drops when gusts and ice together bring it to stall", dgsmal.Inputs{
		uniform("speed", 55, 70), uniform("density", 1, 1.25), uniform("area", 15.5, 16.5), uniform("flap", 0, 15), uniform("gust", 0, 4),
		uniform("ice", 0, 5), uniform("aspect", 7, 8),
	}, func(x []float64) (float64, bool) {
		coefficient := (0.9 + 0.02*x[3] + 0.01*x[4]) * x[6] / (x[6] + 2)
		stalled := x[4]*math.Sqrt(x[5]) > 6
		if stalled {
			coefficient *= 0.55
		}
		return x[0] * x[0] * x[1] * x[2] * coefficient / 2000, stalled
	}),

	jumping("transition", "a cooling channel's wall temperature, which jumps where the flow turns laminar", dgsmal.Inputs{
		uniform("flow", 0.01, 0.04), dgsmal.LogUniform("viscosity", 4e-4, 1.6e-3), uniform("diameter", 0.0045, 0.0055), uniform("flux", 2e4, 4e4), uniform("inlet", 15, 45),
	}, func(x []float64) (float64, bool) {
		reynolds := 4 * x[0] / (math.Pi * x[1] * x[2])
		nusselt, laminar := 0.023*math.Pow(reynolds, 0.8)*math.Pow(7000*x[1], 0.4), reynolds < 2900
		if laminar {
			nusselt = 7
		}
		return x[4] + x[3]*x[2]/(0.6*nusselt), laminar
	}),

	jumping("chatter", "a milled surface's roughness, which jumps in an oblique band of speed and overhang", dgsmal.Inputs{
		uniform("speed", 6000, 12000), uniform("overhang", 40, 70), uniform("feed", 0.08, 0.16), uniform("nose", 0.6, 1), uniform("wear", 0, 0.2), uniform("coolant", 4, 10), uniform("hardness", 180, 220),
	}, func(x []float64) (float64, bool) {
		roughness := 32*x[2]*x[2]/x[3]*(1+1.5*x[4]) + 5e-4*x[6]
		chatters := math.Abs(x[0]+110*x[1]-16800) < 400
		if chatters {
			roughness += 0.8
		}
		return roughness, chatters
	}),

	kinked("servo", "a servo's tracking error, which grows quickly once the torque that it needs is clipped", dgsmal.Inputs{
		uniform("inertia", 0.01, 0.03), uniform("acceleration", 50, 200), uniform("limit", 3.6, 5), uniform("gain", 40, 80), uniform("speed", 8, 12),
		uniform("friction", 0.1, 0.2), uniform("encoder", 0.001, 0.01), uniform("supply", 22, 26),
	}, func(x []float64) (float64, bool) {
		lacking := x[0]*x[1] + x[5] - x[2]
		return x[4]/x[3] + x[6] + 0.2*max(lacking, 0), lacking > 0
	}),

	jumping("slip", "a bolted joint's movement, which jumps when shear overcomes friction; four of eighteen inputs decide that", dgsmal.Inputs{
		uniform("shear", 20, 40), uniform("friction", 0.2, 0.5), uniform("preload", 100, 160), uniform("relaxation", 0, 0.25), uniform("gap", 0.18, 0.22), uniform("span", 300, 500),
		uniform("plate", 8, 14), uniform("width", 70, 90), uniform("modulus", 200, 210), uniform("warming", 0, 40), uniform("expansion", 1.1e-5, 1.3e-5), uniform("washer", 2, 4),
		uniform("thread", 1.5, 2), uniform("coating", 5, 25), uniform("edge", 25, 40), uniform("pitch", 50, 70), uniform("humidity", 0.3, 0.9), uniform("grip", 20, 30),
	}, func(x []float64) (float64, bool) {
		movement := x[0]*x[5]/(x[6]*x[7]*x[8]) + x[5]*x[9]*x[10] + 1e-5*x[0]*x[17]
		slips := x[0] > x[1]*x[2]*(1-x[3])*1.2
		if slips {
			movement += x[4]
		}
		return movement, slips
	}),

	kinked("strut", "a strut's strength: the least of yield, which usually governs, buckling and a weld's failure", dgsmal.Inputs{
		dgsmal.Normal("yield", 300, 18), uniform("area", 900, 1100), uniform("length", 1.2, 2.6), uniform("fixity", 0.6, 1), uniform("throat", 3, 8),
		uniform("weld", 120, 300), uniform("paint", 50, 150), uniform("temperature", -10, 40), uniform("holes", 0, 0.03),
	}, func(x []float64) (float64, bool) {
		yield := x[0] * x[1] * (1 - x[8]) / 1000
		other := min(1250/square(x[2]*x[3]), 0.56*x[4]*x[5])
		return min(yield, other), other < yield
	}),
}
