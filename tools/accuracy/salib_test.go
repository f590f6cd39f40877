//go:build integration

package main

import (
	"testing"

	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
)

func TestSALib(t *testing.T) {
	branin, err := problems.Lookup("branin")
	if err != nil {
		t.Fatal(err)
	}
	var runs accuracy.Runs
	for seed := range 3 {
		runs = append(runs,
			accuracy.Run{Problem: plane.Name, Method: accuracy.Default, Evaluations: budget, Seed: seed},
			accuracy.Run{Problem: branin.Name, Method: accuracy.Default, Evaluations: budget, Seed: seed, ErrorSq: 0.1})
	}
	needs, _, err := compareSALib(t.Context(), []problems.Problem{plane, branin}, runs)
	if err != nil {
		t.Fatal(err)
	}
	if got := needs[0]; got.Evaluations != 4 || got.Target != errorFloor || got.Error > 1e-9 {
		t.Errorf("one block is exact on a plane, but got %+v", got)
	}
	if got := needs[1]; got.Evaluations <= 3 || got.Evaluations%3 != 0 || got.Error > 0.1 {
		t.Errorf("a curved function takes several blocks of three, but got %+v", got)
	}
}
