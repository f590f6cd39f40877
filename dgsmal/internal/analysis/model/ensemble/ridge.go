package ensemble

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

// A ridge is a fixed profile along one direction in a few inputs. Unlike a
// stationary kernel it can be flat in one region and steep in the next, so it
// covers thresholds, clipping, weakest links and oblique waves. It works on
// standardised inputs v, which have about mean 0 and variance 1.
type ridge struct {
	Profile profile
	Front   front
	Arms    [maxArms]arm
	Count   int  // of the arms in use
	Sharp   bool // of a hinge or step; otherwise it has its width

	// A real front moves a little with many inputs. A few runs on each side cannot show that, nor rule it out.
	Leaks     [maxLeaks]leak
	LeakCount int

	Edge     float64 // where the profile sets in, along the direction; a wave's phase, over π
	LogWidth float64
	LogSize  float64 // of the prior's standard deviation, over the GP's

	// A real feature's height varies from place to place. Here it does so
	// linearly, in the inputs that tilt names and by the share exp(logTilt).
	Tilt    tilt
	LogTilt float64
}

const maxArms, maxLeaks = 10, 8

// A leak adds weight·v of its input to the distance past the edge.
type leak struct {
	Input  int     `json:",omitzero"`
	Weight float64 `json:",omitzero"`
}

// An arm is one input's part in a ridge.
type arm struct {
	Input  int     `json:",omitzero"`
	Weight float64 `json:",omitzero"`
	Bend   float64 `json:",omitzero"` // its curvature in a curved front or a band, the shift of its side of a box, or an island's centre
}

// profile is a ridge's shape in s, the distance past its edge.
type profile uint8

const (
	hinge   profile = iota // max(s, 0), or (s + √(s² + 4w²))/2 with a width w
	step                   // 1 past the edge, or 1/(1 + exp(−s/w)) with a width w
	bump                   // exp(−s²/2w²)
	wave                   // sin(s/w), along a plane
	product                // the first two arms' v, multiplied: an interaction that neither input shows alone
	line                   // 1, which tilts make a plane; without it, a hinge just outside the runs would be the best fit of a plane
)

type tilt uint8

const (
	level tilt = iota
	alongArms
	alongAll
)

// front is the shape of a ridge's contours.
type front uint8

const (
	plane  front = iota // Σ weight·v
	curved              // Σ weight·(v + curvature·bend·(v² − 1))
	box                 // the least of ±v − side: every input must be past its own limit
	band                // half the width, less the distance from a curved plane through the middle
	round               // (R² − Σ count·weight²·(v − bend)²)/2R: an island
)

const (
	curvature = 0.15 // times an arm's bend
	sideShift = 0.35 // the same, for a box
	edgeMean  = 0.5  // of its prior; a band lies that much nearer the middle
	bandWidth = 0.4  // half of it, over the ridge's width
	stepWidth = 0.02 // over which a sharp step's slope is spread, so that it stays finite
)

func (r *ridge) width() float64 {
	if r.Sharp && r.Profile == step {
		return stepWidth
	}
	return math.Exp(r.LogWidth)
}

func (r *ridge) armOf(input int) int {
	for k := range r.Count {
		if r.Arms[k].Input == input {
			return k
		}
	}
	return -1
}

// weights returns the arms' weights, scaled to a sum of squares of 1.
func (r *ridge) weights() (weights [maxArms]float64) {
	w := weights[:r.Count]
	squares := 0.0
	for k := range w {
		w[k] = r.Arms[k].Weight
		squares += w[k] * w[k]
	}
	scale := 1 / math.Sqrt(squares)
	for k := range w {
		w[k] *= scale
	}
	return weights
}

// side returns the limit on each ±v that gives a box of uniform inputs the volume that a plane cuts off.
func (r *ridge) side() float64 {
	return sqrt3 * (1 - 2*math.Exp(math.Log(math.Erfc(r.Edge/math.Sqrt2)/2)/float64(r.Count)))
}

// radius returns that of an island, whose volume is about a third of a box's.
func (r *ridge) radius() float64 { return (sqrt3 - r.side()) / 2 * (0.2 + 0.2*float64(r.Count)) }

