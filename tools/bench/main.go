// Bench times the default model beside the last release, kriging and polynomial chaos, and the paper's model
// beside BoTorch and scikit-learn on the same data, one thread each, and
// prints the value that each side reached beside its CPU time. It also measures the machine's
// peak arithmetic rate and the hot routines' share of it.
//
// Run it from the checkout:
//
//	go run ./tools/bench
//
// It needs Python 3.11 or later. The first run installs the pinned peers, several gigabytes,
// in the user's cache folder; --only default needs just the small ones. With --peers=false it needs only Go and times only dgsmal.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var (
		seeds int
		peers bool
		only  string
	)
	status := 2
	command := &cobra.Command{
		Use: "bench", Short: "Time dgsmal beside BoTorch and scikit-learn", Args: cobra.NoArgs, SilenceUsage: true,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if seeds < 1 {
				return fmt.Errorf("--seeds must be at least 1, not %d", seeds)
			}
			if only != "" && only != "default" && only != "paper" && only != "caps" && only != "python" {
				return fmt.Errorf("--only takes default, paper, caps or python, not %q", only)
			}
			status = 1
			return run(ctx, cmd.OutOrStdout(), cmd.ErrOrStderr(), seeds, peers, only)
		},
	}
	command.SetErrPrefix("bench:")
	command.Flags().IntVar(&seeds, "seeds", 5, "data sets for each row")
	command.Flags().BoolVar(&peers, "peers", true, "time the Python peers too")
	command.Flags().StringVar(&only, "only", "", "time only this model, default or paper, the work under caps, or the python package")
	if command.Execute() != nil {
		os.Exit(status)
	}
}

func run(ctx context.Context, out, progress io.Writer, seeds int, withPeers bool, only string) error {
	runtime.GOMAXPROCS(1)
	b := bench{out: out, seeds: seeds}
	fmt.Fprintf(out, "%s on %s/%s. CPU time on one thread; means of %d data sets.\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, seeds)
	if only == "python" {
		return b.pythonPackage(ctx, progress)
	}
	if only == "caps" {
		d, err := newDesk(ctx)
		defer os.RemoveAll(d.dir)
		if err != nil {
			return err
		}
		return errors.Join(b.caps(ctx, d), b.correlated(ctx, d, 40, 80, 150, dgsmal.MaxInputs))
	}
	if only != "paper" {
		if err := b.defaults(ctx, progress, withPeers); err != nil || only == "default" {
			return err
		}
	}
	if withPeers {
		var err error
		if b.peers, err = startPeers(ctx, progress); err != nil {
			return err
		}
		defer b.peers.Stop()
		fmt.Fprintf(out, "Peers: %s.\n", b.peers.Versions)
	}
	for _, section := range []func(context.Context) error{b.maximizations, b.fits, b.predictions, b.wholeRuns, b.scaling, b.routines} {
		if err := section(ctx); err != nil {
			return err
		}
	}
	return nil
}

// bench prints the sections of the report.
type bench struct {
	out   io.Writer
	seeds int
	peers *peers // nil to time only dgsmal
}
