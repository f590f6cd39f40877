package surrogate

import (
	"math"

	"example.com/gsa/dgsmal/internal/vec"
)

// A ridge is a fixed profile along one direction in a few inputs. Unlike a
// stationary kernel it can be flat in one region and steep in the next, so it
// covers thresholds, clipping, weakest links and oblique waves. It works on
// standardised inputs v, which have about mean 0 and variance 1.
type ridge struct {
	profile   profile
	front     front
	arms      [maxArms]arm
	count     int // of the arms in use
	weighting weighting
	sharp     bool // of a hinge or step; otherwise it has its width

	// A real front moves a little with many inputs. A few runs on each side cannot show that, nor rule it out.
	leaks     [maxLeaks]leak
	leakCount int

	edge     float64 // where the profile sets in, along the direction; a wave's phase, over π
	logWidth float64
	logSize  float64 // of the prior's standard deviation, over the GP's

	// A real feature's height varies from place to place. Here it does so
	// linearly, in the inputs that tilt names and by the share exp(logTilt).
	tilt    tilt
	logTilt float64
}

const maxArms, maxLeaks = 10, 8

// A leak adds weight·v of its input to the distance past the edge.
type leak struct {
	input  int
	weight float64
}

// An arm is one input's part in a ridge.
type arm struct {
	input  int
	weight float64
	bend   float64 // its curvature in a curved front, or the shift of its side of a box
}

// profile is a ridge's shape in s, the distance past its edge.
type profile uint8

const (
	hinge   profile = iota // max(s, 0), or (s + √(s² + 4w²))/2 with a width w
	onset                  // max(s, 0)²
	step                   // 1/(1 + exp(−s/w))
	bump                   // exp(−s²/2w²)
	wave                   // sin(s/w), along a plane
	product                // the first two arms' v, multiplied: an interaction that neither input shows alone
	line                   // 1, which tilts make a plane; without it, a hinge just outside the runs would be the best fit of a plane
)

type weighting uint8

const (
	free   weighting = iota
	even             // all arms weigh the same
	summed           // and pull the same way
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
)

const (
	curvature = 0.15 // times an arm's bend
	sideShift = 0.35 // the same, for a box
	stepWidth = 0.02 // of a sharp step, whose slope must stay finite
)

func (r *ridge) width() float64 {
	if r.sharp && r.profile == step {
		return stepWidth
	}
	return math.Exp(r.logWidth)
}

func (r *ridge) armOf(input int) int {
	for k := range r.count {
		if r.arms[k].input == input {
			return k
		}
	}
	return -1
}

