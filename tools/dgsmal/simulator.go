package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

const simulatorHelp = `COMMAND is started without a shell, in a folder of its own for each evaluation.
{name} in an argument or in a template becomes that input's value, and
{name:%10.3E} gives it a C format, as {name:%-13s} does a choice's level; with
no placeholder anywhere, the values are appended as arguments. The result is the
last non-empty line that it prints: numbers, pairs such as NSE = 0.5, or a JSON
object or Python dict, in which an array is a series. --result-file and
--extract find it elsewhere. A name with [*] is a series too: --extract
'T[*]=REGEX' takes every match, and --output 'T[*]' the whole column T of the
table that ends the result. If the solver picks its own times, --axis names the
column, pattern or array that holds them.`

// addSimulatorFlags adds the flags that say how to make one evaluation.
func (f *runFlags) addSimulatorFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.opts.Outputs, "output", nil, "the `NAME` of the next number in the result, or of a named one to study; repeatable")
	flags.DurationVar(&f.sim.Timeout, "timeout", 0, "end an evaluation as failed after this `TIME`, such as 90s or 2h")
	flags.StringArrayVar(&f.sim.Templates, "template", nil, "fill in the input deck `FILE` for each evaluation; repeatable")
	flags.Var(&onceValue{dst: &f.sim.ResultFile}, "result-file", "read the file `PATH` in the evaluation's folder, and not the standard output")
	flags.StringArrayVar(&f.sim.Extract, "extract", nil, "take an output, as in `NAME=REGEX`, from the first group of the last match; repeatable")
	flags.Var(&onceValue{dst: &f.sim.Axis}, "axis", "the `NAME` of the column, pattern or array that holds a series' times; curves are interpolated to common ones")
	flags.BoolVar(&f.sim.Slurm, "slurm", false, "submit each evaluation to Slurm")
	flags.StringArrayVar(&f.sim.Sbatch, "sbatch", nil, "an `OPTION` to pass to sbatch; repeatable")
}

func (f *runFlags) checkSimulator(cmd *cobra.Command) error {
	switch {
	case cmd.ArgsLenAtDash() > 0:
		return usagef("unexpected argument %q before --", f.sim.Command[0])
	case cmd.ArgsLenAtDash() < 0: // its --seed or --output would be taken for ours
		return usagef("put -- before the command, as in: -- %s", strings.Join(f.sim.Command, " "))
	case f.sim.Timeout < 0:
		return usagef("--timeout cannot be negative")
	case cmd.Flags().Changed("axis") && f.sim.Axis == "":
		return usagef("--axis needs a name")
	case len(f.sim.Sbatch) > 0 && !f.sim.Slurm:
		return usagef("--sbatch needs --slurm")
	}
	return nil
}

// showEnd shows the last lines of one of a simulator's logs, if there are any.
func showEnd(cmd *cobra.Command, log, lines string) {
	if lines != "" {
		fmt.Fprintf(cmd.ErrOrStderr(), "The simulator's %s ends:\n    %s\n", log, strings.ReplaceAll(lines, "\n", "\n    "))
	}
}

const readingAdvice = "If the result is there, point to it with --output, --extract or --result-file"
