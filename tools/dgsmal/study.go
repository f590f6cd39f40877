package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
	"example.com/gsa/figures"
)

// studyFlags are the flags that the verbs with a study share.
type studyFlags struct {
	dir, inputsFile string
	correlationFile string
	inputs          dgsmal.Inputs // from inputsFile, once it has been read
	inputsWarnings  []string
	opts            dgsmal.Options
	out             answer
}

func (f *studyFlags) addStudyFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.dir, "study", "", "the folder `DIR` that keeps the study")
	cobra.CheckErr(cmd.MarkFlagDirname("study"))
}

func (f *studyFlags) addInputsFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.inputsFile, "inputs", "", "the `FILE` of the inputs and their ranges; needed to begin a study")
	cmd.Flags().Var(&onceValue{dst: &f.correlationFile}, "correlation", correlationUsage)
}

func (f *studyFlags) addDesignFlags(cmd *cobra.Command) {
	addModelFlag(cmd, &f.opts.Model)
	addAcqFlag(cmd, &f.opts.Acq)
	addSeedFlag(cmd, &f.opts.Seed)
	addNoiseFlag(cmd, &f.opts.Noise)
	addQuestionFlags(cmd, &f.opts)
	cmd.Flags().IntVar(&f.opts.Init, "init", 0, "begin with `N` space-filling runs; by default the model decides")
}

// keepGiven clears the flags' defaults, so that a study keeps its own settings.
func (f *studyFlags) keepGiven(cmd *cobra.Command) {
	if !cmd.Flags().Changed("model") {
		f.opts.Model = ""
	}
	if !cmd.Flags().Changed("acq") {
		f.opts.Acq = ""
	}
	if !cmd.Flags().Changed("budget") {
		f.opts.Budget = 0
	}
}

// prepare checks the flags and reads the inputs file, if there is one.
func (f *studyFlags) prepare(cmd *cobra.Command) error {
	if f.dir == "" {
		return usagef("%s needs --study DIR; see dgsmal help %[1]s", cmd.Name())
	}
	if err := f.out.checkPage(cmd, f.dir); err != nil {
		return err
	}
	opts := f.opts
	if opts.Budget == 0 {
		opts.Budget = math.MaxInt // the study's own is not known yet
	}
	if err := opts.Validate(); err != nil {
		return usageError{err}
	}
	return f.readInputs(cmd)
}

func (f *studyFlags) readInputs(cmd *cobra.Command) (err error) {
	if f.inputsFile != "" && f.inputs == nil {
		defer exitOnInterrupt(cmd)()
		f.inputs, f.inputsWarnings, err = f.out.readInputs(cmd, f.inputsFile)
	}
	return err
}

// readCorrelations reads those of the inputs file's inputs, or else of the study's.
func (f *studyFlags) readCorrelations(cmd *cobra.Command) error {
	if !cmd.Flags().Changed("correlation") {
		return nil
	}
	defer exitOnInterrupt(cmd)()
	inputs := f.inputs
	if inputs == nil {
		s, err := study.Read(f.dir)
		if err != nil {
			return advise(err)
		}
		inputs = s.Inputs()
	}
	correlations, warnings, err := table.ReadCorrelations(f.correlationFile, inputs)
	f.out.warn(cmd, warnings...)
	f.inputsWarnings = append(f.inputsWarnings, warnings...)
	f.opts.Correlations = append([]dgsmal.Correlation{}, correlations...) // nil would keep the study's
	return err
}

// open locks the study for changes. The caller must close it.
func (f *studyFlags) open(cmd *cobra.Command) (*study.Study, error) {
	if err := f.prepare(cmd); err != nil {
		return nil, err
	}
	if err := f.readCorrelations(cmd); err != nil {
		return nil, err
	}
	s, err := study.Open(cmd.Context(), f.dir, f.inputs, f.opts)
	if err != nil {
		return nil, advise(err)
	}
	s.Warn = func(message string) { warn(cmd, message) }
	// To Open, a zero means that the flag was left out.
	err = s.Configure(func(opts *dgsmal.Options) {
		if cmd.Flags().Changed("seed") {
			opts.Seed = f.opts.Seed
		}
		if cmd.Flags().Changed("init") {
			opts.Init = f.opts.Init
		}
	})
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// advise adds the way to go on to a study's refusals.
func advise(err error) error {
	switch {
	case errors.Is(err, study.ErrNoStudy):
		return fmt.Errorf("%w; to begin one, add --inputs FILE", err)
	case errors.Is(err, study.ErrInputsChanged):
		return fmt.Errorf("%w. Leave out --inputs to go on as before; dgsmal report --csv and dgsmal tell carry the runs over to another --study", err)
	case errors.Is(err, study.ErrCommandChanged):
		return fmt.Errorf("%w. If it gives the same outputs, add --same-model; if not, start another --study", err)
	case errors.Is(err, study.ErrSharedFile):
		return fmt.Errorf("%w; they were not recorded. If the simulator writes that file, delete it and use its plain name, so that each evaluation has its own, or use --jobs 1; if the change is harmless, add --same-model", err)
	case errors.Is(err, study.ErrConflict):
		return fmt.Errorf("%w. Nothing was recorded; add --replace to correct it, or leave out the id to add a repeat", err)
	}
	return err
}

// isGuess reports whether a warning says what was assumed of the inputs of a table.
func isGuess(warning string) bool { return strings.Contains(warning, "no inputs file") }

func hasAnswer(s *study.Study) bool {
	return slices.ContainsFunc(s.Evaluations(), func(e study.Evaluation) bool { return e.Y != nil })
}

// printStudy gives the study's answer so far.
func (f *studyFlags) printStudy(ctx context.Context, cmd *cobra.Command, s *study.Study) error {
	if err := s.Configure(func(opts *dgsmal.Options) { opts.Working = f.out.work.update }); err != nil {
		return err
	}
	learner, err := s.Learner()
	if err != nil {
		return err
	}
	for _, e := range s.Evaluations() {
		if e.Failure != "" {
			f.out.failed = append(f.out.failed, figures.FailedRun{ID: strconv.Itoa(e.ID), X: e.X, Reason: e.Failure, Log: e.Folder})
		}
	}
	return f.out.print(ctx, cmd, learner, slices.Concat(f.inputsWarnings, s.Warnings())...)
}

// printEvaluations writes CSV with the id, the inputs and the named outputs.
func printEvaluations(cmd *cobra.Command, inputs dgsmal.Inputs, outputs []string, evaluations []study.Evaluation) error {
	rows := make([][]float64, len(evaluations))
	for i, e := range evaluations {
		if e.Y == nil {
			e.Y = slices.Repeat([]float64{math.NaN()}, len(outputs))
		}
		rows[i] = slices.Concat([]float64{float64(e.ID)}, e.X, e.Y)
	}
	header := append([]string{"id"}, inputs.Names()...)
	for _, name := range outputs {
		if slices.Contains(header[:1+len(inputs)], name) { // as y is, beside the inputs x and y
			name += " (output)"
		}
		header = append(header, name)
	}
	return table.WriteRuns(cmd.OutOrStdout(), inputs, header, rows)
}
