package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"example.com/gsa/tools/nb/internal/runner"
)

func runCommand() *cobra.Command {
	var (
		options runner.Options
		full    bool
		jobs    int
	)
	cmd := &cobra.Command{
		Use:   "run [NOTEBOOK...]",
		Short: "Execute notebooks in place, without Jupyter",
		Long: `Execute notebooks, by default all of notebooks/ or of the workspace, and store the outputs in them.
A notebook whose run fails or is interrupted stays as it was.`,
		Example: `  nb run
  nb run --allow-errors draft.ipynb
  nb run --full`,
		PreRunE: func(*cobra.Command, []string) error {
			if jobs < 1 || options.Timeout <= 0 {
				return errors.New("--jobs and --timeout must be positive")
			}
			return nil
		},
		RunE: action(func(ctx context.Context, cmd *cobra.Command, args []string) error {
			paths, err := notebookPaths(args, cmd.ErrOrStderr())
			if err == nil && full {
				err = recomputeData(ctx, cmd.ErrOrStderr())
			}
			if err != nil {
				return err
			}
			return runAll(ctx, paths, jobs, options, cmd.ErrOrStderr())
		}),
	}
	flags := cmd.Flags()
	flags.BoolVar(&full, "full", false, "first recompute the experiments in figures/data, which takes some 40 CPU minutes")
	flags.BoolVar(&options.AllowErrors, "allow-errors", false, "store the error of a failing cell and go on")
	flags.DurationVar(&options.Timeout, "timeout", 5*time.Minute, "time limit for building and running one cell")
	flags.IntVar(&jobs, "jobs", runtime.GOMAXPROCS(0), "number of notebooks to run at once")
	return cmd
}

func runAll(ctx context.Context, paths []string, jobs int, options runner.Options, log io.Writer) error {
	var (
		group  errgroup.Group
		mu     sync.Mutex
		failed int
	)
	group.SetLimit(jobs)
	for _, path := range paths {
		group.Go(func() error {
			if ctx.Err() != nil {
				return errors.New("interrupted")
			}
			start := time.Now()
			allowed, err := runner.Run(ctx, path, options)
			mu.Lock()
			defer mu.Unlock()
			for _, err := range allowed {
				fmt.Fprintf(log, "%s: %v\n", path, err)
			}
			if err != nil {
				failed++
				fmt.Fprintf(log, "%s: %v\n", path, err)
			} else {
				fmt.Fprintf(log, "%s: ran in %.1f s\n", path, time.Since(start).Seconds())
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return failedCount(failed, len(paths))
}

// recomputeData runs the experiments again. Cells embed their results, so it
// comes before any cell is built.
func recomputeData(ctx context.Context, log io.Writer) error {
	folder, err := notebooksFolder(".")
	if err != nil {
		return err
	}
	if inWorkspace(folder) {
		return errors.New("--full recomputes the project's experiments, and a workspace has none")
	}
	cmd := exec.CommandContext(ctx, "go", "run", "./figures/data/recompute")
	cmd.Dir, cmd.Stdout, cmd.Stderr = filepath.Join(folder, ".."), log, log
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("recomputing figures/data: %w", err)
	}
	return nil
}