// distances sets s to the distance past the edge at the columns of v.
func (r *ridge) distances(s []float64, v vec.Matrix) {
	r.armDistances(s, v)
	for _, l := range r.activeLeaks() {
		vec.Axpy(s, l.Weight, v.Row(l.Input))
	}
}

// hasEdge reports whether the profile has one. If not, the front and the leaks do not apply.
func (r *ridge) hasEdge() bool { return r.Profile < wave }

func (r *ridge) contours() front {
	if !r.hasEdge() {
		return plane
	}
	return r.Front
}

func (r *ridge) activeLeaks() []leak {
	if !r.hasEdge() {
		return nil
	}
	return r.Leaks[:r.LeakCount]
}

// leakOf returns the slope that leaks give the distance in one input's v.
func (r *ridge) leakOf(input int) (weight float64) {
	for _, l := range r.activeLeaks() {
		if l.Input == input {
			weight += l.Weight
		}
	}
	return weight
}

// armDistances is distances without the leaks.
func (r *ridge) armDistances(s []float64, v vec.Matrix) {
	if r.Profile == product {
		if copy(s, v.Row(r.Arms[0].Input)); r.Count > 1 {
			vec.Mul(s, s, v.Row(r.Arms[1].Input))
		}
		return
	}
	if r.contours() == box {
		fill(s, math.Inf(1))
		side := r.side()
		for _, a := range r.Arms[:r.Count] {
			vec.MinAffine(s, math.Copysign(1, a.Weight), v.Row(a.Input), -side-sideShift*a.Bend)
		}
		return
	}
	if r.contours() == round {
		radius, weights := r.radius(), r.weights()
		fill(s, radius/2)
		for k, a := range r.Arms[:r.Count] {
			c := float64(r.Count) * weights[k] * weights[k] / (2 * radius)
			vec.AddQuadratic(s, v.Row(a.Input), 2*c*a.Bend, -c)
			vec.Affine(s, 1, s, -c*a.Bend*a.Bend)
		}
		return
	}
	if r.planeDistances(s, v); r.contours() == band {
		vec.AbsDiff(s, s, -edgeMean)
		vec.Affine(s, -1, s, bandWidth*math.Exp(r.LogWidth))
	}
}

// planeDistances is armDistances for a front that is plane or curved, and gives a band its middle.
func (r *ridge) planeDistances(s []float64, v vec.Matrix) {
	start := -r.Edge
	if r.Profile == wave {
		start *= math.Pi * r.width()
	}
	var bends [maxArms]float64
	weights := r.weights()
	if r.contours() != plane {
		for k, a := range r.Arms[:r.Count] {
			bends[k] = weights[k] * curvature * a.Bend
			start -= bends[k]
		}
	}
	fill(s, start)
	for k, a := range r.Arms[:r.Count] {
		vec.AddQuadratic(s, v.Row(a.Input), weights[k], bends[k])
	}
}

// values sets dst to the ridge at the columns of v, and leaves their distances in s, or a wave's cosines.
func (r *ridge) values(dst, s []float64, v vec.Matrix) {
	r.distances(s, v)
	switch w := r.width(); {
	case r.Profile == hinge && r.Sharp:
		vec.AbsDiff(dst, s, 0)
		vec.Add(dst, dst, s)
		vec.Scale(dst, 0.5, dst)
	case r.Profile == hinge:
		for p, x := range s {
			dst[p] = (x + math.Sqrt(x*x+4*w*w)) / 2
		}
	case r.Profile == step && r.Sharp: // any leak past the edge would reward the front that lies furthest from the runs
		for p, x := range s {
			dst[p] = (1 + math.Copysign(1, x)) / 2
		}
	case r.Profile == step:
		vec.Scale(dst, -1/w, s)
		vec.Exp(dst, dst)
		for p, e := range dst {
			dst[p] = 1 / (1 + e)
		}
	case r.Profile == product:
		copy(dst, s)
	case r.Profile == line:
		fill(dst, 1)
	case r.Profile == bump:
		vec.Gaussian(dst, s, 0.5/(w*w), 0, 1)
	default:
		vec.Scale(s, 1/w, s)
		vec.SinCos(dst, s, s)
	}
}

