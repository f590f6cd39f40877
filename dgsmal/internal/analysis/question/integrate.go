package question

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// The integrals of one input or group. A group has only firstVariance and totalVariance.
const (
	rawSlope = iota
	absSlope
	sqSlope
	slopeEnergy
	firstVariance
	totalVariance
	shapleyVariance
	kinds
)

// integrals are those of one function over one block of nodes.
type integrals struct {
	mean, variance float64
	parts          [][kinds]float64 // the inputs, then the groups
}

// A walker takes functions from one set of nodes to the next, moving only the inputs that differ.
type walker struct {
	draw.Functions
	inputs   law.Law
	block    block
	at, next vec.Matrix
	moved    int
}

func newWalker(f draw.Functions, inputs law.Law, b block) *walker {
	return &walker{f, inputs, b, vec.NewMatrix(b.a.U.Rows, b.a.U.Cols), vec.NewMatrix(b.a.U.Rows, b.a.U.Cols), 0}
}

func (w *walker) start(nodes vec.Matrix) vec.Matrix {
	for i := range nodes.Rows {
		copy(w.at.Row(i), nodes.Row(i))
	}
	return draw.Evaluate(w.Functions, nodes)
}

// blended returns the values where the kept inputs are those of a, and the others those of b. They must be independent.
func (w *walker) blended(kept func(input int) bool) vec.Matrix {
	for i := range w.next.Rows {
		if kept(i) {
			copy(w.next.Row(i), w.block.a.U.Row(i))
		} else {
			copy(w.next.Row(i), w.block.b.U.Row(i))
		}
	}
	return w.arrive()
}

// redrawn returns the values at a, once some inputs are drawn again from b, given the others.
func (w *walker) redrawn(inputs []int) vec.Matrix {
	for i := range w.next.Rows {
		if !w.Ignores(i) {
			copy(w.next.Row(i), w.block.a.U.Row(i))
		}
	}
	if !w.ignoresAll(inputs) {
		w.inputs.Redraw(w.next, w.block.a, w.block.b, inputs)
	}
	return w.arrive()
}

// arrive returns the values at w.next.
func (w *walker) arrive() vec.Matrix {
	last := w.moved
	for k := range w.at.Rows {
		// The input that moved last comes first, as taking that move back is cheap.
		if i := (last + k) % w.at.Rows; !w.Ignores(i) && !slices.Equal(w.at.Row(i), w.next.Row(i)) {
			w.Move(i, w.next.Row(i))
			w.moved = i
		}
	}
	w.at, w.next = w.next, w.at
	values := vec.NewMatrix(w.Len(), w.at.Cols)
	w.Values(values)
	return values
}

func (w *walker) ignoresAll(inputs []int) bool {
	return !slices.ContainsFunc(inputs, func(i int) bool { return !w.Ignores(i) })
}

// An integrand is some functions, with what is known of them on one block.
type integrand struct {
	draw.Functions
	integrals []integrals
	atA, atB  vec.Matrix
}

// integrate returns the integrals of each function of each set.
func (p Plan) integrate(b block, sets ...draw.Functions) (all []integrals) {
	integrands := make([]*integrand, len(sets))
	for k, f := range sets {
		integrands[k] = p.integrateAlone(f, b)
	}
	if p.Copula != nil && !p.DGSMsOnly {
		p.shareOut(integrands, b)
	}
	for _, f := range integrands {
		all = append(all, f.integrals...)
	}
	return all
}

