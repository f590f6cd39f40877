package main

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/table"
)

// readUnder reads the inputs of a what-if, and says which differ from the study's.
func (f *studyFlags) readUnder(cmd *cobra.Command, path string, own dgsmal.Inputs) error {
	defer exitOnInterrupt(cmd)()
	inputs, warnings, err := f.out.readChanges(cmd, path)
	if err != nil {
		return err
	}
	f.inputsWarnings = warnings
	for _, in := range table.Respell(inputs, own) {
		if i := slices.Index(own.Names(), in.Name); i >= 0 {
			if in.Group = cmp.Or(in.Group, own[i].Group); in.String() == own[i].String() {
				continue
			}
		}
		f.out.query.Under = append(f.out.query.Under, in)
		printLine(cmd.ErrOrStderr(), "under", in.String())
	}
	if f.out.query.Under == nil {
		f.inputsWarnings = append(f.inputsWarnings, path+" changes no input, so this is the study's own answer")
	}
	return nil
}
