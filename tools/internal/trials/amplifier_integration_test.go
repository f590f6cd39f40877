//go:build integration

package trials

import (
	"testing"

	"example.com/gsa/dgsmal"
)

// The stage clips in a small part of its tolerances, and only there do most resistors change its distortion.
func TestNoResistorOfTheAmplifierIsWronglyFixed(t *testing.T) {
	list, stop := Simulators(t.Context(), t.Output())
	defer stop()
	for _, trial := range list[:2] {
		const seeds = 10
		farBelow := 0
		for seed := range uint64(seeds) {
			result, err := dgsmal.Run(t.Context(), trial.Inputs, trial.F, dgsmal.Options{Seed: seed})
			if err != nil || result.Failed > 0 {
				t.Fatalf("%s: %v, with the result %v", trial.Name, err, result)
			}
			for i, s := range result.Outputs[0].Inputs {
				truth := trial.Truth().Total[i]
				if s.Name == "RC" && s.SobolTotal.Hi < truth/2 {
					farBelow++
				}
				if truth > 0.05 && s.Role == dgsmal.Negligible {
					t.Errorf("%s, seed %d: %s is %s with %v, but has a total index of %g", trial.Name, seed, s.Name, s.Role, s.SobolTotal, truth)
				}
			}
		}
		if farBelow > seeds/10 { // the share that a 90% interval may miss
			t.Errorf("%s: RC's interval ends under half of the truth in %d of %d studies", trial.Name, farBelow, seeds)
		}
	}
}