// integrateAlone finds all but what shareOut does.
func (p Plan) integrateAlone(f draw.Functions, b block) *integrand {
	all, w := make([]integrals, f.Len()), newWalker(f, p.Law, b)
	for s := range all {
		all[s].parts = make([][kinds]float64, len(p.Marginals)+len(p.Groups))
	}
	found := &integrand{Functions: f, integrals: all}
	if !p.DGSMsOnly {
		found.atB = w.start(b.b.U)
	}
	found.atA = w.start(b.a.U)
	p.integrateSlopes(all, f, b)
	if p.DGSMsOnly {
		return found
	}
	for s := range all {
		values, weights := found.atA.Row(s), b.weights
		if weights == nil {
			values = slices.Concat(values, found.atB.Row(s))
		}
		all[s].mean, all[s].variance = stat.PopMeanVariance(values, weights)
	}
	p.splitVariance(all, w, found.atA, found.atB)
	return found
}

func (p Plan) integrateSlopes(all []integrals, f draw.Functions, b block) {
	work, phase := vec.NewMatrix(f.Len(), b.a.U.Cols), float64(b.seed>>11)/(1<<53)
	for i, m := range p.Marginals {
		if f.Ignores(i) {
			continue
		}
		nodes := b.a.U.Row(i)
		slopesOf(m, work, f, i, nodes, phase)
		scales := m.UnitSlopes(nodes)
		for s := range all {
			part, slopes := &all[s].parts[i], work.Row(s)
			stretched := m.Stretched(slopes, nodes)
			part[slopeEnergy] = meanProduct(stretched, stretched, b.weights)
			vec.Mul(slopes, slopes, scales)
			if part[rawSlope], part[absSlope], part[sqSlope] = average(slopes, b.weights); m.Unordered() {
				part[rawSlope] = 0
			}
		}
	}
}

// splitVariance uses the estimators of Jansen for total indices, and of Saltelli for the first-order ones
// of independent inputs. For plain nodes one set of blended values serves both.
func (p Plan) splitVariance(all []integrals, w *walker, atA, atB vec.Matrix) {
	weights := w.block.weights
	oneSided := weights == nil && p.Copula == nil
	for j := range all[0].parts {
		if members := p.members(j); !w.ignoresAll(members) {
			moved := w.redrawn(members)
			for s := range all {
				if all[s].parts[j][totalVariance] = all[s].jansen(atA.Row(s), moved.Row(s), weights); oneSided {
					all[s].parts[j][firstVariance] = all[s].saltelli(atB.Row(s), moved.Row(s), atA.Row(s), nil)
				}
			}
		}
	}
	if oneSided || p.Copula != nil {
		return
	}
	for j := range all[0].parts {
		if members := p.members(j); !w.ignoresAll(members) {
			moved := w.blended(func(i int) bool { return slices.Contains(members, i) })
			for s := range all {
				all[s].parts[j][firstVariance] = all[s].saltelli(atA.Row(s), moved.Row(s), atB.Row(s), weights)
			}
		}
	}
}

// jansen returns half the mean squared change.
func (in *integrals) jansen(at, moved, weights []float64) float64 {
	sum := 0.0
	for k, v := range at {
		sum += in.share(v, moved[k], weights, k) * (v - moved[k]) * (v - moved[k])
	}
	return sum / float64(len(at))
}

// share is how much a change from a node counts: a half, since either end is as likely
// to be the node. With weights it is counted from the end that nodes crowd toward.
func (in *integrals) share(at, moved float64, weights []float64, node int) float64 {
	if weights == nil || !(in.variance > 0) {
		return 0.5
	}
	own := emphasis(at, in.mean, in.variance)
	return weights[node] * own / (own + emphasis(moved, in.mean, in.variance))
}

// saltelli returns the covariance of values that share some inputs. base, which shares none, takes out most of the noise.
func (in *integrals) saltelli(at, sharing, base, weights []float64) float64 {
	sum := 0.0
	for k, v := range at {
		term := (v - in.mean) * (sharing[k] - base[k])
		if weights != nil {
			term *= weights[k]
		}
		sum += term
	}
	return sum / float64(len(at))
}

// members returns the inputs of part j, which is an input or a group.
func (p Plan) members(j int) []int {
	if j < len(p.Marginals) {
		return []int{j}
	}
	return p.Groups[j-len(p.Marginals)]
}
