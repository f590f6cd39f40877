package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
)

func init() { register(newGridCommand) }

// problemSets are the names that stand for several problems.
var problemSets = map[string]func() []problems.Problem{"paper": problems.Paper, "held-out": problems.HeldOut}

type gridFlags struct {
	grid     experiment.Grid
	problems []string
	json     bool
	slurm    bool
	sbatch   []string
	share    string
}

func newGridCommand() *cobra.Command {
	var f gridFlags
	cmd := &cobra.Command{
		Use:   "grid --problems A,B --acqs A,B --seeds N --out DIR",
		Short: "Compare acquisitions on test problems",
		Long: `Run every acquisition on every test problem from several seeds, and record
after each evaluation how far the DGSMs are from the truth.

DIR gets one CSV file for each problem and acquisition. Repeat the command to
resume a grid that was stopped, or to add problems, acquisitions or seeds.`,
		Example: `  dgsmal grid --problems branin,hartmann3 --acqs qr,dig --model paper --seeds 20 --out results
  dgsmal grid --problems paper --acqs auto --seeds 50 --out big --slurm --jobs 64 --sbatch=--time=30`,
		Args: wantArgs(),
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	addNamesFlag(cmd, &f.problems, "problems", "problem", append(problemNames(), "paper", "held-out"),
		`the problems; "paper" and "held-out" stand for those sets`)
	addNamesFlag(cmd, &f.grid.Acqs, "acqs", "acquisition", acquisitionNames(), "the acquisitions; the first is the baseline for the others")
	addModelFlag(cmd, &f.grid.Model)
	flags := cmd.Flags()
	flags.IntVar(&f.grid.Seeds, "seeds", 0, "run each pair with seeds 0 to `N`-1")
	flags.StringVar(&f.grid.Dir, "out", "", "keep the results in `DIR`")
	flags.IntVar(&f.grid.Budget, "budget", dgsmal.DefaultBudget, "`N` evaluations in each run, the initial ones included")
	flags.IntVar(&f.grid.Init, "init", 0, "`N` evaluations in the initial design (default: the model's choice)")
	flags.IntVar(&f.grid.Jobs, "jobs", 0, "`N` runs at a time (default: one for each core, or 16 with --slurm)")
	flags.BoolVar(&f.json, "json", false, "print the summary as JSON")
	flags.BoolVar(&f.slurm, "slurm", false, "spread the runs over a Slurm job array")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "pass `OPTION` to sbatch; may be repeated")
	flags.StringVar(&f.share, "share", "", "do share `K/N` of the runs, as a task of the job array")
	cobra.CheckErr(flags.MarkHidden("share"))
	cobra.CheckErr(cmd.MarkFlagDirname("out"))
	for _, name := range []string{"problems", "acqs", "seeds", "out"} {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
	return cmd
}

func (f *gridFlags) run(cmd *cobra.Command) error {
	if err := f.resolve(); err != nil {
		return usageError{err}
	}
	progress := gridProgress{cmd: cmd, logged: time.Now()}
	f.grid.Progress = progress.show
	results, err := f.carryOut(cmd)
	progress.close()
	switch {
	case err != nil && cmd.Context().Err() != nil:
		return fmt.Errorf("%w; repeat the command to resume", err)
	case err != nil || f.share != "":
		return err
	case f.json:
		return printJSON(cmd.OutOrStdout(), newGridSummary(f.grid, results))
	}
	return printGridTables(cmd.OutOrStdout(), f.grid, results)
}

// resolve completes the grid from the flags, and checks them.
func (f *gridFlags) resolve() error {
	switch {
	case f.grid.Dir == "":
		return usagef("--out needs the name of a folder")
	case f.grid.Budget < 1:
		return usagef("--budget must be at least 1")
	case len(f.sbatch) > 0 && !f.slurm:
		return usagef("--sbatch needs --slurm")
	}
	seen := map[string]bool{}
	for _, name := range f.problems {
		set, err := problemSet(name)
		if err != nil {
			return err
		}
		for _, p := range set {
			if !seen[p.Name] {
				seen[p.Name] = true
				f.grid.Problems = append(f.grid.Problems, p)
			}
		}
	}
	return f.grid.Validate()
}

func problemSet(name string) ([]problems.Problem, error) {
	if set, ok := problemSets[name]; ok {
		return set(), nil
	}
	p, err := problems.Lookup(name)
	return []problems.Problem{p}, err
}

func (f *gridFlags) carryOut(cmd *cobra.Command) (experiment.Results, error) {
	switch {
	case f.share != "":
		var share, shares int
		if _, err := fmt.Sscanf(f.share, "%d/%d", &share, &shares); err != nil {
			return nil, usagef("--share needs K/N, not %q", f.share)
		}
		return nil, f.grid.RunShare(cmd.Context(), share, shares)
	case f.slurm:
		command, err := f.taskCommand()
		if err != nil {
			return nil, err
		}
		array := experiment.Array{Command: command, Tasks: f.grid.Jobs, Options: f.sbatch, Warn: func(message string) { warn(cmd, message) }}
		return f.grid.RunOnSlurm(cmd.Context(), array)
	}
	return f.grid.Run(cmd.Context())
}

// taskCommand is this program's command line for a task of the job array, but for the share.
func (f *gridFlags) taskCommand() ([]string, error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	dir, err := filepath.Abs(f.grid.Dir)
	return []string{
		program, "grid", "--problems", strings.Join(f.problems, ","), "--acqs", strings.Join(f.grid.Acqs, ","),
		"--model", f.grid.Model, "--seeds", strconv.Itoa(f.grid.Seeds), "--budget", strconv.Itoa(f.grid.Budget),
		"--init", strconv.Itoa(f.grid.Init), "--out", dir, "--jobs", "1", "--share",
	}, err
}

// gridProgress shows a bar on a terminal. Elsewhere, as in a log, it writes a line now and then.
type gridProgress struct {
	cmd    *cobra.Command
	bar    *progress
	logged time.Time
}

func (g *gridProgress) show(p experiment.Progress) {
	stderr := g.cmd.ErrOrStderr()
	if g.bar == nil {
		if p.Done > 0 {
			fmt.Fprintf(stderr, "resuming: %d of %d runs are already done\n", p.Done, p.Total)
		}
		g.bar = newProgress(g.cmd, p.Total, "runs")
	}
	left := ""
	if p.Left > 0 {
		left = fmt.Sprintf("(about %v left)", p.Left.Round(time.Second))
	}
	g.bar.set(p.Done, left)
	if !isLive(stderr) && time.Since(g.logged) >= 5*patience {
		g.logged = time.Now()
		fmt.Fprintf(stderr, "%d of %d runs done, about %v left\n", p.Done, p.Total, p.Left.Round(time.Second))
	}
}

func (g *gridProgress) close() {
	if g.bar != nil {
		g.bar.close()
	}
}
