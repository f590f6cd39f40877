package ensemble

import "example.com/gsa/dgsmal/internal/vec"

// termScratch is the scratch memory that this file's functions need for each point.
const termScratch = 3

// scaled returns scale times the ridge at the columns of v, the same less its
// mean there, and the ridge's own mean. The slices lie in scratch.
func (r *ridge) scaled(v vec.Matrix, scratch []float64) (values, centred []float64, centre float64) {
	values, centred = scratch[:v.Cols], scratch[v.Cols:2*v.Cols]
	r.values(values, centred, v)
	scale, centre := r.scale(), vec.Sum(values)/float64(v.Cols)
	vec.Affine(centred, scale, values, -scale*centre)
	vec.Scale(values, scale, values)
	return values, centred, centre
}

// columns calls do with each function that the ridge adds to the model, at the
// runs v and times its prior standard deviation sd: its height, with the input −1, and then its tilts.
func (r *ridge) columns(v vec.Matrix, scratch []float64, do func(input int, sd float64, column []float64)) {
	values, column, _ := r.scaled(v, scratch)
	scale := r.scale()
	do(-1, scale, column)
	r.tilts(v.Rows, func(input int, sd float64) {
		vec.MulDiff(column, values, v.Row(input), 0, sd)
		do(input, scale*sd, column)
	})
}

// A term is one function from a ridge's family: (height + slopes·v)·ridge − height·centre.
type term struct {
	ridge
	Height, Centre float64
	Slopes         []float64
	Side           float64 // of a box, for a script that cannot compute it
}

// newTerm returns the term 0, centred on the runs v.
func newTerm(r ridge, v vec.Matrix, scratch []float64) term {
	_, _, centre := r.scaled(v, scratch)
	clear(r.Arms[r.Count:]) // they would only lengthen its JSON
	clear(r.Leaks[r.LeakCount:])
	return term{ridge: r, Centre: centre, Side: r.side(), Slopes: make([]float64, v.Rows)}
}

// add adds each of the ridge's columns to the term, with the weight given for it.
func (t *term) add(v vec.Matrix, scratch []float64, weight func(column []float64) float64) {
	t.columns(v, scratch, func(input int, sd float64, column []float64) {
		if input < 0 {
			t.Height += sd * weight(column)
		} else {
			t.Slopes[input] += sd * weight(column)
		}
	})
}

func (t *term) uses(input int) bool {
	return t.armOf(input) >= 0 || t.leakOf(input) != 0 || t.Slopes[input] != 0
}

// at returns the ridge's values, distances and heights at the columns of v, in scratch.
func (t *term) at(v vec.Matrix, scratch []float64) (values, s, heights []float64) {
	values, s, heights = scratch[:v.Cols], scratch[v.Cols:2*v.Cols], scratch[2*v.Cols:3*v.Cols]
	t.values(values, s, v)
	fill(heights, t.Height)
	for i, slope := range t.Slopes {
		if slope != 0 {
			vec.Axpy(heights, slope, v.Row(i))
		}
	}
	return values, s, heights
}

// addTerms adds the terms' values at the columns of v to dst.
func addTerms(dst []float64, terms []term, v vec.Matrix, scratch []float64) {
	for k := range terms {
		t := &terms[k]
		values, _, heights := t.at(v, scratch)
		vec.MulAdd(dst, values, heights)
		fill(values, t.Centre)
		vec.Axpy(dst, -t.Height, values)
	}
}

// addTermSlopes is addTerms for scale times their slopes in one input's v.
func addTermSlopes(dst []float64, scale float64, input int, terms []term, v vec.Matrix, scratch []float64) {
	for k := range terms {
		t := &terms[k]
		arm, leak := t.armOf(input), t.leakOf(input)
		if arm < 0 && leak == 0 && t.Slopes[input] == 0 {
			continue
		}
		values, s, heights := t.at(v, scratch)
		vec.Axpy(dst, scale*t.Slopes[input], values)
		if arm < 0 && leak == 0 {
			continue
		}
		t.rises(values, s)
		vec.Mul(values, values, heights)
		if vec.Axpy(dst, scale*leak, values); arm >= 0 {
			t.addSlopes(dst, scale, arm, values, s, v)
		}
	}
}
