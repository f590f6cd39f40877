package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal/study"
)

func init() { register(newReportCommand) }

func newReportCommand() *cobra.Command {
	var f studyFlags
	var csv bool
	cmd := &cobra.Command{
		Use:   "report --study DIR",
		Short: "Print a study's answer so far",
		Long:  "Print a study's answer so far. It changes nothing, and works while the study is running.",
		Example: `  dgsmal report --study study --html report.html
  dgsmal report --study study --csv > runs.csv`,
		Args: wantArgs(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if csv && (f.out.json || f.out.html != "") {
				return usagef("--csv does not go with --json or --html")
			}
			if err := f.prepare(cmd); err != nil {
				return err
			}
			s, err := study.Read(f.dir)
			switch {
			case err != nil:
				return err
			case csv:
				warn(cmd, s.Warnings()...)
				finished := slices.DeleteFunc(s.Evaluations(), func(e study.Evaluation) bool { return e.Pending })
				return printEvaluations(cmd, s.Inputs(), s.Outputs(), finished)
			case !hasAnswer(s):
				warn(cmd, s.Warnings()...)
				return fmt.Errorf("%s has no successful evaluation yet", f.dir)
			}
			return f.printStudy(cmd.Context(), cmd, s)
		},
	}
	f.addStudyFlag(cmd)
	f.out.addFlags(cmd)
	cmd.Flags().BoolVar(&csv, "csv", false, "print the finished evaluations as a table, and no answer")
	return cmd
}
