package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/tools/nb/internal/convert"
)

func convertCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "convert [NOTEBOOK...]",
		Short: "Turn notebooks into tested programs under examples/",
		Long: `Write each notebook as a program in examples/NAME, inside notebooks/ or the workspace, with a
test that compares its output with the notebook's. Without arguments, convert all the notebooks
and remove the examples whose notebook has gone.`,
		Example: `  nb convert
  nb convert notebooks/draft.ipynb`,
		RunE: action(func(ctx context.Context, cmd *cobra.Command, args []string) error {
			return convertAll(ctx, args, cmd.ErrOrStderr())
		}),
	}
}

func checkCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "check",
		Short:   "Fail if an example is stale or a notebook holds an error",
		Example: "  nb check",
		Args:    cobra.NoArgs,
		RunE: action(func(ctx context.Context, cmd *cobra.Command, _ []string) error {
			return checkAll(ctx, cmd.ErrOrStderr())
		}),
	}
}

// openExamples returns the folder of notebooks, all the notebooks
// that it has examples for or should have, and the examples without a notebook.
func openExamples(ctx context.Context, more []string, log io.Writer) (folder *convert.Folder, paths, orphans []string, err error) {
	dir, err := notebooksFolder(".")
	if err != nil {
		return nil, nil, nil, err
	}
	if paths, err = notebooksIn(dir, log); err != nil {
		return nil, nil, nil, err
	}
	open := convert.Open
	if inWorkspace(dir) {
		open = convert.OpenWorkspace
	}
	if folder, err = open(ctx, dir); err != nil {
		return nil, nil, nil, err
	}
	copies, orphans := folder.Others(paths)
	return folder, slices.Concat(paths, copies), orphans, folder.Clash(slices.Concat(paths, more))
}

func convertAll(ctx context.Context, args []string, log io.Writer) (err error) {
	var named []string
	if len(args) > 0 {
		if named, err = notebookPaths(args, log); err != nil {
			return err
		}
	}
	folder, paths, orphans, err := openExamples(ctx, named, log)
	if err != nil {
		return err
	}
	if len(named) > 0 {
		paths, orphans = named, nil
	}
	for _, dir := range orphans {
		if err := convert.Remove(dir); err != nil {
			return err
		}
		fmt.Fprintf(log, "%s: removed, since its notebook has gone\n", dir)
	}
	return forEach(paths, log, func(path string) error {
		copied, err := folder.Convert(ctx, path)
		if err == nil && copied > 0 {
			fmt.Fprintf(log, "%s: wrote %s, with copies of the files that it names (%d)\n", path, folder.ExampleDir(path), copied)
		} else if err == nil {
			fmt.Fprintf(log, "%s: wrote %s\n", path, folder.ExampleDir(path))
		}
		return err
	})
}

func checkAll(ctx context.Context, log io.Writer) error {
	folder, paths, orphans, err := openExamples(ctx, nil, log)
	if err != nil {
		return err
	}
	return forEach(slices.Concat(paths, orphans), log, func(path string) error {
		if slices.Contains(orphans, path) {
			return errors.New("its notebook has gone: run nb convert")
		}
		return folder.Check(ctx, path)
	})
}

// forEach goes on after an error, so that one run reports them all.
func forEach(paths []string, log io.Writer, work func(path string) error) error {
	failed := 0
	for _, path := range paths {
		if err := work(path); err != nil {
			failed++
			fmt.Fprintf(log, "%s: %v\n", path, err)
		}
	}
	return failedCount(failed, len(paths))
}
