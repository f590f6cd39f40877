package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/table"
	"example.com/gsa/figures"
)

func init() { register(newAnalyzeCommand) }

// An analysis holds the flags of analyze.
type analysis struct {
	inputsFile string
	table      table.Options
	opts       dgsmal.Options
	out        answer
}

func newAnalyzeCommand() *cobra.Command {
	var a analysis
	cmd := &cobra.Command{
		Use:     "analyze TABLE",
		Aliases: []string{"analyse"},
		Short:   "Answer from a table of runs that you already have",
		Long: `Answer from a table of runs that you already have. No special design is needed.

TABLE is CSV, TSV, aligned text or xlsx, or "-" for standard input. With
--inputs, columns are matched by name and every other numeric column but an id
is an output. Without it, the last column is the output, and the others are
inputs that are uniform over their range in the data. A line on standard error
says how each file was read: check it.`,
		Example: `  dgsmal analyze runs.csv
  dgsmal analyze --inputs inputs.txt --output drag --html report.html runs.xlsx
  dgsmal analyze --inputs params.txt --results Y.txt --json X.txt    # SALib's files`,
		// The page is checked first, as "--html runs.csv" would leave no TABLE.
		Args: cobra.MatchAll(func(cmd *cobra.Command, _ []string) error { return a.out.checkPage(cmd, "") }, wantArgs("TABLE")),
		RunE: func(cmd *cobra.Command, args []string) error { return a.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&a.inputsFile, "inputs", "", "the inputs `FILE`, with a line \"name lower upper [group [dist]]\" for each input")
	flags.StringArrayVar(&a.table.Outputs, "output", nil, "the `COLUMN` of an output; repeat it for several")
	flags.StringVar(&a.table.Results, "results", "", "a second `FILE` that holds the outputs, row for row")
	flags.StringVar(&a.table.Sheet, "sheet", "", "the `NAME` of the worksheet that holds the runs")
	addModelFlag(cmd, &a.opts.Model)
	addSeedFlag(cmd, &a.opts.Seed)
	addNoiseFlag(cmd, &a.opts.Noise)
	a.out.addFlags(cmd)
	return cmd
}

func (a *analysis) run(cmd *cobra.Command, path string) (err error) {
	a.opts.Outputs = a.table.Outputs
	if err := a.opts.Validate(); err != nil {
		return usageError{err}
	}
	if paths := []string{path, a.inputsFile, a.table.Results}; slices.Contains(paths[slices.Index(paths, "-")+1:], "-") {
		return usagef("only one file can be standard input")
	}
	defer exitOnInterrupt(cmd)()
	var warnings []string
	if cmd.Flags().Changed("inputs") {
		if a.table.Inputs, warnings, err = a.out.readInputs(cmd, a.inputsFile); err != nil {
			return err
		}
	}
	runs, err := table.ReadRuns(path, a.table)
	if err != nil {
		return err
	}
	a.out.showReadings(cmd, runs.Readings...)
	warnings = append(warnings, runs.Warnings...)
	learner, err := a.learn(runs)
	if err != nil {
		a.out.warn(cmd, warnings...) // they may say why
		return err
	}
	return a.out.print(cmd.Context(), cmd, learner, warnings...)
}

// learn tells the runs to a new learner, and notes the failed ones for the report.
func (a *analysis) learn(runs *table.Runs) (*dgsmal.Learner, error) {
	a.opts.Outputs, a.opts.NameRuns = runs.Outputs, runs.Name
	learner, err := dgsmal.NewLearner(runs.Inputs, a.opts)
	if err != nil {
		return nil, err
	}
	for i, x := range runs.X {
		if err := learner.Tell(x, runs.Y[i]...); err != nil {
			return nil, fmt.Errorf("%s: %w", runs.Name([]int{i}), err)
		}
		if !slices.ContainsFunc(runs.Y[i], func(y float64) bool { return !math.IsNaN(y) }) {
			a.out.failed = append(a.out.failed, figures.FailedRun{ID: fmt.Sprint("line ", runs.Lines[i]), X: x, Reason: "no output in the table"})
		}
	}
	return learner, nil
}
