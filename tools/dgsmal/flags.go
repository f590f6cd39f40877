package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
)

const correlationUsage = "the `FILE` of the inputs' correlations: lines \"a b 0.6\", or a matrix with names"

func addModelFlag(cmd *cobra.Command, dst *string) {
	*dst = "auto"
	usage := `the Gaussian process: "auto" or "paper"`
	if name := cmd.Name(); name == "run" || name == "grid" { // the others refuse it, and say why
		usage += `; for a test problem also "published", with the bias of the authors' loop`
	}
	addNameFlag(cmd, dst, "model", "model", append(dgsmal.Models(), "published"), usage)
}

func addAcqFlag(cmd *cobra.Command, dst *string) {
	*dst = "auto"
	addNameFlag(cmd, dst, "acq", "acquisition", acquisitionNames(), "the acquisition that chooses each next run; see dgsmal list")
}

func addSeedFlag(cmd *cobra.Command, dst *uint64) {
	cmd.Flags().Uint64Var(dst, "seed", 0, "random seed; the same `N` gives the same answer")
}

func addNoiseFlag(cmd *cobra.Command, dst *[]float64) {
	cmd.Flags().Float64SliceVar(dst, "noise", nil, "the noise's `SD` for each output, separated by commas; by default, or if 0, it is detected; 1e-9 says there is none")
	cmd.Flags().Lookup("noise").DefValue = ""
}

// A onceValue is a string flag that refuses a second value, which would silently
// take the place of the first.
type onceValue struct{ dst *string }

func (v *onceValue) String() string { return *v.dst }
func (v *onceValue) Type() string   { return "path" }

func (v *onceValue) Set(value string) error {
	if *v.dst != "" && *v.dst != value {
		return fmt.Errorf("give only one, not both %s and %s", *v.dst, value)
	}
	*v.dst = value
	return nil
}
