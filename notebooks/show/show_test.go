package show

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
	"gonum.org/v1/plot"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures"
)

const markup = `<img src=x onerror="f()"> $1 & $2`

var line = figures.Figure{Name: "../a line", Title: markup, Panels: []figures.Panel{{
	Series: []figures.Series{{Name: markup, X: []float64{0, 1}, Y: []float64{0, 1}}},
}}}

// cells are run as processes of their own, as a kernel runs them.
var cells = map[string]func(){
	"pictures": func() {
		Figure(line)
		Chart(line.Chart())
		Plot(plot.New())
		ECharts(charts.NewBar().SetXAxis([]string{"a"}).AddSeries("y", []opts.BarData{{Value: 1}}))
		SaveFigure("new/folder", line)
	},
	"texts": func() {
		Table([]string{markup, "value"}, [][]any{{markup, 1.0 / 3}})
		share := &dgsmal.Estimate{Value: 1, Lo: 1, Hi: 1}
		Result(&dgsmal.Result{Warnings: []string{markup}, Outputs: []dgsmal.Output{{
			Name: markup, Fit: &dgsmal.Fit{}, Verdict: dgsmal.Verdict{Text: markup},
			Inputs: []dgsmal.Sensitivity{{Name: markup, Shares: dgsmal.Shares{Bound: share, SobolFirst: share, SobolTotal: share}}},
		}}})
		Markdown("$x^2$")
	},
	"progress": func() {
		bar := Progress(markup)
		for i := range 1000 {
			bar.Update(dgsmal.Progress{Evaluations: i + 1, Budget: 1000})
		}
	},
	"burst": func() {
		var group sync.WaitGroup
		for i := range 300 {
			group.Go(func() { Markdown(fmt.Sprint(i)) })
		}
		group.Wait()
	},
	"sliders": func() {
		inputs, f := dgsmal.Inputs{dgsmal.Uniform("it's "+markup, 0, 1)}, func(x []float64) float64 { return x[0] }
		Sliders(Must(dgsmal.RunModel(context.Background(), inputs, f, dgsmal.Options{Model: "paper", Budget: 5})))
	},
	"compare":      func() { Compare(twoOutputs(), "head", "loss") },
	"wrong output": func() { Compare(twoOutputs(), "head", "cost") },
	"false claim":  func() { Claim(1 > 2, "one exceeds two") },
	"error":        func() { Must(0, errors.New("no luck")) },
	"ragged table": func() { Table([]string{"a"}, [][]any{{1, 2}}) },
	"empty figure": func() { Figure(figures.Figure{}) },
}

func TestMain(m *testing.M) {
	if cell, ok := cells[os.Getenv("SHOW_TEST_CELL")]; ok {
		cell()
		os.Exit(0)
	}
	os.Exit(m.Run())
}

func cellCommand(t *testing.T, name string, env ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.Command(Must(os.Executable()))
	cmd.Dir = t.TempDir()
	cmd.Env = append(append(os.Environ(), "SHOW_TEST_CELL="+name, "GORACE=atexit_sleep_ms=0"), env...)
	return cmd
}

func wantFiles(t *testing.T, dir string, names ...string) {
	t.Helper()
	for _, name := range names {
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Size() == 0 {
			t.Errorf("%s is missing or empty: %v", name, err)
		}
	}
}

func TestPlainProgramWritesFiles(t *testing.T) {
	cmd := cellCommand(t, "pictures", "NB_CELL=4")
	out, err := cmd.Output()
	if want := "[" + markup + "]\n[" + markup + "]\n[plot]\n[chart]\n"; err != nil || string(out) != want {
		t.Errorf("printed %q; error: %v", out, err)
	}
	wantFiles(t, cmd.Dir, "cell4----a-line.png", "cell4----a-line-2.png", "cell4----a-line.html",
		"cell4-plot.png", "cell4-chart.png", "new/folder/---a-line.svg", "new/folder/---a-line.pdf")
}

func TestPlainProgramPrintsProgressOnce(t *testing.T) {
	if out, err := cellCommand(t, "progress").Output(); err != nil || string(out) != markup+": 1000 of 1000\n" {
		t.Errorf("printed %q; error: %v", out, err)
	}
}

func TestFailuresEndTheCell(t *testing.T) {
	for name, want := range map[string]string{
		"false claim": "claim does not hold: one exceeds two", "error": "no luck",
		"ragged table": "2 values for 1 columns", "empty figure": "no panels",
		"wrong output": `no output "cost"; there are ["head" "loss"]`,
	} {
		cmd := cellCommand(t, name)
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 1 || !bytes.Contains(out, []byte(want)) {
			t.Errorf("%s: status %d and %q", name, cmd.ProcessState.ExitCode(), out)
		}
	}
	out, err := cellCommand(t, "texts", "GONB_PIPE=absent").CombinedOutput()
	if err == nil || !strings.Contains(string(out), "GONB_PIPE") {
		t.Errorf("without a pipe: %q", out)
	}
}
