package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
)

const callerUsage = "have the program that started dgsmal make the evaluations: it gets each point on standard error, and replies on standard input"

// programFlags mean nothing unless dgsmal starts the simulator.
var programFlags = []string{"problem", "timeout", "template", "result-file", "extract", "slurm", "sbatch"}

func (f *runFlags) checkCaller(cmd *cobra.Command) error {
	for _, flag := range programFlags {
		if cmd.Flags().Changed(flag) {
			return usagef("--%s does not go with a function that the caller evaluates", flag)
		}
	}
	switch {
	case len(f.sim.Command) > 0:
		return usagef("unexpected argument %q: --caller runs no command", f.sim.Command[0])
	case f.inputsFile == "-" || f.correlationFile == "-":
		return usagef("with --caller, standard input is for the replies and cannot be a file")
	case f.sim.Jobs < 1:
		return usagef("--jobs needs at least 1, not %d", f.sim.Jobs)
	case cmd.Flags().Changed("axis") && f.sim.Axis == "":
		return usagef("--axis needs a name")
	}
	return nil
}

// runCaller spends the budget on the caller's function. The end of standard input is an interruption,
// so that a caller that has been killed leaves no locked study behind.
func (f *runFlags) runCaller(cmd *cobra.Command) error {
	ctx, hangUp := context.WithCancelCause(cmd.Context())
	defer hangUp(nil)
	cmd.SetContext(ctx)
	var s *study.Study
	d := &dialogue{out: cmd.ErrOrStderr(), waiting: map[int]chan study.Reply{}}
	f.opts.Progress = func(p dgsmal.Progress) {
		if p.X == nil {
			warnOfBudget(cmd, s.Inputs(), p.Budget)
		}
		failed := slices.DeleteFunc(s.Evaluations(), func(e study.Evaluation) bool { return e.Failure == "" })
		d.say("progress", map[string]int{"evaluations": p.Evaluations, "failed": len(failed), "budget": p.Budget})
	}
	s, err := f.open(cmd)
	if err != nil {
		return err
	}
	defer s.Close()
	s.Warn = func(message string) { f.out.warn(cmd, message) }
	d.inputs = s.Inputs()
	go func() { hangUp(d.listen(cmd.InOrStdin())) }()
	err = s.RunCaller(ctx, study.Caller{Call: d.call, Axis: f.sim.Axis, Jobs: f.sim.Jobs, RetryFailed: f.sim.RetryFailed, SameModel: f.sim.SameModel})
	if ctx.Err() != nil { // nobody waits for the answer so far
		return fmt.Errorf("%w; the runs so far are kept in %s", context.Cause(ctx), f.dir)
	}
	return f.conclude(cmd, s, err)
}

// A dialogue hands points to the caller, and matches its replies to them by id.
// Under --jobs they may come in any order. Each message is a line of JSON:
//
//	standard error  evaluate: {"id":7,"x":[12.5,"mild"]}
//	standard input  {"id":7,"stdout":"71.3"}, or {"id":7,"failure":"diverged","stderr":"..."}
//	standard error  progress: {"budget":35,"evaluations":7,"failed":1}, at the start and after each reply
type dialogue struct {
	inputs dgsmal.Inputs

	mutex   sync.Mutex
	out     io.Writer
	waiting map[int]chan study.Reply
}

func (d *dialogue) say(label string, message any) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	text, _ := json.Marshal(message) // it holds only text and finite numbers
	fmt.Fprintf(d.out, "%s: %s\n", label, text)
}

func (d *dialogue) call(ctx context.Context, id int, x []float64) (study.Reply, error) {
	replies := make(chan study.Reply, 1)
	d.mutex.Lock()
	d.waiting[id] = replies
	d.mutex.Unlock()
	values := make([]any, len(x))
	for i, in := range d.inputs {
		if values[i] = in.Format(x[i]); takesNumbers(in) {
			values[i] = json.Number(in.Format(x[i]))
		}
	}
	d.say("evaluate", map[string]any{"id": id, "x": values})
	select {
	case reply := <-replies:
		return reply, nil
	case <-ctx.Done():
		if len(replies) > 0 { // it came just before
			return <-replies, nil
		}
		return study.Reply{}, ctx.Err()
	}
}

// takesNumbers is false for a choice, unless its levels are all different numbers.
func takesNumbers(in dgsmal.Input) bool {
	seen := map[float64]bool{}
	for _, level := range in.LevelNames() {
		var number *float64
		if json.Unmarshal([]byte(level), &number) != nil || number == nil || seen[*number] {
			return false
		}
		seen[*number] = true
	}
	return true
}

// listen passes replies on until they end, or one makes no sense. A last line that is cut short is no reply.
func (d *dialogue) listen(in io.Reader) error {
	for lines := bufio.NewReader(in); ; {
		line, err := lines.ReadBytes('\n')
		if err != nil {
			return context.Canceled
		}
		var message struct {
			ID int `json:"id"`
			study.Reply
		}
		if err := json.Unmarshal(line, &message); err != nil {
			return fmt.Errorf(`a reply must be a line such as {"id": 1, "stdout": "71.3"}: %w`, err)
		}
		d.mutex.Lock()
		replies := d.waiting[message.ID]
		delete(d.waiting, message.ID)
		d.mutex.Unlock()
		if replies == nil {
			return fmt.Errorf("a reply has the id %d, and no such evaluation is under way", message.ID)
		}
		replies <- message.Reply
	}
}
