// Package problems provides test functions whose true derivative-based
// sensitivity measures are known, for trying and comparing methods.
//
// [Paper] lists the 13 problems of Belakaria et al. (NeurIPS 2024). [HeldOut]
// lists ten others, kept apart from the tuning of any method. All inputs are
// uniform and independent.
package problems

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"example.com/gsa/dgsmal"
)

// Problem is a function with known DGSMs. Its functions are safe for concurrent use.
type Problem struct {
	Name    string
	Summary string // one line
	Inputs  dgsmal.Inputs
	F       func(x []float64) float64

	// Truth returns the true DGSMs in the problem's own units. This package
	// uses closed forms where it has them, and otherwise integrates the slopes
	// over 65,536 Sobol points on first use.
	Truth func() dgsmal.DGSM
}

// Paper returns the paper's 13 problems.
func Paper() []Problem { return clones(paper) }

// HeldOut returns ten problems unlike the paper's: engineering models whose
// inputs have very different units, inert inputs, a ridge, peaks and kinks.
// They were fixed before any method was tuned, and serve only to confirm.
func HeldOut() []Problem { return clones(heldOut) }

// All returns the paper's problems, Forrester's function and the held-out problems.
func All() []Problem { return clones(slices.Concat(paper, []Problem{forrester}, heldOut)) }

// Lookup returns the problem with the given name, or an error that lists the known names.
func Lookup(name string) (Problem, error) {
	var known []string
	for _, p := range All() {
		if p.Name == name {
			return p, nil
		}
		known = append(known, p.Name)
	}
	return Problem{}, fmt.Errorf("unknown problem %q; the known ones are %s", name, strings.Join(known, ", "))
}

// clones lets callers change what they are given.
func clones(list []Problem) []Problem {
	list = slices.Clone(list)
	for i := range list {
		list[i].Inputs = slices.Clone(list[i].Inputs)
	}
	return list
}

// cached computes the truth once and hands out copies.
func cached(compute func() dgsmal.DGSM) func() dgsmal.DGSM {
	once := sync.OnceValue(compute)
	return func() dgsmal.DGSM {
		truth := once()
		return dgsmal.DGSM{Raw: slices.Clone(truth.Raw), Abs: slices.Clone(truth.Abs), Sq: slices.Clone(truth.Sq)}
	}
}

// box returns inputs x1, x2, ... from their lower and upper bounds.
func box(bounds ...[2]float64) dgsmal.Inputs {
	inputs := make(dgsmal.Inputs, len(bounds))
	for i, b := range bounds {
		inputs[i] = dgsmal.Uniform("x"+strconv.Itoa(i+1), b[0], b[1])
	}
	return inputs
}

// cube returns dim inputs with the same bounds.
func cube(dim int, lower, upper float64) dgsmal.Inputs {
	return box(slices.Repeat([][2]float64{{lower, upper}}, dim)...)
}

func square(x float64) float64 { return x * x }

func zeroDGSM(dim int) dgsmal.DGSM {
	return dgsmal.DGSM{Raw: make([]float64, dim), Abs: make([]float64, dim), Sq: make([]float64, dim)}
}
