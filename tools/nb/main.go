// Nb runs Go notebooks, turns them into tested programs, and opens them in
// JupyterLab.
//
// Usage:
//
//	nb new DIR
//	nb run [--full] [--allow-errors] [NOTEBOOK...]
//	nb convert [NOTEBOOK...]
//	nb check
//	nb lab [DIR]
//
// The exit status is 0 when done, 1 when it could not be done, and 2 for wrong
// usage. See docs/notebooks.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	os.Exit(execute(context.Background(), os.Args[1:], os.Stdout, os.Stderr))
}

// A failure is an error in doing the work, as against one in asking for it.
type failure struct{ error }

// action makes a verb's work end at an interrupt, and marks its errors as failures.
func action(work func(ctx context.Context, cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
		defer stop()
		if err := work(ctx, cmd, args); err != nil {
			return failure{err}
		}
		return nil
	}
}

// execute runs a command line and returns the exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:           "nb",
		Short:         "Run Go notebooks, turn them into tested programs, and open them in JupyterLab",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(newCommand(), runCommand(), convertCommand(), checkCommand(), labCommand(), kernelCommand())
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "nb:", err)
	if errors.As(err, &failure{}) {
		return 1
	}
	fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
	return 2
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
