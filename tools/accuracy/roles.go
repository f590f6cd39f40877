package main

import (
	"fmt"
	"slices"

	"example.com/gsa/dgsmal"
)

// roles returns the rows of a column that say how useful its verdicts are. earlier holds the same studies after fewer runs.
func (c column) roles(earlier column) [][2]string {
	const strong, inert = 0.2, 1e-6
	var strongs, found, fooled, right, lost int
	for _, r := range c {
		before, mistaken := slices.IndexFunc(earlier, func(other record) bool { return other.Seed == r.Seed }), false
		for i, in := range r.Output.Inputs {
			stake := r.Truth.stake(i)
			if mistaken = mistaken || stake < inert && in.Role == dgsmal.Matters; stake > strong {
				if strongs++; in.Role == dgsmal.Matters {
					found++
				}
			}
			if before >= 0 && isRight(earlier[before].Output.Inputs[i].Role, stake) {
				if right++; !isRight(in.Role, stake) {
					lost++
				}
			}
		}
		if mistaken {
			fooled++
		}
	}
	return [][2]string{
		{"inputs above 20% said to matter", percent(found, strongs)},
		{"say that an inert input matters", fmt.Sprint(fooled)},
		{"right roles lost since the first budget", percent(lost, right)},
	}
}

func isRight(role dgsmal.Role, stake float64) bool {
	return role == dgsmal.Matters && stake >= mattersFrom || role == dgsmal.Negligible && stake <= negligibleTo
}
