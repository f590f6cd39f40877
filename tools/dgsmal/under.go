package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/sheet"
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
		f.out.under = append(f.out.under, in)
		printLine(cmd.ErrOrStderr(), "under", in.String())
	}
	if f.out.under == nil {
		f.inputsWarnings = append(f.inputsWarnings, path+" changes no input, so this is the study's own answer")
	}
	return nil
}

// result returns the learner's answer, under the changed inputs if there are any.
func (a *answer) result(ctx context.Context, learner *dgsmal.Learner) (*dgsmal.Result, error) {
	if a.under == nil && a.html == "" { // a page needs the fits, which a model keeps
		return learner.Result(ctx)
	}
	model, err := learner.Model(ctx)
	if err != nil {
		return nil, err
	}
	if a.under == nil {
		return model.Result(), nil
	}
	a.asRun = model.Result()
	return model.Under(ctx, a.under...)
}

// spreads sets each output's distribution in a what-if below the one that it had.
// Shares alone do not show whether a tighter tolerance gains anything.
func (a *answer) spreads(whatIf *dgsmal.Result) (text string) {
	if a.asRun == nil {
		return ""
	}
	for i, now := range whatIf.Outputs {
		if before := a.asRun.Outputs[i].Distribution; before != nil && now.Distribution != nil {
			text += compared(now.Name, before.Table(), now.Distribution.Table())
		}
	}
	for i, now := range whatIf.Series {
		if before := a.asRun.Series[i]; before.SD != nil && now.SD != nil {
			text += compared(now.Name, before.Moments(), now.Moments())
		}
	}
	return text
}

// compared joins two tables of one row.
func compared(name string, asRun, whatIf sheet.Table) string {
	joined := sheet.Table{Columns: slices.Insert(asRun.Columns, 0, sheet.Column{Name: name}), Rows: [][]sheet.Cell{
		slices.Insert(asRun.Rows[0], 0, sheet.Cell{Text: "as run"}),
		slices.Insert(whatIf.Rows[0], 0, sheet.Cell{Text: "what if"}),
	}}
	return "\n" + joined.Text()
}
