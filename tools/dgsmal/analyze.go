package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
	"example.com/gsa/figures"
)

func init() { register(newAnalyzeCommand) }

// An analysis holds the flags of analyze.
type analysis struct {
	inputsFile, correlationFile, studyDir string
	table                                 table.Options
	opts                                  dgsmal.Options
	out                                   answer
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
is an output. Without it, the last column of numbers, or of yes and no, is the
output, unless --output names others; where the runs speak against that guess,
--output is asked for. The rest are inputs: a few words are a choice, a few whole
numbers are discrete, and any other numbers are uniform over their range. A line
on standard error says how each file was read: check it.

With --study the runs and the fit are kept, for predict, report and ask.`,
		Example: `  dgsmal analyze runs.csv
  dgsmal analyze --inputs inputs.txt --output drag --html report.html runs.xlsx
  dgsmal analyze --series 'T_*' --study oven runs.csv
  dgsmal analyze --inputs params.txt --results Y.txt --json X.txt    # SALib's files`,
		// The page is checked first, as "--html runs.csv" would leave no TABLE.
		Args: cobra.MatchAll(func(cmd *cobra.Command, _ []string) error { return a.out.checkPage(cmd, a.studyDir) }, wantArgs("TABLE")),
		RunE: func(cmd *cobra.Command, args []string) error { return a.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&a.inputsFile, "inputs", "", "the inputs `FILE`, with a line \"name lower upper [group [dist]]\" for each input")
	flags.StringArrayVar(&a.table.Outputs, "output", nil, "the `COLUMN` of an output; repeatable")
	flags.StringArrayVar(&a.table.Series, "series", nil, "take the columns that match a `PATTERN` such as 'T_*' as one series; repeatable")
	flags.StringVar(&a.correlationFile, "correlation", "", correlationUsage)
	flags.StringVar(&a.studyDir, "study", "", "also keep the runs as a study in the folder `DIR`")
	cobra.CheckErr(cmd.MarkFlagDirname("study"))
	flags.StringVar(&a.table.Results, "results", "", "a second `FILE` that holds the outputs, row for row")
	flags.StringVar(&a.table.Sheet, "sheet", "", "the `NAME` of the worksheet that holds the runs")
	addModelFlag(cmd, &a.opts.Model)
	addSeedFlag(cmd, &a.opts.Seed)
	addNoiseFlag(cmd, &a.opts.Noise)
	addQuestionFlags(cmd, &a.opts)
	a.out.addFlags(cmd)
	return cmd
}

func (a *analysis) run(cmd *cobra.Command, path string) (err error) {
	early := a.opts
	early.Outputs, early.Limits = a.table.Outputs, nil // only the table can tell what the limits may be on
	if err := early.Validate(); err != nil {
		return usageError{err}
	}
	if paths := []string{path, a.inputsFile, a.table.Results, a.correlationFile}; slices.Contains(paths[slices.Index(paths, "-")+1:], "-") {
		return usagef("only one file can be standard input")
	}
	if cmd.Flags().Changed("study") && a.studyDir == "" {
		return usagef("--study needs the name of a folder")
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
	a.out.warn(cmd, warnings...) // they may explain an error
	if cmd.Flags().Changed("correlation") {
		correlations, more, err := table.ReadCorrelations(a.correlationFile, runs.Inputs)
		if err != nil {
			return err
		}
		a.opts.Correlations = append([]dgsmal.Correlation{}, correlations...) // to a study, nil means "as before"
		warnings = append(warnings, more...)
	}
	if err := runs.CheckOutput(); err != nil && len(a.opts.Correlations) == 0 {
		return err
	}
	a.opts.Outputs, a.opts.Series, a.opts.Working = runs.Outputs, runs.Series, a.out.work.update
	if err := a.opts.Validate(); err != nil {
		return err
	}
	a.out.failed = failedRows(runs)
	var learner *dgsmal.Learner
	if a.studyDir == "" {
		learner, err = a.learn(runs)
	} else {
		var more []string
		learner, more, err = a.keep(cmd, runs)
		warnings = append(warnings, more...)
	}
	if err != nil {
		return err
	}
	return a.out.print(cmd.Context(), cmd, learner, warnings...)
}

// keep adds the runs to the study, and returns its learner, whose fit then serves later commands.
func (a *analysis) keep(cmd *cobra.Command, runs *table.Runs) (learner *dgsmal.Learner, warnings []string, err error) {
	if !cmd.Flags().Changed("model") {
		a.opts.Model = "" // so that the study keeps its own
	}
	s, err := study.Open(cmd.Context(), a.studyDir, runs.Inputs, a.opts)
	if errors.Is(err, study.ErrInputsChanged) {
		return nil, nil, fmt.Errorf("%w. To add these runs under its own inputs, use dgsmal tell", err)
	} else if err != nil {
		return nil, nil, err
	}
	defer s.Close()
	s.Warn = func(message string) { warnings = append(warnings, message) }
	if cmd.Flags().Changed("seed") { // to Open, 0 means "as before"
		if err := s.Configure(func(opts *dgsmal.Options) { opts.Seed = a.opts.Seed }); err != nil {
			return nil, nil, err
		}
	}
	rows := make([]study.Row, len(runs.X))
	for i := range rows {
		rows[i] = study.Row{X: runs.X[i], Y: runs.Y[i], Source: runs.Name([]int{i})}
	}
	changed, err := s.Tell(runs.Outputs, rows...)
	if err != nil {
		return nil, nil, err
	}
	guesses := slices.DeleteFunc(slices.Clone(runs.Warnings), func(warning string) bool { return !isGuess(warning) })
	if err := s.Note("inputs", strings.Join(guesses, "; ")); err != nil {
		return nil, nil, err
	}
	printLine(cmd.ErrOrStderr(), "study", fmt.Sprintf("%s: %d recorded, %d known already", a.studyDir, changed, len(rows)-changed))
	if finished := slices.DeleteFunc(s.Evaluations(), func(e study.Evaluation) bool { return e.Pending }); len(finished) > len(rows) {
		warnings = append(warnings, fmt.Sprintf("the answer is that of all %d runs in %s, of which the table has only %d; if it corrects them, choose another --study", len(finished), a.studyDir, len(rows)))
	}
	learner, err = s.Learner()
	return learner, warnings, err
}

// learn tells the runs to a new learner.
func (a *analysis) learn(runs *table.Runs) (*dgsmal.Learner, error) {
	opts := a.opts
	opts.NameRuns = runs.Name
	learner, err := dgsmal.NewLearner(runs.Inputs, opts)
	if err != nil {
		return nil, err
	}
	for i, x := range runs.X {
		if err := learner.Tell(x, runs.Y[i]...); err != nil {
			return nil, fmt.Errorf("%s: %w", runs.Name([]int{i}), err)
		}
	}
	return learner, nil
}

// failedRows lists the rows without any output, for the report.
func failedRows(runs *table.Runs) (failed []figures.FailedRun) {
	for i, x := range runs.X {
		if !slices.ContainsFunc(runs.Y[i], func(y float64) bool { return !math.IsNaN(y) }) {
			failed = append(failed, figures.FailedRun{ID: fmt.Sprint("line ", runs.Lines[i]), X: x, Reason: "no output in the table"})
		}
	}
	return failed
}