// weights returns the arms' weights, scaled to a sum of squares of 1.
func (r *ridge) weights() (weights [maxArms]float64) {
	w := weights[:r.count]
	squares := 0.0
	for k := range w {
		switch w[k] = r.arms[k].weight; r.weighting {
		case even:
			w[k] = math.Copysign(1, w[k])
		case summed:
			w[k] = math.Copysign(1, r.arms[0].weight)
		}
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
	return sqrt3 * (1 - 2*math.Exp(math.Log(math.Erfc(r.edge/math.Sqrt2)/2)/float64(r.count)))
}

// distances sets s to the distance past the edge at the columns of v.
func (r *ridge) distances(s []float64, v vec.Matrix) {
	r.armDistances(s, v)
	for _, l := range r.activeLeaks() {
		vec.Axpy(s, l.weight, v.Row(l.input))
	}
}

// hasEdge reports whether the profile has one. If not, the front and the leaks do not apply.
func (r *ridge) hasEdge() bool { return r.profile < wave }

func (r *ridge) contours() front {
	if !r.hasEdge() {
		return plane
	}
	return r.front
}

func (r *ridge) activeLeaks() []leak {
	if !r.hasEdge() {
		return nil
	}
	return r.leaks[:r.leakCount]
}

// leakOf returns the slope that leaks give the distance in one input's v.
func (r *ridge) leakOf(input int) (weight float64) {
	for _, l := range r.activeLeaks() {
		if l.input == input {
			weight += l.weight
		}
	}
	return weight
}

// armDistances is distances without the leaks.
func (r *ridge) armDistances(s []float64, v vec.Matrix) {
	if r.profile == product {
		if copy(s, v.Row(r.arms[0].input)); r.count > 1 {
			vec.Mul(s, s, v.Row(r.arms[1].input))
		}
		return
	}
	if r.contours() == box {
		fill(s, math.Inf(1))
		side := r.side()
		for _, a := range r.arms[:r.count] {
			vec.MinAffine(s, math.Copysign(1, a.weight), v.Row(a.input), -side-sideShift*a.bend)
		}
		return
	}
	start := -r.edge
	if r.profile == wave {
		start *= math.Pi * r.width()
	}
	var bends [maxArms]float64
	weights := r.weights()
	if r.contours() == curved {
		for k, a := range r.arms[:r.count] {
			bends[k] = weights[k] * curvature * a.bend
			start -= bends[k]
		}
	}
	fill(s, start)
	for k, a := range r.arms[:r.count] {
		vec.AddQuadratic(s, v.Row(a.input), weights[k], bends[k])
	}
}

// values sets dst to the ridge at the columns of v, and leaves their distances in s, or a wave's cosines.
func (r *ridge) values(dst, s []float64, v vec.Matrix) {
	r.distances(s, v)
	switch w := r.width(); {
	case r.profile == onset || r.profile == hinge && r.sharp:
		vec.AbsDiff(dst, s, 0)
		vec.Add(dst, dst, s)
		vec.Scale(dst, 0.5, dst)
		if r.profile == onset {
			vec.Mul(dst, dst, dst)
		}
	case r.profile == hinge:
		for p, x := range s {
			dst[p] = (x + math.Sqrt(x*x+4*w*w)) / 2
		}
	case r.profile == step:
		vec.Scale(dst, -1/w, s)
		vec.Exp(dst, dst)
		for p, e := range dst {
			dst[p] = 1 / (1 + e)
		}
	case r.profile == product:
		copy(dst, s)
	case r.profile == line:
		fill(dst, 1)
	case r.profile == bump:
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
		case r.profile == onset:
			dst[p] = 2 * max(x, 0)
		case r.profile == hinge && r.sharp:
			dst[p] = (1 + math.Copysign(1, x)) / 2
		case r.profile == hinge:
			dst[p] = value / (2*value - x)
		case r.profile == step:
			dst[p] = value * (1 - value) / w
		case r.profile == bump:
			dst[p] = -value * x / (w * w)
		case r.profile == line:
			dst[p] = 0
		case r.profile == product:
			dst[p] = 1
		default:
			dst[p] = x / w
		}
	}
}

// addSlopes adds scale times the ridge's slope in the v of one arm, given its rises. s is scratch.
func (r *ridge) addSlopes(dst []float64, scale float64, arm int, rises, s []float64, v vec.Matrix) {
	a := r.arms[arm]
	row := v.Row(a.input)[:len(dst)]
	if r.profile == product {
		if r.count == 1 {
			vec.Axpy(dst, scale, rises)
		} else if arm < 2 {
			vec.MulDiff(s, rises, v.Row(r.arms[1-arm].input), 0, scale)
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
			dst[p] += scale * rises[p] * (1 + 2*curvature*a.bend*x)
		}
	default:
		r.armDistances(s, v)
		sign, limit := math.Copysign(1, a.weight), r.side()+sideShift*a.bend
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
	spread := [...]float64{hinge: 0.55, onset: 1, step: 0.35, bump: 0.35, wave: 0.7, product: 1, line: 0.2}[r.profile]
	if r.profile <= onset {
		return math.Exp(r.logSize+0.8*min(max(r.edge, -0.5), 1.6)) / spread
	}
	return math.Exp(r.logSize) / spread
}

// columnCount is the number of functions that the ridge adds to a model of d inputs: its height, and its tilts.
func (r *ridge) columnCount(d int) int {
	return 1 + [...]int{level: 0, alongArms: r.count, alongAll: d}[r.tilt]
}

// tilts calls do with each input that the height varies in, and the prior
// standard deviation of that slope over the height's own.
func (r *ridge) tilts(d int, do func(input int, sd float64)) {
	switch r.tilt {
	case alongArms:
		sd := math.Exp(r.logTilt) / math.Sqrt(float64(r.count))
		for _, a := range r.arms[:r.count] {
			do(a.input, sd)
		}
	case alongAll:
		sd := math.Exp(r.logTilt) / math.Sqrt(float64(d))
		for input := range d {
			do(input, sd)
		}
	}
}
