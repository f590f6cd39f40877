package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.com/gsa/tools/nb/internal/workspace"
)

func newCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "new DIR",
		Short: "Make a folder of your own for notebooks",
		Long: `Make DIR a workspace: a Go module that points to this clone, with a starter notebook and
its table. DIR may hold files already, and none is replaced. Inside it, nb is "go tool nb".`,
		Example: "  nb new ~/pump-study",
		Args:    cobra.ExactArgs(1),
		RunE: action(func(ctx context.Context, cmd *cobra.Command, args []string) error {
			if err := workspace.Create(ctx, args[0]); err != nil {
				return err
			}
			fmt.Fprintf(cmd.ErrOrStderr(), "Wrote %s. To open it, go to that folder and run: go tool nb lab\n", filepath.Join(args[0], workspace.Starter))
			return nil
		}),
	}
}
