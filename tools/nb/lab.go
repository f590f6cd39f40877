package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"example.com/gsa/tools/nb/internal/kernel"
	"example.com/gsa/tools/nb/internal/lab"
	"example.com/gsa/tools/nb/internal/workspace"
)

func labCommand() *cobra.Command {
	var (
		options   lab.Options
		setupOnly bool
	)
	cmd := &cobra.Command{
		Use:   "lab [DIR]",
		Short: "Set up JupyterLab and open it on the notebooks",
		Long: `Open JupyterLab on DIR, or on the project's notebooks or the workspace that you are in, for this
machine only and behind a token. Without a JupyterLab on the PATH, install a private one.
Without GoNB, use nb's own kernel.`,
		Example: `  nb lab
  nb lab ~/pump-study
  nb lab --no-browser --port 9000`,
		Args: cobra.MaximumNArgs(1),
		PreRunE: func(*cobra.Command, []string) error {
			if options.Port < 0 || options.Port > 65535 {
				return errors.New("--port must be between 1 and 65535")
			}
			return nil
		},
		RunE: action(func(ctx context.Context, cmd *cobra.Command, args []string) error {
			dir, first, err := labFolder(args)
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
			options.Open = first
			return jupyter.Serve(ctx, dir, options, cmd.OutOrStdout(), cmd.ErrOrStderr())
		}),
	}
	flags := cmd.Flags()
	flags.BoolVar(&options.NoBrowser, "no-browser", false, "only print the address")
	flags.IntVar(&options.Port, "port", 0, "port to listen on (default: the first free one from 8888)")
	flags.BoolVar(&setupOnly, "setup-only", false, "start no server, and print the JUPYTER_PATH that finds the kernel")
	return cmd
}

// labFolder returns the folder to serve, and the path in it to show first. The
// whole module is served, so that the notebooks' links to its other folders open.
func labFolder(args []string) (root, first string, err error) {
	dir := "."
	if len(args) > 0 {
		if dir = args[0]; !isFolder(dir) {
			return "", "", fmt.Errorf("there is no folder %s: nb new makes one", dir)
		}
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return "", "", err
	}
	if !inWorkspace(dir) && (len(args) == 0 || isFolder(filepath.Join(dir, "notebooks"))) {
		if dir, err = notebooksFolder(dir); err != nil {
			return "", "", err
		}
	}
	root, first = cmp.Or(workspace.ModuleRoot(dir), dir), dir
	for _, name := range []string{"README.md", workspace.Starter} {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			first = filepath.Join(dir, name)
		}
	}
	first, err = filepath.Rel(root, first)
	return root, filepath.ToSlash(first), err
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
