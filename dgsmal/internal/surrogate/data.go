package surrogate

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Data are the runs of one output.
type Data struct {
	X [][]float64 // on the unit cube
	Y []float64   // scaled to run from 0 to 1
	// Noise is the stated standard deviation of Y's noise; 0 means unknown.
	Noise float64
	// LogRatios holds ln(upper/lower) for inputs on a logarithmic scale and 0 for the others.
	LogRatios []float64
}

func (d *Data) dim() int { return len(d.LogRatios) }

// straightening returns the warp that makes input i linear in the user's units.
func (d *Data) straightening(i int) warp { return warp(min(d.LogRatios[i], 30)) }

// outputStraightening returns, for an output that spans decades, the warp that
// is nearly its logarithm, and otherwise 0. The gap between the two least values
// stands in for the distance to zero, which would depend on the output's units.
func (d *Data) outputStraightening() warp {
	y := slices.Compact(slices.Sorted(slices.Values(d.Y)))
	switch median := y[len(y)/2]; {
	case len(y) < 5:
	case median < 0.02:
		return warp(-math.Log(y[1]))
	case median > 0.98:
		return warp(math.Log(1 - y[len(y)-2]))
	}
	return 0
}

// noisePrior is the prior of logNoise. With stated noise, that ratio is a way
// to write the signal's variance, which is near that of the data.
func (d *Data) noisePrior() normal {
	if d.Noise == 0 {
		return noisePrior
	}
	_, sd := stat.PopMeanStdDev(d.Y, nil)
	return normal{2 * math.Log(d.Noise/sd), 2}
}

// outputScale maps a GP's z to the output y = warp(mean + sd·z).
type outputScale struct {
	warp     warp
	mean, sd float64
	// reach is how far the warp holds beyond the runs' range; further out it goes
	// on as a line. No run can tell, so members differ in it.
	reach float64
}

// value returns y and dy/dz.
func (o outputScale) value(z float64) (y, slope float64) {
	t := o.mean + o.sd*z
	within := min(max(t, -o.reach), 1+o.reach)
	y = o.warp.apply(within)
	slope = o.warp.slopeAt(y)
	return y + slope*(t-within), slope * o.sd
}

// targets are outputs as a GP sees them: unwarped, then standardised.
type targets struct {
	outputScale
	y           []float64
	tied        []bool // whether an earlier run has the same y
	z           []float64
	logJacobian float64 // Σ ln dz/dy
	stretch     float64 // the geometric mean of dz/dy, which scales the noise
}

func newTargets(y []float64) targets {
	t, seen := targets{y: y}, map[float64]bool{}
	for _, v := range y {
		t.tied = append(t.tied, seen[v])
		seen[v] = true
	}
	return t
}

// set takes the first rows of y through a warp.
func (t *targets) set(rows int, w warp) {
	y := t.y[:rows]
	t.warp, t.z = w, t.z[:0]
	for _, v := range y {
		t.z = append(t.z, w.invert(v))
	}
	t.mean, t.sd = stat.PopMeanStdDev(t.z, nil)
	t.logJacobian = 0
	for p, v := range y {
		t.z[p] = (t.z[p] - t.mean) / t.sd
		// A clipped output has many runs at one value, and stretching that
		// value would raise the likelihood without end. So ties count once.
		if !t.tied[p] {
			t.logJacobian -= math.Log(w.slopeAt(v))
		}
	}
	t.logJacobian -= float64(rows) * math.Log(t.sd)
	t.stretch = math.Exp(t.logJacobian / float64(len(y)))
}

// shuffled returns the runs in random order, but with the lowest and highest
// output first, so that the first rows are never constant.
func (d Data) shuffled(rng *rand.Rand) Data {
	lowest, highest := floats.MinIdx(d.Y), floats.MaxIdx(d.Y)
	others := slices.DeleteFunc(rng.Perm(len(d.Y)), func(p int) bool { return p == lowest || p == highest })
	x, y := d.X, d.Y
	d.X, d.Y = nil, nil
	for _, p := range append([]int{lowest, highest}, others...) {
		d.X, d.Y = append(d.X, x[p]), append(d.Y, y[p])
	}
	return d
}
