package measure

import (
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/vec"
)

// Functions are a few functions on the unit cube that are evaluated together
// at a block of nodes. Results have one row per function and one column per node.
type Functions interface {
	Len() int
	// Start puts the nodes in place, one row per input.
	Start(nodes vec.Matrix)
	// Move changes one input's coordinate of every node.
	Move(input int, to []float64)
	Values(dst vec.Matrix)
	Slopes(dst vec.Matrix, input int)
}

// The integrals of one input or group. A group has only the last two.
const (
	rawSlope = iota
	absSlope
	sqSlope
	slopeEnergy
	firstVariance
	totalVariance
	kinds
)

// integrals are those of one function over one block of nodes.
type integrals struct {
	variance float64
	parts    [][kinds]float64 // the inputs, then the groups
}

// integrate returns each function's integrals. The variances come from the two
// independent blocks a and b, by the estimators of Saltelli (first order) and
// Jansen (total); with b empty they are left out.
func (p Plan) integrate(f Functions, a, b vec.Matrix) []integrals {
	all := make([]integrals, f.Len())
	for s := range all {
		all[s].parts = make([][kinds]float64, len(p.Marginals)+len(p.Groups))
	}
	atB, work := vec.NewMatrix(f.Len(), a.Cols), vec.NewMatrix(f.Len(), a.Cols)
	if b.Rows > 0 {
		f.Start(b)
		f.Values(atB)
	}
	f.Start(a)
	for i, m := range p.Marginals {
		f.Slopes(work, i)
		for s := range all {
			part := &all[s].parts[i]
			part[slopeEnergy] = m.energy(work.Row(s), a.Row(i))
			dgsm := m.Average(work.Row(s), a.Row(i))
			part[rawSlope], part[absSlope], part[sqSlope] = dgsm.Raw, dgsm.Abs, dgsm.Sq
		}
	}
	if b.Rows > 0 {
		p.splitVariance(all, f, a, b, atB)
	}
	return all
}

// splitVariance needs f started at a.
func (p Plan) splitVariance(all []integrals, f Functions, a, b, atB vec.Matrix) {
	atA, change := vec.NewMatrix(f.Len(), a.Cols), vec.NewMatrix(f.Len(), a.Cols)
	f.Values(atA)
	for s := range all {
		mean, variance := stat.PopMeanVariance(append(append([]float64(nil), atA.Row(s)...), atB.Row(s)...), nil)
		all[s].variance = variance
		for k := range atB.Row(s) {
			atB.Row(s)[k] -= mean
		}
	}
	for j := range all[0].parts {
		members := p.members(j)
		for _, i := range members {
			f.Move(i, b.Row(i))
		}
		f.Values(change)
		for _, i := range members {
			f.Move(i, a.Row(i))
		}
		for s := range all {
			row := change.Row(s)
			vec.Axpy(row, -1, atA.Row(s))
			all[s].parts[j][firstVariance] = vec.Dot(atB.Row(s), row) / float64(a.Cols)
			all[s].parts[j][totalVariance] = vec.Dot(row, row) / float64(2*a.Cols)
		}
	}
}

// members returns the inputs of part j, which is an input or a group.
func (p Plan) members(j int) []int {
	if j < len(p.Marginals) {
		return []int{j}
	}
	return p.Groups[j-len(p.Marginals)]
}
