package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
)

// result returns the learner's answer to the query.
func (a *answer) result(ctx context.Context, learner *dgsmal.Learner) (*dgsmal.Result, error) {
	q := a.query
	if len(q.Under)+len(q.Given)+len(q.Outputs)+len(q.Quantiles) == 0 && a.html == "" { // a page needs the fits, which a model keeps
		return learner.Result(ctx)
	}
	model, err := learner.Model(ctx)
	if err != nil {
		return nil, err
	}
	return model.Report(ctx, q)
}

// readGiven reads the measurements, and says how.
func (f *studyFlags) readGiven(cmd *cobra.Command, path string, s *study.Study) error {
	defer exitOnInterrupt(cmd)()
	measured, warnings, err := table.ReadMeasurements(path, valueNames(s))
	f.out.query.Given, f.inputsWarnings = measured, append(f.inputsWarnings, warnings...)
	for _, m := range measured[:min(len(measured), 10)] {
		printLine(cmd.ErrOrStderr(), "given", fmt.Sprintf("%s = %g ± %g", m.Name, m.Value, m.SD))
	}
	return err
}

// A sharesValue is a repeatable flag of what a [shareValue] takes.
type sharesValue []float64

func (v *sharesValue) Type() string   { return "share" }
func (v *sharesValue) String() string { return "" }

func (v *sharesValue) Set(text string) error {
	share, err := parseShare(text)
	if !slices.Contains(*v, share) {
		*v = append(*v, share)
	}
	return err
}
