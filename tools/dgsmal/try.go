package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
)

func init() { register(newTryCommand) }

func newTryCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "try --inputs FILE -- COMMAND ARG...",
		Short: "Run a simulator once, and show how its result is read",
		Long: `Run a simulator once, at the inputs' medians, and show the command, the folder,
the time, the files left there and the outputs as read. No study is kept.

` + simulatorHelp,
		Example: `  dgsmal try --inputs inputs.txt -- python3 model.py
  dgsmal try --inputs inputs.txt --template deck.cir --extract 'gain=^gain = (\S+)' -- ngspice -b deck.cir`,
		Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			f.sim.Command = args
			return f.try(cmd)
		},
	}
	f.addSimulatorFlags(cmd)
	cmd.Flags().StringVar(&f.inputsFile, "inputs", "", "the `FILE` of the inputs and their ranges")
	cmd.Flags().BoolVar(&f.out.json, "json", false, "print the evaluation as JSON")
	// The other flags of run are let through, so that only the verb need change.
	newRunCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		if cmd.Flags().Lookup(flag.Name) == nil {
			flag.Hidden = true
			cmd.Flags().AddFlag(flag)
		}
	})
	return cmd
}

func (f *runFlags) try(cmd *cobra.Command) error {
	if f.inputsFile == "" || len(f.sim.Command) == 0 {
		return usagef("try needs --inputs FILE, and a command after --; see dgsmal help try")
	}
	if err := f.checkSimulator(cmd); err != nil {
		return err
	}
	if err := f.readInputs(cmd); err != nil {
		return err
	}
	var idle []string
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Hidden {
			idle = append(idle, "--"+flag.Name)
		}
	})
	if idle != nil {
		warn(cmd, "try keeps no study, and takes no notice of "+strings.Join(idle, ", "))
	}
	trial, err := study.Try(cmd.Context(), f.inputs, f.opts.Outputs, f.sim, func(message string) { f.out.warn(cmd, message) })
	if trial == nil {
		return err
	}
	broken, isBroken := errors.AsType[*study.SimulatorError](err)
	if err := f.printTrial(cmd, trial, broken); err != nil || !isBroken {
		return err
	}
	showEnd(cmd, "standard output", trial.Stdout)
	showEnd(cmd, f.sim.ResultFile, trial.Result)
	showEnd(cmd, "standard error", broken.Stderr)
	if broken.Unread {
		return fmt.Errorf("%w. %s", err, readingAdvice)
	}
	return err
}

// A namedValue is an input or an output of a trial. Its value is nil if it is missing.
type namedValue struct {
	Name  string   `json:"name"`
	Value *float64 `json:"value"`
	Level string   `json:"level,omitempty"` // of a choice
}

// A namedSeries has nil where a step is missing.
type namedSeries struct {
	Name   string     `json:"name"`
	Values []*float64 `json:"values"`
	Axis   string     `json:"axis,omitempty"`
	Times  []float64  `json:"times,omitempty"`
}

func newNamedSeries(curve study.SeriesValues) namedSeries {
	series := namedSeries{Name: curve.Name, Axis: curve.Axis, Times: curve.Times}
	for _, step := range namedValues(make([]string, len(curve.Values)), curve.Values) {
		series.Values = append(series.Values, step.Value)
	}
	return series
}

// summary shows enough of a series to tell whether a pattern has caught the right numbers.
func (s namedSeries) summary() string {
	const first = 5
	var texts []string
	var present []float64
	for i, v := range s.Values {
		if i < first || i == len(s.Values)-1 {
			texts = append(texts, valueText(v))
		} else if i == first {
			texts = append(texts, "…")
		}
		if v != nil {
			present = append(present, *v)
		}
	}
	text := fmt.Sprintf("a series of length %d: %s", len(s.Values), strings.Join(texts, ", "))
	if len(present) > 1 {
		text += fmt.Sprintf(" (range %g to %g)", slices.Min(present), slices.Max(present))
	}
	if s.Axis != "" {
		text += fmt.Sprintf(", for %s from %g to %g", s.Axis, s.Times[0], s.Times[len(s.Times)-1])
	}
	return text
}

func valueText(v *float64) string {
	if v == nil {
		return "missing"
	}
	return strconv.FormatFloat(*v, 'g', -1, 64)
}

func namedValues(names []string, values []float64) []namedValue {
	all := make([]namedValue, len(names))
	for i, name := range names {
		if all[i].Name = name; !math.IsNaN(values[i]) {
			all[i].Value = &values[i]
		}
	}
	return all
}

// printTrial shows a trial. The tags below are the keys of try --json.
func (f *runFlags) printTrial(cmd *cobra.Command, trial *study.Trial, broken *study.SimulatorError) error {
	shown := struct {
		Command  []string        `json:"command"`
		Folder   string          `json:"folder"`
		Files    []string        `json:"files"`
		Seconds  float64         `json:"seconds"`
		Inputs   []namedValue    `json:"inputs"`
		Outputs  []namedValue    `json:"outputs"`
		Series   []namedSeries   `json:"series,omitempty"`
		Failure  string          `json:"failure,omitempty"`
		Warnings []string        `json:"warnings"`
		Reading  []table.Reading `json:"reading"`
	}{
		Command: trial.Command, Folder: trial.Dir, Files: append([]string{}, trial.Files...),
		Seconds: trial.Elapsed.Seconds(), Warnings: append([]string{}, f.out.shown...),
		Inputs: namedValues(f.inputs.Names(), trial.X), Outputs: namedValues(trial.Outputs, trial.Y), Reading: f.out.read,
	}
	for i, in := range f.inputs {
		if in.Dist == dgsmal.DistChoice {
			shown.Inputs[i].Level = in.Format(trial.X[i])
		}
	}
	for _, curve := range trial.Series {
		shown.Series = append(shown.Series, newNamedSeries(curve))
	}
	if broken != nil {
		shown.Failure = broken.Cause
	}
	if f.out.json {
		return printJSON(cmd.OutOrStdout(), shown)
	}
	w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "command\t%s\nfolder\t%s\ntime\t%v\n", shellWords(trial.Command), trial.Dir, trial.Elapsed.Round(time.Millisecond))
	printable := func(text string) string { return strings.Trim(strconv.Quote(text), `"`) }
	const mostFiles = 12
	if n := len(trial.Files); n > mostFiles {
		fmt.Fprintf(w, "files\t%s and %d more\n", printable(shellWords(trial.Files[:mostFiles])), n-mostFiles)
	} else if n > 0 {
		fmt.Fprintf(w, "files\t%s\n", printable(shellWords(trial.Files)))
	}
	label := "inputs"
	printValue := func(name, text string) {
		fmt.Fprintf(w, "%s\t%s = %s\n", label, printable(name), printable(text))
		label = ""
	}
	for i, in := range f.inputs {
		printValue(in.Name, in.Format(trial.X[i]))
	}
	label = "outputs"
	for _, v := range shown.Outputs {
		printValue(v.Name, valueText(v.Value))
	}
	for _, s := range shown.Series {
		printValue(s.Name, s.summary())
	}
	return w.Flush()
}

var plainWord = regexp.MustCompile(`^[\pL\pN_@%+=:,./-]+$`)

// shellWords joins arguments so that they can be pasted into a shell.
func shellWords(args []string) string {
	words := make([]string, len(args))
	for i, arg := range args {
		if words[i] = arg; !plainWord.MatchString(arg) {
			words[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
