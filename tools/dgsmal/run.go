package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/dgsmal/study"
)

func init() { register(newRunCommand) }

type runFlags struct {
	studyFlags
	problem string
	caller  bool
	sim     study.Simulator
}

// simulatorFlags mean nothing for a built-in problem.
var simulatorFlags = []string{"inputs", "correlation", "study", "output", "jobs", "timeout", "template", "result-file", "extract", "axis", "slurm", "sbatch", "retry-failed", "same-model"}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run {--problem NAME | --inputs FILE --study DIR -- COMMAND ARG...}",
		Short: "Run a simulator, or a test problem, and rank its inputs",
		Long: `Run a simulator, or a test problem, and rank its inputs.

` + simulatorHelp + `

Everything is kept in the study's folder. After an interruption the same command
goes on where it was, and a larger --budget extends the study. To debug a
command, use dgsmal try.`,
		Example: `  dgsmal run --problem ishigami1
  dgsmal run --inputs inputs.txt --study study -- python3 model.py
  dgsmal run --inputs inputs.txt --study study --jobs 4 --timeout 2h -- ./solve --load {load} --gap {gap}
  dgsmal run --inputs inputs.txt --study study --template deck.in --slurm --sbatch=--mem=8G -- solve deck.in`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			f.sim.Command = args
			if err := f.check(cmd); err != nil {
				return err
			}
			if f.problem != "" {
				return f.runProblem(cmd)
			}
			if f.caller {
				return f.runCaller(cmd)
			}
			return f.runSimulator(cmd)
		},
	}
	f.addStudyFlag(cmd)
	f.addInputsFlag(cmd)
	f.addDesignFlags(cmd)
	f.addSimulatorFlags(cmd)
	f.out.addFlags(cmd)
	addNameFlag(cmd, &f.problem, "problem", "problem", problemNames(), "a built-in test problem to run; see dgsmal list")
	flags := cmd.Flags()
	flags.IntVar(&f.opts.Budget, "budget", dgsmal.DefaultBudget, "spend `N` evaluations in all, the initial and failed ones too")
	flags.BoolVar(&f.opts.StopWhenSettled, "stop-when-settled", false, "stop before the budget is spent once the verdict is settled")
	flags.BoolVar(&f.caller, "caller", false, callerUsage)
	flags.IntVar(&f.sim.Jobs, "jobs", 1, "keep `N` evaluations going at once")
	flags.BoolVar(&f.sim.RetryFailed, "retry-failed", false, "run the study's failed evaluations again")
	flags.BoolVar(&f.sim.SameModel, "same-model", false, "go on with a changed command, template or shared file that gives the same outputs")
	return cmd
}

func (f *runFlags) check(cmd *cobra.Command) error {
	f.keepGiven(cmd)
	switch {
	case cmd.Flags().Changed("budget") && f.opts.Budget < 1:
		return usagef("a budget of %d is under the initial design", f.opts.Budget)
	case f.caller:
		return f.checkCaller(cmd)
	case f.problem != "":
		for _, flag := range simulatorFlags {
			if cmd.Flags().Changed(flag) {
				return usagef("--%s is for a simulator and does not go with --problem", flag)
			}
		}
		if len(f.sim.Command) > 0 {
			return usagef("unexpected argument %q: --problem runs no command", f.sim.Command[0])
		}
		f.opts.TestProblem = true
		if err := f.opts.Validate(); err != nil {
			return usageError{err}
		}
		return f.out.checkPage(cmd, "")
	case len(f.sim.Command) == 0:
		return usagef("run needs --problem NAME, or a command after --; see dgsmal help run")
	case f.sim.Jobs < 1:
		return usagef("--jobs needs at least 1, not %d", f.sim.Jobs)
	}
	return f.checkSimulator(cmd)
}

func warnOfBudget(cmd *cobra.Command, inputs dgsmal.Inputs, budget int) {
	if least := inputs.LeastRuns(); budget < least {
		warn(cmd, fmt.Sprintf("a budget of %d is too small for a verdict: these inputs need at least %d runs, and often a few times as many; raise --budget", budget, least))
	}
}

func (f *runFlags) runProblem(cmd *cobra.Command) error {
	problem, err := problems.Lookup(f.problem)
	if err != nil {
		return err
	}
	bar := &runBar{cmd: cmd}
	f.opts.Progress = bar.update
	learner, err := dgsmal.NewLearner(problem.Inputs, f.opts)
	if err != nil {
		return err
	}
	warnOfBudget(cmd, problem.Inputs, cmp.Or(f.opts.Budget, dgsmal.DefaultBudget))
	result, err := learner.Run(cmd.Context(), func(x []float64) ([]float64, error) { return []float64{problem.F(x)}, nil })
	bar.close()
	if result == nil {
		return err
	}
	return errors.Join(f.out.print(context.WithoutCancel(cmd.Context()), cmd, learner), err)
}

func (f *runFlags) runSimulator(cmd *cobra.Command) error {
	bar := &runBar{cmd: cmd}
	defer bar.close()
	var s *study.Study
	f.opts.Progress = func(p dgsmal.Progress) {
		if p.X == nil { // the start, and the first word of the budget that the study remembers
			warnOfBudget(cmd, s.Inputs(), p.Budget)
		}
		bar.update(p)
	}
	s, err := f.open(cmd)
	if err != nil {
		return err
	}
	defer s.Close()
	s.Warn = func(message string) {
		bar.close()
		f.out.warn(cmd, message)
	}
	err = s.Run(cmd.Context(), f.sim)
	bar.close()
	return f.conclude(cmd, s, err)
}

// conclude prints what answer there is of a study whose running has ended with err.
func (f *runFlags) conclude(cmd *cobra.Command, s *study.Study, err error) error {
	switch broken, isBroken := errors.AsType[*study.SimulatorError](err); {
	case err == nil:
		return f.printStudy(cmd.Context(), cmd, s)
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted; the same command goes on from here")
	case isBroken:
		showEnd(cmd, "standard error", broken.Stderr)
		if err = fmt.Errorf("%w. Once that is mended, repeat the command with --retry-failed", err); broken.Unread {
			err = fmt.Errorf("%w. %s: the logs are then read again, and nothing is rerun", err, readingAdvice)
		}
	default:
		return advise(err)
	}
	if hasAnswer(s) {
		return errors.Join(f.printStudy(context.WithoutCancel(cmd.Context()), cmd, s), err)
	}
	return err
}
