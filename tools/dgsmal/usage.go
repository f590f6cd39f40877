package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// wantArgs accepts exactly the named arguments.
func wantArgs(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s needs %s; see dgsmal help %[1]s", cmd.Name(), names[len(args)])
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q; see dgsmal help %s", args[len(names)], cmd.Name())
		}
		return nil
	}
}

// addNameFlag adds a flag whose value is one of the known names of a kind of
// thing. What dst holds is the default.
func addNameFlag(cmd *cobra.Command, dst *string, flag, kind string, known []string, usage string) {
	cmd.Flags().Var(&nameValue{dst, kind, known}, flag, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(known, cobra.ShellCompDirectiveNoFileComp)))
}

type nameValue struct {
	dst   *string
	kind  string
	known []string
}

func (v *nameValue) String() string { return *v.dst }
func (v *nameValue) Type() string   { return "NAME" }

func (v *nameValue) Set(name string) error {
	if !slices.Contains(v.known, name) {
		return unknownName(v.kind, name, v.known)
	}
	*v.dst = name
	return nil
}

// addNamesFlag is addNameFlag for a list, which is separated by commas or
// given by repeating the flag.
func addNamesFlag(cmd *cobra.Command, dst *[]string, flag, kind string, known []string, usage string) {
	cmd.Flags().Var(&namesValue{dst: dst, kind: kind, known: known}, flag, usage)
	complete := func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		head := typed[:strings.LastIndex(typed, ",")+1]
		var choices []string
		for _, name := range known {
			choices = append(choices, head+name)
		}
		return choices, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, complete))
}

type namesValue struct {
	dst   *[]string
	kind  string
	known []string
	given []string
}

func (v *namesValue) String() string { return strings.Join(*v.dst, ",") }
func (v *namesValue) Type() string   { return "A,B" }

func (v *namesValue) Set(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		if !slices.Contains(v.known, name) {
			return unknownName(v.kind, name, v.known)
		}
		if !slices.Contains(v.given, name) {
			v.given = append(v.given, name)
		}
	}
	*v.dst = v.given
	return nil
}

// explainFlagError rewords the flag parser's errors for people.
func explainFlagError(cmd *cobra.Command, err error) error {
	// A mistyped verb is the error to report, not the flags that follow it.
	if cmd.HasSubCommands() && cmd.Flags().NArg() > 0 {
		return refuseVerb(cmd, cmd.Flags().Args())
	}
	if missing, ok := errors.AsType[*pflag.NotExistError](err); ok {
		var flags []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { flags = append(flags, "--"+f.Name) })
		typed := "--" + missing.GetSpecifiedName()
		if short := missing.GetSpecifiedShortnames(); short != "" {
			typed = "-" + short
		}
		if guess := closest(typed, flags); guess != "" {
			return fmt.Errorf("unknown flag %s; did you mean %s?", typed, guess)
		}
		return fmt.Errorf("unknown flag %s; see %s --help", typed, cmd.CommandPath())
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		flag := invalid.GetFlag()
		if want, ok := wantedValues[flag.Value.Type()]; ok {
			return fmt.Errorf("--%s needs %s, not %q", flag.Name, want, invalid.GetValue())
		}
		return fmt.Errorf("--%s: %w", flag.Name, invalid.Unwrap())
	}
	return err
}

// wantedValues describes the flag types whose parsers speak Go.
var wantedValues = map[string]string{
	"bool":         "true or false",
	"int":          "a whole number",
	"uint64":       "a whole number, 0 or more",
	"float64":      "a number",
	"float64Slice": "numbers separated by commas",
	"duration":     "a time such as 90s, 10m or 2h",
}

// unknownName lists the known names, after the one that was probably meant.
func unknownName(kind, name string, known []string) error {
	hint := ""
	if guess := closest(name, known); guess != "" {
		hint = fmt.Sprintf(" (did you mean %q?)", guess)
	}
	return fmt.Errorf("unknown %s %q%s; known: %s", kind, name, hint, strings.Join(known, ", "))
}

// closest returns the known name that typed is a slip for or the start of, or "".
func closest(typed string, known []string) string {
	typed = strings.ToLower(strings.TrimLeft(typed, "-"))
	best, least := "", min(3, 2+len(typed)/5, len(typed))
	for _, name := range known {
		bare := strings.ToLower(strings.TrimLeft(name, "-"))
		distance := editDistance(typed, bare)
		if len(typed) >= 3 && strings.HasPrefix(bare, typed) {
			distance = min(distance, 1)
		}
		if distance < least {
			best, least = name, distance
		}
	}
	return best
}

// editDistance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
