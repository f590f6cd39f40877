// Package draw holds what crosses between the rooms: functions drawn from a posterior.
package draw

import "example.com/gsa/dgsmal/internal/vec"

// Posterior is a distribution of functions, drawn in batches.
type Posterior interface {
	Batches() int
	// Draw returns the same random functions whenever it is given the same batch.
	Draw(batch int) Functions
	// Typical returns one function that the draws are near.
	Typical() Functions
}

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
	// Ignores reports whether no function depends on the input at all.
	Ignores(input int) bool
}

// Evaluate returns the functions' values at the nodes, and leaves them there.
func Evaluate(f Functions, nodes vec.Matrix) vec.Matrix {
	values := vec.NewMatrix(f.Len(), nodes.Cols)
	f.Start(nodes)
	f.Values(values)
	return values
}

// Release lets functions that are no longer needed pass on their memory.
func Release(all ...Functions) {
	for _, f := range all {
		if holder, ok := f.(interface{ Release() }); ok {
			holder.Release()
		}
	}
}

// First returns a posterior's first batches, for a quick look.
func First(batches int, p Posterior) Posterior { return first{p, batches} }

type first struct {
	Posterior
	batches int
}

func (f first) Batches() int { return f.batches }
