// Dgsmal finds which inputs of a slow simulator matter, from a few dozen runs.
//
// Run "dgsmal help" for its verbs. Results go to standard output; progress,
// warnings and errors go to standard error. The exit status is 0 when the job
// is done, 1 when it could not be done and 2 for wrong usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// Exit statuses.
const (
	exitDone   = 0
	exitFailed = 1
	exitUsage  = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks the verb to wind up; a second one ends the process.
	context.AfterFunc(ctx, stop)
	os.Exit(execute(ctx, newRootCommand(), os.Args[1:]))
}

// verbs holds the constructor of every verb.
var verbs []func() *cobra.Command

// register adds a verb. Each verb's file calls it from init.
func register(verb func() *cobra.Command) { verbs = append(verbs, verb) }

func newRootCommand() *cobra.Command {
	build, _ := debug.ReadBuildInfo()
	root := &cobra.Command{
		Use:   "dgsmal",
		Short: "Find which inputs of a slow simulator matter",
		Long: `Find which inputs of a slow simulator matter, from a few dozen runs.

dgsmal fits a Gaussian process to the runs, and chooses each next run to learn
the most. It reports Sobol indices and derivative-based global sensitivity
measures (DGSMs) with 90% intervals, and a verdict on which inputs can be fixed.`,
		Example: `  dgsmal run --problem ishigami1
  dgsmal try --inputs inputs.txt -- ./simulate
  dgsmal run --inputs inputs.txt --study study -- ./simulate
  dgsmal analyze runs.xlsx`,
		Version:       version(build),
		Args:          cobra.ArbitraryArgs,
		RunE:          refuseVerb,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("dgsmal {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	for _, verb := range verbs {
		root.AddCommand(verb())
	}
	// Cobra's own verbs would answer a mistyped name with help, and status 0.
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, verb := range root.Commands() {
		switch verb.Name() {
		case "help":
			verb.Args = func(_ *cobra.Command, args []string) error {
				if found, _, _ := root.Find(args); found == root && len(args) > 0 {
					return refuseVerb(root, args)
				}
				return nil
			}
		case "completion":
			verb.Args, verb.RunE = cobra.ArbitraryArgs, refuseVerb
			verb.Example = "  source <(dgsmal completion bash)"
		}
	}
	return root
}

// refuseVerb runs when the command line names none of a command's verbs.
func refuseVerb(cmd *cobra.Command, args []string) error {
	var names []string
	for _, verb := range cmd.Commands() {
		if verb.IsAvailableCommand() {
			names = append(names, verb.Name())
		}
	}
	if len(args) == 0 {
		cmd.SetOut(cmd.ErrOrStderr())
		return errors.Join(cmd.Help(), usagef("name one of %s", strings.Join(names, ", ")))
	}
	return usageError{unknownName("verb", args[0], names)}
}

// execute runs one command line and returns its exit status.
func execute(ctx context.Context, root *cobra.Command, args []string) (status int) {
	defer func() {
		if fault := recover(); fault != nil {
			printLine(root.ErrOrStderr(), "dgsmal", fmt.Sprint("internal error: ", fault))
			status = exitFailed
		}
	}()
	// Whatever cobra refuses before a verb starts is wrong usage.
	started := false
	for _, verb := range root.Commands() {
		if run := verb.RunE; run != nil {
			verb.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return run(cmd, args)
			}
		}
	}
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return exitDone
	}
	printLine(root.ErrOrStderr(), "dgsmal", strings.ReplaceAll(err.Error(), context.Canceled.Error(), "interrupted"))
	if !started || errors.As(err, new(usageError)) {
		return exitUsage
	}
	return exitFailed
}

// exitOnInterrupt makes Ctrl-C end the process at once, until undo is called.
// It is for work that has nothing to save, such as reading standard input.
func exitOnInterrupt(cmd *cobra.Command) (undo func()) {
	stop := context.AfterFunc(cmd.Context(), func() {
		if isLive(cmd.ErrOrStderr()) {
			fmt.Fprintln(cmd.ErrOrStderr()) // past the spinner
		}
		printLine(cmd.ErrOrStderr(), "dgsmal", "interrupted")
		os.Exit(exitFailed)
	})
	return func() {
		if !stop() {
			select {} // the process is ending, and must not say so twice
		}
	}
}
