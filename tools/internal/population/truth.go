package population

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/trials"
)

// Truth is what a study of a simulator should find, without the noise. Its terms are those of docs/measures.md.
type Truth struct {
	Total, First []float64 // the Sobol indices
	Sq           []float64 // the mean squared slopes; nil if the simulator jumps

	Mean, SD, Q05, Q50, Q95 float64
}

// Truth integrates the formula itself, to about 0.002 in an index. Total indices are Jansen's, and first-order ones Saltelli's.
func (s *Simulator) Truth() Truth {
	switch { // the error falls more slowly with a kink, and more slowly still with a jump
	case s.jumps():
		return s.integrate(4 * fewestPoints)
	case s.Class == Thresholds:
		return s.integrate(2 * fewestPoints)
	}
	return s.integrate(fewestPoints)
}

func (s *Simulator) jumps() bool { return s.Shape == "jump" }

// integrate takes n points, which also give the slopes, and doubles them up to three
// times. It is done with an input once two doublings in a row have hardly moved its indices.
func (s *Simulator) integrate(n int) Truth {
	const tolerance = 0.002
	d := len(s.Inputs)
	t := Truth{Total: make([]float64, d), First: make([]float64, d), Sq: make([]float64, d)}
	w, active := s.newWalker(), slices.Clone(s.law.ranked)
	sums := make([]struct{ jansen, saltelli, change, moved float64 }, d)
	var outputs []float64
	for k, next := 0, n/4; k < 8*n && len(active) > 0; next *= 2 {
		for ; k < next; k++ {
			a, b := w.visit(k)
			outputs = append(outputs, a, b)
			for _, i := range active {
				redrawn, shared := w.exchange(i)
				sums[i].jansen += square(redrawn-a) / 2
				sums[i].saltelli += b * (shared - a)
				sums[i].change += shared - a
				if k < n && !s.jumps() {
					t.Sq[i] += w.squaredSlope(i) / float64(n)
				}
			}
		}
		t.Mean, t.SD = stat.PopMeanStdDev(outputs, nil)
		active = slices.DeleteFunc(active, func(i int) bool {
			sum, scale := &sums[i], float64(k)*t.SD*t.SD
			total, first, before := sum.jansen/scale, (sum.saltelli-t.Mean*sum.change)/scale, sum.moved
			sum.moved = max(math.Abs(total-t.Total[i]), math.Abs(first-t.First[i]))
			t.Total[i], t.First[i] = total, first
			return k >= n && max(sum.moved, before/2) < tolerance
		})
	}
	t.Q05, t.Q50, t.Q95 = quantile(outputs, 0.05), quantile(outputs, 0.5), quantile(outputs, 0.95)
	if s.jumps() {
		t.Sq = nil
	}
	return t
}

// A walker holds the formula's values at two independent points, a and b. To move from a, it runs only the steps that change.
type walker struct {
	*Simulator
	a, b, moved      []float64
	point, p, q      []float64 // the lattice's, and the probabilities of a and b
	scoresA, scoresB [2]float64
	steps            []formula // for each input
	nudges           []float64
}

func (s *Simulator) newWalker() *walker {
	d := len(s.Inputs)
	n := d + len(s.formula)
	w := &walker{Simulator: s, a: make([]float64, n), b: make([]float64, n), moved: make([]float64, n), point: make([]float64, 2*d), p: make([]float64, d), q: make([]float64, d)}
	for i, in := range s.Inputs {
		changed := uint64(1) << i
		if s.law.rho != 0 && slices.Contains(s.law.pair[:], i) {
			changed = 1<<s.law.pair[0] | 1<<s.law.pair[1]
		}
		w.steps = append(w.steps, s.needed.after(changed))
		w.nudges = append(w.nudges, 1e-6*(trials.Quantile(in, 0.75)-trials.Quantile(in, 0.25)))
	}
	return w
}

// visit gives the strongest inputs the first coordinates, which are the most even.
func (w *walker) visit(k int) (a, b float64) {
	lattice(k, w.point)
	for rank, i := range w.law.ranked {
		w.p[i], w.q[i] = w.point[2*rank], w.point[2*rank+1]
	}
	w.scoresA, w.scoresB = w.law.fill(w.a, w.p), w.law.fill(w.b, w.q)
	return w.needed.run(w.a), w.needed.run(w.b)
}

// with returns the output at a, but with another value of input i.
func (w *walker) with(i int, x float64) float64 {
	copy(w.moved, w.a)
	w.moved[i] = x
	return w.steps[i].run(w.moved)
}

// exchange returns two outputs: with input i drawn anew given a's others, and with b's input i and the others drawn given that.
// They are the same unless the input is correlated.
func (w *walker) exchange(i int) (redrawn, shared float64) {
	own := slices.Index(w.law.pair[:], i)
	if w.law.rho == 0 || own < 0 {
		y := w.with(i, w.b[i])
		return y, y
	}
	a, b, rho, other := w.scoresA, w.scoresB, w.law.rho, 1-own
	redrawn = w.with(i, w.law.atScore(i, b[own]+rho*(a[other]-b[other])))
	partner := w.law.pair[other]
	w.moved[i], w.moved[partner] = w.b[i], w.law.atScore(partner, a[other]+rho*(b[own]-a[own]))
	return redrawn, w.steps[i].run(w.moved)
}

// squaredSlope has the squared DGSM as its mean.
func (w *walker) squaredSlope(i int) float64 {
	y := w.a[len(w.a)-1]
	switch in := &w.Inputs[i]; in.Dist {
	case dgsmal.DistChoice: // the step to another level
		n := trials.Quantile(*in, math.Nextafter(1, 0)) + 1
		return square(w.with(i, w.b[i])-y) * n / (n - 1)
	case dgsmal.DistInteger: // the step to the next number, which the last lacks
		n := in.Upper - in.Lower + 1
		return square(w.with(i, min(w.a[i]+1, in.Upper))-y) * n / (n - 1)
	}
	return square((w.with(i, w.a[i]+w.nudges[i]) - y) / w.nudges[i])
}
