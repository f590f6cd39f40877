package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"example.com/gsa/dgsmal"
)

// release is the commit that today's command is timed beside.
const release = "54e400c"

// A desk is a folder with both commands, and the files that they work on.
type desk struct{ dir string }

// The commands on a desk.
const today, released = "today", "released"

// newDesk builds the checkout's command and the release's.
func newDesk(ctx context.Context) (desk, error) {
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return desk{}, err
	}
	source := filepath.Join(dir, "source")
	for _, args := range [][]string{
		{"go", "build", "-o", filepath.Join(dir, today), "./tools/dgsmal"},
		{"git", "clone", "--quiet", "--shared", "--no-checkout", ".", source},
		{"git", "-C", source, "checkout", "--quiet", release},
		{"go", "-C", source, "build", "-o", filepath.Join(dir, released), "./tools/dgsmal"},
	} {
		if printed, err := exec.CommandContext(ctx, args[0], args[1:]...).CombinedOutput(); err != nil {
			return desk{dir}, fmt.Errorf("%s: %w; start in the root of a full clone\n%s", args, err, printed)
		}
	}
	return desk{dir}, nil
}

// cost is what one command took, and what it printed.
type cost struct {
	seconds, megabytes float64
	printed            []byte
}

func (d desk) run(ctx context.Context, command string, args ...string) (cost, error) {
	var complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, filepath.Join(d.dir, command), args...)
	cmd.Dir, cmd.Env, cmd.Stderr = d.dir, append(os.Environ(), "GOMAXPROCS=1"), &complaints
	printed, err := cmd.Output()
	if err != nil {
		return cost{}, fmt.Errorf("%s %s: %w\n%s", command, args, err, complaints.String())
	}
	state := cmd.ProcessState
	return cost{(state.UserTime() + state.SystemTime()).Seconds(), peakMegabytes(state), printed}, nil
}

// A workload is a table of random runs of Π (1 + sin(4xᵢ)/(1 + i)), over the inputs that act.
type workload struct {
	runs, inputs, acting int
	outputs, steps       int     // further outputs, or the steps of a series, weigh the inputs otherwise
	noise                float64 // as a standard deviation
}

func (w workload) value(x []float64, phase float64) float64 {
	y := 1.0
	for i, v := range x[:w.acting] {
		y *= 1 + math.Sin(4*v+phase*float64(i%3))/float64(1+i)
	}
	return y
}

// totals returns the first output's total indices.
func (w workload) totals() []float64 {
	mean, square := (1-math.Cos(4))/4, 0.5-math.Sin(8)/16 // of sin 4x
	totals, squares, means := make([]float64, w.inputs), 1.0, 1.0
	for i := range w.acting {
		a := 1 / float64(1+i)
		first, second := 1+a*mean, 1+2*a*mean+a*a*square
		totals[i], squares, means = 1-first*first/second, squares*second, means*first
	}
	for i := range totals {
		totals[i] *= squares / (squares - means*means)
	}
	return totals
}

// write puts inputs.txt and runs.csv on the desk, and returns the runs of the first output.
func (d desk) write(w workload, seed int) (inputs dgsmal.Inputs, x [][]float64, y []float64, err error) {
	var declared, table strings.Builder
	for i := range w.inputs {
		inputs = append(inputs, dgsmal.Uniform(fmt.Sprint("x", i), 0, 1))
		fmt.Fprintf(&declared, "x%d 0 1\n", i)
	}
	columns := max(w.outputs, w.steps, 1)
	table.WriteString(strings.Join(inputs.Names(), ","))
	for k := range columns {
		fmt.Fprintf(&table, ",y_%d", k)
	}
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	for range w.runs {
		point, cells := make([]float64, w.inputs), []string(nil)
		for i := range point {
			point[i] = rng.Float64()
			cells = append(cells, fmt.Sprint(point[i]))
		}
		for k := range columns {
			value := w.value(point, 2*float64(k)/float64(columns)) + w.noise*rng.NormFloat64()
			if cells = append(cells, fmt.Sprint(value)); k == 0 {
				x, y = append(x, point), append(y, value)
			}
		}
		table.WriteString("\n" + strings.Join(cells, ","))
	}
	if err = os.WriteFile(filepath.Join(d.dir, "inputs.txt"), []byte(declared.String()), 0o666); err == nil {
		err = os.WriteFile(filepath.Join(d.dir, "runs.csv"), []byte(table.String()+"\n"), 0o666)
	}
	return inputs, x, y, err
}

// analyze returns the cost of analysing the desk's runs, and the summed error of the first output's total indices.
func (d desk) analyze(ctx context.Context, command string, w workload, more ...string) (cost, float64, error) {
	if w.steps > 0 {
		more = append(more, "--series", "y_*")
	}
	c, err := d.run(ctx, command, append([]string{"analyze", "--inputs", "inputs.txt", "--json", "runs.csv"}, more...)...)
	var result dgsmal.Result
	if err == nil {
		err = json.Unmarshal(c.printed, &result)
	}
	if err != nil || len(result.Outputs) == 0 {
		return c, math.NaN(), err
	}
	miss := 0.0
	for i, total := range w.totals() {
		miss += math.Abs(result.Outputs[0].Inputs[i].SobolTotal.Value - total)
	}
	return c, miss, nil
}
