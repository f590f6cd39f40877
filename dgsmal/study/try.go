package study

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/intake"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

// Trial is one evaluation that belongs to no study.
type Trial struct {
	X       []float64      // the inputs' medians, as the simulator got them
	Command []string       // as it was started
	Dir     string         // its working folder, with the logs; the caller may remove it
	Files   []string       // what else is there after it, besides the templates and any empty file
	Elapsed time.Duration  // with any wait in Slurm's queue
	Stdout  string         // the last lines of its standard output
	Result  string         // those of its result file, if it has one
	Outputs []string       // nil if it failed
	Y       []float64      // NaN for an output that is missing
	Series  []SeriesValues // the arrays in its result
}

// SeriesValues is a series as one evaluation gave it.
type SeriesValues struct {
	Name   string
	Values []float64 // NaN for a step that is missing
	Axis   string    // empty if it has none
	Times  []float64 // its own, on that axis
}

// Try evaluates the simulator once, at the inputs' medians, just as [Study.Run]
// would. The outputs may be named, as in [dgsmal.Options]. If the evaluation
// fails, Try returns a [SimulatorError] together with the trial. Unless it is
// nil, warn is told at once of anything doubtful.
//
// The working folder is temporary or, for Slurm's nodes to share it, in the
// current folder.
func Try(ctx context.Context, inputs dgsmal.Inputs, outputs []string, sim Simulator, warn func(message string)) (*Trial, error) {
	if warn == nil {
		warn = func(string) {}
	}
	opts := layout.WithSeriesMarked(dgsmal.Options{Outputs: outputs})
	if err := cmp.Or(inputs.Validate(), layout.WithSomeLengths(opts).Validate()); err != nil {
		return nil, err
	}
	p, reader, err := sim.prepare(inputs, "")
	if err != nil {
		return nil, err
	}
	set, err := intake.WithAxis(journal.Settings{Outputs: opts.Outputs, Series: opts.Series}, reader, sim.axis())
	if err != nil {
		return nil, err
	}
	medians := make([]float64, len(inputs))
	for i, in := range inputs {
		medians[i] = tidyMedian(in)
	}
	trial := new(Trial)
	if trial.X, err = p.Round(medians); err != nil {
		return nil, err
	}
	p.Tell(warn)
	parent := os.TempDir()
	if sim.Slurm {
		parent = p.Folder
	}
	if trial.Dir, err = os.MkdirTemp(p.Absolute(parent), "dgsmal-try-"); err != nil {
		return nil, err
	}
	given := append(p.Given(), task.Stdout, task.Stderr)
	outcome, err := trial.run(ctx, p, sim.runner(warn), warn)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		_ = os.RemoveAll(trial.Dir)
		return nil, err
	}
	trial.Files = words.Without(filesIn(trial.Dir), given)
	trial.Stdout = results.LastLines(filepath.Join(trial.Dir, task.Stdout), 20)
	if reader.File != "" {
		trial.Result = results.LastLines(filepath.Join(trial.Dir, reader.File), 20)
	}
	got := intake.Result{Reading: results.Reading{Failure: outcome.Cause}}
	if outcome.Ending == task.Succeeded {
		if got, err = intake.Read(reader, trial.Dir, trial.X, set); err != nil {
			return nil, err
		}
	}
	if got = got.Strict(set.Axis); len(got.Values) == 0 {
		stderr := results.LastLines(filepath.Join(trial.Dir, task.Stderr), 20)
		return trial, &SimulatorError{Failures: 1, Cause: got.Failure, Dir: trial.Dir, Stderr: stderr, Unread: outcome.Ending == task.Succeeded}
	}
	trial.Outputs, trial.Y = got.Outputs, layout.Layout{Outputs: got.Outputs}.Join(got.Values)
	for _, s := range got.Slots() {
		v, given := got.Values[s.Name]
		if given && s.Series {
			trial.Series = append(trial.Series, SeriesValues{s.Name, runvalues.Overlay(runvalues.Missing(len(v.Y)), v.Y), v.Axis, v.Times})
		}
		if !given {
			warn(fmt.Sprintf("output %q is missing: %s", s.Name, cmp.Or(got.Faults[s.Name], got.Failure)))
		} else if !runvalues.Complete(v.Y) {
			warn(fmt.Sprintf("the series %q has gaps, so a study would not use it", s.Name))
		}
	}
	if set.Axis != "" && len(got.Series) == 0 {
		warn(idleAxis(set.Axis))
	}
	for _, name := range got.Repeats {
		warn(fmt.Sprintf("the pattern of %s matches more than once, and the last match counts; for all of them as a series, write %[1]s[*]=", name))
	}
	if len(got.Ignored) > 0 {
		warn(intake.IgnoredWarning(got.Ignored))
	}
	return trial, nil
}

// tidyMedian gives 0.29 for 0.29000000000000004, but leaves a fixed value as it was stated.
func tidyMedian(in dgsmal.Input) float64 {
	median := in.Quantile(0.5)
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(median, 'g', 15, 64), 64)
	if in.Quantile(0.499) < tidy && tidy < in.Quantile(0.501) {
		return tidy
	}
	return median
}

// filesIn lists the files under a folder that hold anything.
func filesIn(dir string) (names []string) {
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() {
			if info, err := entry.Info(); err == nil && info.Size() > 0 {
				names = append(names, filepath.FromSlash(name))
			}
		}
		return nil
	})
	return names
}

func (trial *Trial) run(ctx context.Context, p *deck.Plan, runner *task.Runner, warn func(string)) (task.Outcome, error) {
	t, shared := p.Task(1, trial.X, trial.Dir, trial.Dir+".state")
	began := time.Now()
	outcome, err := runner.Run(ctx, t)
	trial.Command, trial.Elapsed = t.Args, time.Since(began)
	for _, f := range shared {
		if p.HasChanged(f) {
			warn(deck.SharingWarning(f.Name))
		}
	}
	return outcome, cmp.Or(err, t.Forget())
}
