package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.com/gsa/tools/nb/internal/kernel"
	"example.com/gsa/tools/nb/internal/lab"
)

func labCommand() *cobra.Command {
	var (
		options   lab.Options
		setupOnly bool
	)
	cmd := &cobra.Command{
		Use:   "lab",
		Short: "Set up JupyterLab and open it on notebooks/",
		Long: `Open JupyterLab on notebooks/, for this machine only and behind a token. Without a JupyterLab
on the PATH, install a private one. Without GoNB, use nb's own kernel.`,
		Example: `  nb lab
  nb lab --no-browser --port 9000`,
		Args: cobra.NoArgs,
		PreRunE: func(*cobra.Command, []string) error {
			if options.Port < 0 || options.Port > 65535 {
				return errors.New("--port must be between 1 and 65535")
			}
			return nil
		},
		RunE: action(func(ctx context.Context, cmd *cobra.Command, _ []string) error {
			dir, err := notebooksFolder()
			if err != nil && !setupOnly {
				return err
			}
			jupyter, err := lab.Setup(ctx, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			if setupOnly {
				fmt.Fprintf(cmd.OutOrStdout(), "JUPYTER_PATH=%s\n", jupyter.JupyterPath)
				return nil
			}
			return jupyter.Serve(ctx, dir, options, cmd.OutOrStdout(), cmd.ErrOrStderr())
		}),
	}
	flags := cmd.Flags()
	flags.BoolVar(&options.NoBrowser, "no-browser", false, "only print the address")
	flags.IntVar(&options.Port, "port", 0, "port to listen on (default: the first free one from 8888)")
	flags.BoolVar(&setupOnly, "setup-only", false, "start no server, and print the JUPYTER_PATH that finds the kernel")
	return cmd
}

// kernelCommand is what Jupyter starts. An interrupt stops the cell, not the kernel.
func kernelCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "kernel CONNECTION_FILE",
		Short:  "Serve as a Jupyter kernel",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx, stop := signal.NotifyContext(cmd.Context(), syscall.SIGTERM, syscall.SIGHUP)
			defer stop()
			if os.Getenv("JPY_PARENT_PID") != "" {
				go whenOrphaned(stop)
			}
			interrupts := make(chan os.Signal, 1)
			signal.Notify(interrupts, os.Interrupt)
			connection, err := kernel.ReadConnection(args[0])
			if err == nil {
				err = kernel.Serve(ctx, connection, ".", interrupts, cmd.ErrOrStderr())
			}
			if err != nil {
				return failure{err}
			}
			return nil
		},
	}
}

// whenOrphaned lets a kernel end with a Jupyter that was killed.
func whenOrphaned(stop func()) {
	for parent := os.Getppid(); os.Getppid() == parent; {
		time.Sleep(time.Second)
	}
	stop()
}
