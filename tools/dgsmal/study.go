package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
	"example.com/gsa/figures"
)

// studyFlags are the flags that the verbs with a study share.
type studyFlags struct {
	dir, inputsFile string
	inputs          dgsmal.Inputs // from inputsFile, once it has been read
	opts            dgsmal.Options
}

func (f *studyFlags) addStudyFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.dir, "study", "", "the folder, `DIR`, that keeps the study")
	cobra.CheckErr(cmd.MarkFlagDirname("study"))
}

func (f *studyFlags) addInputsFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.inputsFile, "inputs", "", "a `FILE` of the inputs and their ranges; needed to begin a study")
}

func (f *studyFlags) addDesignFlags(cmd *cobra.Command) {
	addModelFlag(cmd, &f.opts.Model)
	addAcqFlag(cmd, &f.opts.Acq)
	addSeedFlag(cmd, &f.opts.Seed)
	addNoiseFlag(cmd, &f.opts.Noise)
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
func (f *studyFlags) prepare(cmd *cobra.Command) (err error) {
	if f.dir == "" {
		return usagef("%s needs --study DIR; see dgsmal help %[1]s", cmd.Name())
	}
	opts := f.opts
	if opts.Budget == 0 {
		opts.Budget = math.MaxInt // the study's own is not known yet
	}
	if err := opts.Validate(); err != nil {
		return usageError{err}
	}
	if f.inputsFile != "" && f.inputs == nil {
		var warnings []string
		f.inputs, warnings, err = table.ReadInputs(f.inputsFile)
		warn(cmd, warnings...)
	}
	return err
}

// open locks the study for changes. The caller must close it.
func (f *studyFlags) open(cmd *cobra.Command) (*study.Study, error) {
	if err := f.prepare(cmd); err != nil {
		return nil, err
	}
	s, err := study.Open(cmd.Context(), f.dir, f.inputs, f.opts)
	switch {
	case errors.Is(err, study.ErrNoStudy):
		return nil, fmt.Errorf("%w; to begin one, add --inputs FILE", err)
	case errors.Is(err, study.ErrInputsChanged):
		return nil, fmt.Errorf("%w. Leave out --inputs to go on as before, or start another --study; dgsmal report --csv and dgsmal tell carry the runs over", err)
	case err != nil:
		return nil, err
	}
	s.Warn = func(message string) { warn(cmd, message) }
	return s, nil
}

func hasAnswer(s *study.Study) bool {
	return slices.ContainsFunc(s.Evaluations(), func(e study.Evaluation) bool { return e.Y != nil })
}

// printStudy gives the study's answer so far.
func printStudy(ctx context.Context, cmd *cobra.Command, s *study.Study, out *answer) error {
	learner, err := s.Learner()
	if err != nil {
		return err
	}
	for _, e := range s.Evaluations() {
		if e.Failure != "" {
			out.failed = append(out.failed, figures.FailedRun{ID: strconv.Itoa(e.ID), X: e.X, Reason: e.Failure, Log: e.Folder})
		}
	}
	return out.print(ctx, cmd, learner, s.Warnings()...)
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
	return table.Write(cmd.OutOrStdout(), slices.Concat([]string{"id"}, inputs.Names(), outputs), rows)
}
