package experiment

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"example.com/gsa/dgsmal/internal/system/slurm"
)

// Array says how to spread a grid over a Slurm job array.
type Array struct {
	// Command starts a program that calls [Grid.RunShare] on the same grid. Each
	// task appends one argument, "SHARE/SHARES". It starts in the grid's folder,
	// which the nodes must share.
	Command []string
	// Tasks is the largest number of tasks; 0 means 16.
	Tasks int
	// Options are passed to sbatch, such as "--time=30".
	Options []string
	// Warn, unless nil, is told why Slurm keeps the array waiting.
	Warn func(message string)
}

// RunShare carries out one of several equal shares of the grid, counted from 0,
// and leaves the runs in Dir. Shares may run at once, in different processes.
// [Grid.Run] afterwards gathers them.
func (g Grid) RunShare(ctx context.Context, share, shares int) error {
	if share < 0 || share >= shares {
		return fmt.Errorf("there is no share %d of %d; they are counted from 0", share, shares)
	}
	f, err := g.open()
	if err != nil {
		return err
	}
	pairs := g.pairs()
	missing, err := f.missing(pairs, g.Seeds)
	if err != nil {
		return err
	}
	// Dealing out each pair's seeds in turn spreads the slow pairs evenly.
	offset := map[*pair]int{}
	for i := range pairs {
		offset[&pairs[i]] = i * g.Seeds
	}
	return g.execute(ctx, f, slices.DeleteFunc(missing, func(r run) bool { return (offset[r.pair]+r.seed)%shares != share }))
}

// RunOnSlurm is like [Grid.Run], but has a job array carry out the runs. If an
// array is still at work on Dir, it waits for that one first. When ctx ends, the array is cancelled.
func (g Grid) RunOnSlurm(ctx context.Context, array Array) (Results, error) {
	if len(array.Command) == 0 || array.Tasks < 0 {
		return nil, errors.New("a job array needs a command and a positive number of tasks")
	}
	if err := slurm.Check(array.Options); err != nil {
		return nil, err
	}
	return g.complete(func(f *folder, missing []run) error {
		if len(missing) == 0 {
			return nil
		}
		job, err := array.job(f.dir, len(g.Problems)*len(g.Acqs)*g.Seeds)
		if err != nil {
			return err
		}
		watch := arrayWatch{queue: slurm.Queue{Warn: array.Warn}, folder: f, missing: missing, meter: g.newMeter(len(missing))}
		err = watch.finish(ctx, job)
		if ctx.Err() != nil {
			return errors.Join(ctx.Err(), slurm.Cancel(ctx, job.Name))
		}
		return err
	})
}

// job is named after the folder, so that a restarted program finds it.
func (a Array) job(dir string, runs int) (slurm.Job, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return slurm.Job{}, err
	}
	tasks := min(cmp.Or(a.Tasks, 16), runs)
	digest := sha256.Sum256([]byte(dir))
	return slurm.Job{
		Name:    fmt.Sprintf("dgsmal-grid-%x", digest[:6]),
		Dir:     dir,
		Log:     "slurm-%a.log",
		Array:   fmt.Sprintf("0-%d", tasks-1),
		Options: a.Options,
		Script:  fmt.Sprintf(`exec %s "$SLURM_ARRAY_TASK_ID/%d"`, slurm.Quote(a.Command...), tasks),
	}, nil
}

// An arrayWatch follows a job array by the parts that appear in the folder.
type arrayWatch struct {
	queue   slurm.Queue
	folder  *folder
	missing []run
	meter   *meter
	counted time.Time
}

// finish returns once no run is missing, or the array has ended without them.
func (w *arrayWatch) finish(ctx context.Context, job slurm.Job) error {
	for _, r := range w.missing {
		_ = os.Remove(w.folder.partPath(r)) // a damaged part must not pass for a new one
	}
	earlier, err := w.queue.Find(ctx, job.Name)
	if slurm.Active(earlier) {
		earlier, err = w.wait(ctx, job.Name, slices.DeleteFunc(slices.Clone(earlier), func(s slurm.Status) bool { return !s.State.Ended() }))
	}
	w.count()
	if err != nil || len(w.missing) == 0 {
		return err
	}
	if err := w.queue.Submit(ctx, job, earlier, w.complete); err != nil {
		return err
	}
	tasks, err := w.wait(ctx, job.Name, earlier)
	if err != nil || len(w.missing) == 0 {
		return err
	}
	cause := "the job array ended"
	if broken := brokenTasks(tasks, earlier); len(broken) > 0 {
		cause = fmt.Sprintf("Slurm job %s ended as %s", broken[0].ID, broken[0].State)
	}
	return fmt.Errorf("%s with %d runs missing; see the slurm-*.log files in %s, and start the grid again to resume",
		cause, len(w.missing), w.folder.dir)
}

// brokenTasks returns the tasks, other than the earlier ones, that did not complete.
func brokenTasks(tasks, earlier []slurm.Status) []slurm.Status {
	return slices.DeleteFunc(slices.Clone(tasks), func(task slurm.Status) bool {
		return task.State == slurm.Completed || slices.ContainsFunc(earlier, func(e slurm.Status) bool { return e.ID == task.ID })
	})
}

// wait waits for the array and, unless a task broke, for its parts to show here.
func (w *arrayWatch) wait(ctx context.Context, name string, earlier []slurm.Status) ([]slurm.Status, error) {
	tasks, err := w.queue.Wait(ctx, name, w.complete)
	w.count()
	deadline := time.Now().Add(slurm.FileLag)
	for err == nil && len(brokenTasks(tasks, earlier)) == 0 && !w.complete() && time.Now().Before(deadline) {
		time.Sleep(100 * time.Millisecond)
		err = ctx.Err()
	}
	return tasks, err
}

func (w *arrayWatch) complete() bool {
	if time.Since(w.counted) > time.Second { // spare the shared file system
		w.count()
	}
	return len(w.missing) == 0
}

// count strikes off the runs that have arrived. One listing serves for all.
func (w *arrayWatch) count() {
	entries, _ := os.ReadDir(filepath.Join(w.folder.dir, partsDir)) // no folder means no parts yet
	arrived := make(map[string]bool, len(entries))
	for _, entry := range entries {
		arrived[entry.Name()] = true
	}
	before := len(w.missing)
	w.missing = slices.DeleteFunc(w.missing, func(r run) bool { return arrived[filepath.Base(w.folder.partPath(r))] })
	if len(w.missing) < before {
		w.meter.add(before - len(w.missing))
	}
	w.counted = time.Now()
}
