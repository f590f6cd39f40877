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
		for seed := range uint64(4) {
			result, err := dgsmal.Run(t.Context(), trial.Inputs, trial.F, dgsmal.Options{Seed: seed})
			if err != nil || result.Failed > 0 {
				t.Fatalf("%s: %v, with the result %v", trial.Name, err, result)
			}
			for i, s := range result.Outputs[0].Inputs {
				if truth := trial.Truth().Total[i]; truth > 0.05 && s.Role == dgsmal.Negligible || s.Name == "RC" && s.SobolTotal.Hi < truth/2 {
					t.Errorf("%s, seed %d: %s is %s with %v, but has a total index of %g", trial.Name, seed, s.Name, s.Role, s.SobolTotal, truth)
				}
			}
		}
	}
}
