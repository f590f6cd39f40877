// Recompute runs the experiments behind the paper's figures and rewrites the
// summaries that package data embeds, and the tables of docs/replication-tables.md.
// Start it in the root of the repository:
//
//	go run ./figures/data/recompute [-models A,B] [-seeds N] [-jobs N] [-runs DIR] [-out DIR]
//
// What belongs to the model "published" goes into a subfolder, as-published, of
// each DIR. Among the models, "proposals" stands for the paper's model on
// [data.ProposalGrid], and has a subfolder too. If it is stopped, starting it again resumes.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures/data"
	"example.com/gsa/figures/data/checkout"
	"example.com/gsa/figures/data/internal/claims"
	"example.com/gsa/figures/data/internal/store"
)

// embedded is the folder that package data embeds.
const embedded = "figures/data/summaries"

// A set is some grids under one model, whose runs and summaries go into one subfolder.
type set struct {
	subfolder, model string
	grids            []experiment.Grid
}

var sets = map[string]set{
	"paper":     {".", "paper", data.Grids()},
	"published": {store.AsPublished, "published", data.Grids()},
	"proposals": {store.Proposals, "paper", []experiment.Grid{data.ProposalGrid()}},
}

var (
	models = flag.String("models", "paper,published,proposals", "the models to run, separated by commas")
	seeds  = flag.Int("seeds", 0, "runs of each pair; 0 means 50, or 30 for the proposals")
	jobs   = flag.Int("jobs", 0, "runs at a time; 0 means one for each core")
	runs   = flag.String("runs", "", "folder that keeps the single runs; by default they wait in the user's cache until the end")
	out    = flag.String("out", embedded, "folder for the summaries")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("recompute: ")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := recompute(ctx)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func recompute(ctx context.Context) error {
	if _, err := os.Stat(*out); err != nil {
		return fmt.Errorf("%w; start in the root of the repository, or give -out", err)
	}
	names := strings.Split(*models, ",")
	for _, model := range names {
		if sets[model].grids == nil {
			return fmt.Errorf("-models takes paper, published and proposals, not %q", model)
		}
	}
	source := describe(ctx)
	dir := *runs
	if dir == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return err
		}
		// Runs left by another commit's code must not be mixed in.
		dir = filepath.Join(cache, "dgsmal", "paper-runs-"+source.Commit)
	}
	for _, model := range names {
		source.Seeds = cmp.Or(*seeds, sets[model].grids[0].Seeds)
		source.Command = fmt.Sprintf("go run ./figures/data/recompute -models %s -seeds %d", model, source.Seeds)
		results, err := runGrids(ctx, model, filepath.Join(dir, sets[model].subfolder))
		if err != nil {
			return err
		}
		if err := store.Write(filepath.Join(*out, sets[model].subfolder), results, source); err != nil {
			return err
		}
	}
	if err := updateTables(); err != nil || *runs != "" {
		return err
	}
	return os.RemoveAll(dir)
}

// updateTables rewrites the tables that rest on the embedded summaries, if those are the ones written.
func updateTables() error {
	if *out != embedded {
		return nil
	}
	published, _, err := store.Read(os.DirFS(filepath.Join(*out, store.AsPublished)))
	if err != nil {
		return err
	}
	corrected, _, err := store.Read(os.DirFS(*out))
	if err != nil {
		return err
	}
	return claims.Update(published, corrected)
}

func runGrids(ctx context.Context, model, dir string) (all experiment.Results, err error) {
	grids := sets[model].grids
	for i, g := range grids {
		var logged time.Time
		g.Model, g.Seeds, g.Jobs, g.Dir = sets[model].model, cmp.Or(*seeds, g.Seeds), *jobs, dir
		g.Progress = func(p experiment.Progress) {
			if p.Left > 0 && time.Since(logged) > 30*time.Second {
				logged = time.Now()
				log.Printf("%s, grid %d of %d: %d of %d runs done, about %v left", model, i+1, len(grids), p.Done, p.Total, p.Left.Round(time.Second))
			}
		}
		results, err := g.Run(ctx)
		if err != nil {
			return nil, err
		}
		all = append(all, results...)
	}
	return all, nil
}

func describe(ctx context.Context) store.Source {
	return store.Source{
		Commit: checkout.Commit(ctx),
		Go:     fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH),
		CPU:    processor(),
	}
}

// processor names the CPU, where the system is Linux.
func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(name)
		}
	}
	return "unknown"
}
