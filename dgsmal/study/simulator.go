package study

import (
	"errors"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/slurm"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/layout"
	"example.com/gsa/dgsmal/study/internal/results"
)

// Simulator is an outside program and the way to run it.
//
// The program is started without a shell, in a new folder for each evaluation.
// "{name}" in an argument or in a template becomes that input's value; with no
// such placeholder anywhere, the values are appended as arguments. A placeholder
// may carry a C format, as in "{name:%10.3E}", and the study then records the
// value as it was written; "{name:%-13s}" pads a choice's level. The result is the
// last non-empty line of the standard output: numbers, pairs such as "NSE = 0.5",
// or a JSON object or Python dict.
//
// DGSMAL_ID in its environment holds the evaluation's number, which can serve as a seed. A path inside
// a template or a script starts from the evaluation's folder.
type Simulator struct {
	// Command is the program and its arguments. One that names a template means
	// the filled copy, and one that is a path from the current folder still means
	// that file. A plain word stays as it is, and the evaluation gets its own copy
	// of a file or folder of that name.
	Command []string
	// Template and Templates are files that are filled in and written to each
	// evaluation's folder under their own names. Either may be empty.
	Template  string
	Templates []string
	// ResultFile, unless empty, is read in place of the standard output. It is
	// relative to the evaluation's folder.
	ResultFile string
	// Extract holds rules "NAME=REGEX". The output of that name is the first group
	// of the pattern's last match, in which ^ and $ match at each line. With
	// "NAME[*]=REGEX", the numbers in that group of every match are a series.
	Extract []string
	// Axis names the column, pattern or array that holds the times of every series. Curves are then
	// interpolated to common times, as by [dgsmal.SeriesOutput.Interpolate]. A study remembers it.
	Axis string
	// Jobs is the number of evaluations to keep going at once. Zero means 1.
	// With more, the points depend on the order in which evaluations finish, and not on the seed alone.
	Jobs int
	// Timeout ends an evaluation, with all that it has started, as a failure.
	// Zero means no limit. On Slurm it counts from the job's start.
	Timeout time.Duration
	// Slurm submits each evaluation with sbatch, and Sbatch holds options for
	// that, such as "--partition=short". The nodes must share the study's folder.
	Slurm  bool
	Sbatch []string
	// RetryFailed runs the study's failed evaluations again.
	RetryFailed bool
	// SameModel vouches that a command or template other than the study's gives
	// the same outputs, so that the study may go on with it. It vouches too for a
	// file that changes while evaluations share it.
	SameModel bool
}

// prepare checks the simulator, and returns the ways to feed it and to read it. dir is empty for a trial.
func (sim Simulator) prepare(inputs dgsmal.Inputs, dir string) (p *deck.Plan, r results.Reader, err error) {
	if sim.Jobs < 0 || sim.Timeout < 0 {
		return nil, r, errors.New("the number of jobs and the time-out cannot be negative")
	}
	if sim.Slurm {
		if err := slurm.Check(sim.Sbatch); err != nil {
			return nil, r, err
		}
	}
	if r, err = results.NewReader(sim.ResultFile, sim.Extract, inputs); err != nil {
		return nil, r, err
	}
	templates := append([]string{sim.Template}, sim.Templates...)
	p, err = deck.New(deck.Spec{Command: sim.Command, Templates: templates, ResultFile: sim.ResultFile, Extract: sim.Extract, Timeout: sim.Timeout}, inputs, dir)
	return p, r, err
}

func (sim Simulator) runner(warn func(string)) *task.Runner {
	return &task.Runner{Slurm: sim.Slurm, Sbatch: sim.Sbatch, Queue: slurm.Queue{Warn: warn}}
}

// axis takes "t[*]" for "t", as that is how its pattern is named.
func (sim Simulator) axis() string {
	name, _ := layout.CutSeries(sim.Axis)
	return name
}