// rises turns what values left in dst and s into the profile's derivative in s.
func (r *ridge) rises(dst, s []float64) {
	w := r.width()
	for p, value := range dst {
		switch x := s[p]; {
		case r.Profile == hinge && r.Sharp:
			dst[p] = (1 + math.Copysign(1, x)) / 2
		case r.Profile == hinge:
			dst[p] = value / (2*value - x)
		case r.Profile == step:
			e := math.Exp(-math.Abs(x) / w)
			dst[p] = e / ((1 + e) * (1 + e) * w)
		case r.Profile == bump:
			dst[p] = -value * x / (w * w)
		case r.Profile == line:
			dst[p] = 0
		case r.Profile == product:
			dst[p] = 1
		default:
			dst[p] = x / w
		}
	}
}

// addSlopes adds scale times the ridge's slope in the v of one arm, given its rises. s is scratch.
func (r *ridge) addSlopes(dst []float64, scale float64, arm int, rises, s []float64, v vec.Matrix) {
	a := r.Arms[arm]
	row := v.Row(a.Input)[:len(dst)]
	if r.Profile == product {
		if r.Count == 1 {
			vec.Axpy(dst, scale, rises)
		} else if arm < 2 {
			vec.MulDiff(s, rises, v.Row(r.Arms[1-arm].Input), 0, scale)
			vec.Add(dst, dst, s)
		}
		return
	}
	switch r.contours() {
	case plane:
		vec.Axpy(dst, scale*r.weights()[arm], rises)
	case curved:
		scale *= r.weights()[arm]
		for p, x := range row {
			dst[p] += scale * rises[p] * (1 + 2*curvature*a.Bend*x)
		}
	case band:
		r.planeDistances(s, v)
		scale *= r.weights()[arm]
		for p, x := range s {
			dst[p] -= scale * math.Copysign(1, x+edgeMean) * rises[p] * (1 + 2*curvature*a.Bend*row[p])
		}
	case round:
		scale *= float64(r.Count) * math.Pow(r.weights()[arm], 2) / r.radius()
		for p, x := range row {
			dst[p] -= scale * rises[p] * (x - a.Bend)
		}
	default:
		r.armDistances(s, v)
		sign, limit := math.Copysign(1, a.Weight), r.side()+sideShift*a.Bend
		for p, x := range row {
			if sign*x-limit <= s[p]+1e-12 { // the nearest side
				dst[p] += scale * sign * rises[p]
			}
		}
	}
}

// scale returns the prior standard deviation of the ridge's amplitude, over the
// GP's. It undoes, roughly, the profile's own spread over the inputs.
func (r *ridge) scale() float64 {
	spread := [...]float64{hinge: 0.55, step: 0.35, bump: 0.35, wave: 0.7, product: 1, line: 0.2}[r.Profile]
	if r.Profile == hinge && r.Front >= band { // s is small within it
		return 8 * math.Exp(r.LogSize) / spread
	}
	if r.Profile == hinge {
		return math.Exp(r.LogSize+0.8*min(max(r.Edge, -0.5), 1.6)) / spread
	}
	return math.Exp(r.LogSize) / spread
}

// columnCount is the number of functions that the ridge adds to a model of d inputs: its height, and its tilts.
func (r *ridge) columnCount(d int) int {
	return 1 + [...]int{level: 0, alongArms: r.Count, alongAll: d}[r.Tilt]
}

// tilts calls do with each input that the height varies in, and the prior
// standard deviation of that slope over the height's own.
func (r *ridge) tilts(d int, do func(input int, sd float64)) {
	switch r.Tilt {
	case alongArms:
		sd := math.Exp(r.LogTilt) / math.Sqrt(float64(r.Count))
		for _, a := range r.Arms[:r.Count] {
			do(a.Input, sd)
		}
	case alongAll:
		sd := math.Exp(r.LogTilt) / math.Sqrt(float64(d))
		for input := range d {
			do(input, sd)
		}
	}
}
