package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
)

func init() { register(newReportCommand) }

func newReportCommand() *cobra.Command {
	var f studyFlags
	var csv bool
	var under, given string
	cmd := &cobra.Command{
		Use:   "report --study DIR",
		Short: "Print a study's answer so far",
		Long: `Print a study's answer so far. It works while the study is running.

With --under it answers as if the inputs had other ranges or distributions, with
no new run, and shows how each output's spread would change. That file may list
all inputs, or only those that change.

With --given it also says what the inputs and outputs can be, once some outputs
or steps have been measured. That file has lines "name value sd".

These go together, and with --limit. No flag here changes the study.`,
		Example: `  dgsmal report --study study --html report.html
  dgsmal report --study study --under tighter.txt --limit 'stress > 300'
  dgsmal report --study study --given measured.txt --output stress --quantile 99%
  dgsmal report --study study --csv > runs.csv`,
		Args: wantArgs(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			for _, flag := range []string{"json", "html", "under", "given", "output", "quantile", "limit", "negligible"} {
				if csv && cmd.Flags().Changed(flag) {
					return usagef("--csv prints the runs and no answer, so it does not go with --%s", flag)
				}
			}
			if err := f.prepare(cmd); err != nil {
				return err
			}
			s, err := f.read()
			switch {
			case err != nil:
				return err
			case csv:
				warn(cmd, s.Warnings()...)
				finished := slices.DeleteFunc(s.Evaluations(), func(e study.Evaluation) bool { return e.Pending })
				return printEvaluations(cmd, s.Inputs(), valueNames(s), finished)
			case !hasAnswer(s):
				warn(cmd, s.Warnings()...)
				return fmt.Errorf("%s has no successful evaluation yet", f.dir)
			case cmd.Flags().Changed("under"):
				if err := f.readUnder(cmd, under, s.Inputs()); err != nil {
					return err
				}
			}
			if cmd.Flags().Changed("given") {
				if err := f.readGiven(cmd, given, s); err != nil {
					return err
				}
			}
			return f.printStudy(cmd.Context(), cmd, s)
		},
	}
	f.addStudyFlag(cmd)
	addQuestionFlags(cmd, &f.opts)
	f.out.addFlags(cmd)
	cmd.Flags().BoolVar(&csv, "csv", false, "print the finished evaluations as a table, and no answer")
	cmd.Flags().Var(&onceValue{dst: &under}, "under", "answer under the ranges and distributions in the inputs `FILE`")
	cmd.Flags().Var(&onceValue{dst: &given}, "given", "condition on the measurements in `FILE`, with a line \"name value sd\" for each")
	cmd.Flags().StringArrayVar(&f.out.query.Outputs, "output", nil, "report only on the output or series with this `NAME`; repeatable")
	cmd.Flags().Var((*sharesValue)(&f.out.query.Quantiles), "quantile", "also give each output's quantile at the probability `P`: 0.99 or 99%; repeatable")
	return cmd
}

// read returns the study as it stands. What the flags ask of it holds for this report alone.
func (f *studyFlags) read() (*study.Study, error) {
	s, err := study.Read(f.dir)
	if err != nil {
		return nil, err
	}
	return s, s.Configure(func(opts *dgsmal.Options) {
		if opts.Negligible = cmp.Or(f.opts.Negligible, opts.Negligible); f.opts.Limits != nil {
			opts.Limits = f.opts.Limits
		}
	})
}

// valueNames names the outputs, and then the steps of each series.
func valueNames(s *study.Study) []string {
	names := s.Outputs()
	for _, series := range s.Series() {
		names = append(names, stepLabels(series)...)
	}
	return names
}
