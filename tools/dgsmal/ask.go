package main

import (
	"errors"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
)

func init() { register(newAskCommand) }

// largestBatch is far beyond any use, and stops a slip from filling the journal.
const largestBatch = 10000

func newAskCommand() *cobra.Command {
	var f studyFlags
	var count int
	var pending bool
	cmd := &cobra.Command{
		Use:   "ask --study DIR [--inputs FILE] [-n K]",
		Short: "Print the points to evaluate next",
		Long: `Print the points to evaluate next, as CSV: an id, then the inputs.

Evaluate them anywhere, and hand the outputs back with dgsmal tell. Until then
they are pending, and later points keep clear of them. The first ask begins the
study and needs --inputs; the study remembers the other flags.`,
		Example: `  dgsmal ask --study lab --inputs inputs.txt -n 8 > batch.csv
  dgsmal ask --study lab --pending`,
		Args: wantArgs(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			f.keepGiven(cmd)
			switch {
			case count < 1 || count > largestBatch:
				return usagef("-n needs a number from 1 to %d, not %d", largestBatch, count)
			case pending && cmd.Flags().Changed("count"):
				return usagef("--pending asks for nothing new, so it does not go with -n")
			case pending && cmd.Flags().Changed("correlation"):
				return usagef("--pending changes nothing, so it does not go with --correlation")
			case pending:
				return f.printPending(cmd)
			}
			return f.ask(cmd, count)
		},
	}
	f.addStudyFlag(cmd)
	f.addInputsFlag(cmd)
	f.addDesignFlags(cmd)
	cmd.Flags().IntVarP(&count, "count", "n", 1, "ask for `K` points")
	cmd.Flags().BoolVar(&pending, "pending", false, "print the points that are still pending, and no new ones")
	return cmd
}

func (f *studyFlags) ask(cmd *cobra.Command, count int) error {
	s, err := f.open(cmd)
	if err != nil {
		return err
	}
	if err := s.Configure(func(opts *dgsmal.Options) { opts.Working = f.out.work.update }); err != nil {
		return errors.Join(err, s.Close())
	}
	stop := sync.OnceFunc(f.out.work.start(cmd, "choosing"))
	s.Warn = func(message string) {
		stop()
		warn(cmd, message)
	}
	points, err := s.Ask(cmd.Context(), count)
	stop()
	_ = s.Close() // before printing, since the reader may be waiting to tell
	if err != nil {
		return err
	}
	return printEvaluations(cmd, s.Inputs(), nil, points)
}

func (f *studyFlags) printPending(cmd *cobra.Command) error {
	if err := f.prepare(cmd); err != nil {
		return err
	}
	s, err := study.Read(f.dir)
	if err != nil {
		return err
	}
	pending := slices.DeleteFunc(s.Evaluations(), func(e study.Evaluation) bool { return !e.Pending })
	return printEvaluations(cmd, s.Inputs(), nil, pending)
}
