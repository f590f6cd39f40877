package main

import (
	"fmt"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestRolesAreCountedAgainstTheTruthAndAnEarlierAnswer(t *testing.T) {
	study := func(roles ...dgsmal.Role) column {
		r := record{Truth: truth{Total: []float64{0.6, 0.4, 0.001, 0}}}
		for _, role := range roles {
			r.Output.Inputs = append(r.Output.Inputs, dgsmal.Sensitivity{Role: role})
		}
		return column{r}
	}
	const matters, negligible, undecided = dgsmal.Matters, dgsmal.Negligible, dgsmal.Undecided
	rows := study(matters, undecided, negligible, matters).roles(study(matters, matters, matters, negligible))
	if got := fmt.Sprint(rows[0][1], " ", rows[1][1], " ", rows[2][1]); got != "50.0% 1 66.7%" {
		t.Errorf("got %s", got)
	}
}
