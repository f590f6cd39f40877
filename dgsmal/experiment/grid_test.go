package experiment

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/problems"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("error = %v, want one with %q", err, text)
	}
}

func lookUp(t testing.TB, names ...string) (list []problems.Problem) {
	t.Helper()
	for _, name := range names {
		p, err := problems.Lookup(name)
		must(t, err)
		list = append(list, p)
	}
	return list
}

// smallGrid has six runs of seven evaluations, and counts the evaluations.
func smallGrid(t *testing.T) (Grid, *atomic.Int64) {
	var evaluations atomic.Int64
	list := lookUp(t, "ishigami1")
	f := list[0].F
	list[0].F = func(x []float64) float64 { evaluations.Add(1); return f(x) }
	return Grid{Problems: list, Acqs: []string{"qr", "dv"}, Seeds: 3, Model: "paper", Budget: 7, Dir: t.TempDir(), Jobs: 1}, &evaluations
}

// runUntimed drops the times, which differ from run to run.
func runUntimed(t *testing.T, g Grid) Results {
	t.Helper()
	results, err := g.Run(t.Context())
	must(t, err)
	for _, s := range results {
		for _, metric := range []Metric{AskSeconds, FitSeconds} {
			delete(s.Curves, metric)
			delete(s.Final, metric)
			delete(s.Average, metric)
		}
	}
	return results
}

func TestResultsDoNotDependOnHowTheWorkIsDone(t *testing.T) {
	g, _ := smallGrid(t)
	want := runUntimed(t, g)
	for name, prepare := range map[string]func(g *Grid){
		"four jobs":  func(g *Grid) { g.Jobs = 4 },
		"no folder":  func(g *Grid) { g.Dir = "" },
		"more seeds": func(g *Grid) { fewer := *g; fewer.Seeds = 1; runUntimed(t, fewer) },
		"more acqs":  func(g *Grid) { fewer := *g; fewer.Acqs = []string{"dv"}; runUntimed(t, fewer) },
		"shares": func(g *Grid) {
			for share := range 4 {
				must(t, g.RunShare(t.Context(), share, 4))
			}
			g.Progress = func(p Progress) {
				if p.Done != p.Total {
					t.Errorf("the shares left %d runs", p.Total-p.Done)
				}
			}
		},
		"interrupted": func(g *Grid) {
			ctx, stop := context.WithCancel(t.Context())
			defer stop()
			first := *g
			first.Progress = func(p Progress) {
				if p.Done == 2 {
					stop()
				}
			}
			if _, err := first.Run(ctx); !errors.Is(err, context.Canceled) {
				t.Errorf("error = %v, want an interruption", err)
			}
		},
	} {
		g, evaluations := smallGrid(t)
		prepare(&g)
		if got := runUntimed(t, g); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the results differ", name)
		}
		if n := evaluations.Load(); n != 6*7 {
			t.Errorf("%s: %d evaluations, want each of the 42 once", name, n)
		}
	}
}

func TestMethodsShareASeedsStartAndNothingElse(t *testing.T) {
	g, _ := smallGrid(t)
	results := runUntimed(t, g)
	qr, dv := results[0].Curves[RMSESq], results[1].Curves[RMSESq]
	if !slices.Equal(results[0].Evaluations, []int{5, 6, 7}) || qr[0] != dv[0] || qr[2] == dv[2] || qr[0].SE == 0 {
		t.Errorf("at %v evaluations, qr has %v and dv %v", results[0].Evaluations, qr, dv)
	}
}

func TestProgressCountsEveryRun(t *testing.T) {
	g, _ := smallGrid(t)
	g.Seeds = 1
	runUntimed(t, g)
	var done []int
	g.Seeds, g.Jobs = 3, 3
	g.Progress = func(p Progress) {
		done = append(done, p.Done)
		if p.Total != 6 || p.Left < 0 || p.Done == 6 && p.Left != 0 {
			t.Errorf("progress %+v", p)
		}
	}
	runUntimed(t, g)
	if !slices.Equal(done, []int{2, 3, 4, 5, 6}) {
		t.Errorf("done = %v", done)
	}
}

func TestCustomAcquisitionRunsUnderItsName(t *testing.T) {
	g, _ := smallGrid(t)
	g.Acqs = []string{"dsqv", "mine"}
	g.Custom = map[string]acq.Builder{"mine": acq.Local(acq.Level(entropy.SqVariance))}
	results := runUntimed(t, g)
	if results[1].Acq != "mine" || !reflect.DeepEqual(results[0].Final, results[1].Final) {
		t.Errorf("a copy of dsqv gave %v, and dsqv %v", results[1].Final, results[0].Final)
	}
}

func TestBadGridsAreRefusedBeforeAnythingIsWritten(t *testing.T) {
	mine := acq.Local(acq.Level(entropy.SqVariance))
	for text, spoil := range map[string]func(g *Grid){
		"at least one problem": func(g *Grid) { g.Acqs = nil },
		"seeds is 0":           func(g *Grid) { g.Seeds = 0 },
		"jobs is -1":           func(g *Grid) { g.Jobs = -1 },
		"dsqig1":               func(g *Grid) { g.Acqs = []string{"unknown"} },
		"paper":                func(g *Grid) { g.Model = "unknown" },
		"budget":               func(g *Grid) { g.Init = 9 },
		"listed twice":         func(g *Grid) { g.Acqs = []string{"qr", "qr"} },
		"letters":              func(g *Grid) { g.Problems[0].Name = "../up" },
		"F and Truth":          func(g *Grid) { g.Problems[0].Truth = nil },
		"built in":             func(g *Grid) { g.Custom = map[string]acq.Builder{"qr": mine} },
		"not listed in Acqs":   func(g *Grid) { g.Custom = map[string]acq.Builder{"mine": mine} },
	} {
		g, _ := smallGrid(t)
		spoil(&g)
		_, err := g.Run(t.Context())
		wantError(t, err, text)
		if entries, _ := os.ReadDir(g.Dir); len(entries) > 0 {
			t.Errorf("%s: wrote %v", text, entries)
		}
	}
}

func TestAFaultyProblemIsNamed(t *testing.T) {
	g, _ := smallGrid(t)
	g.Problems[0].F = func([]float64) float64 { return math.NaN() }
	_, err := g.Run(t.Context())
	wantError(t, err, "qr on ishigami1, seed 0: the problem's F is NaN")

	g.Problems[0].Truth = func() dgsmal.DGSM { return dgsmal.DGSM{} }
	_, err = g.Run(t.Context())
	wantError(t, err, "each DGSM for each input")
	if files, _ := filepath.Glob(filepath.Join(g.Dir, "*.csv")); len(files) > 0 {
		t.Errorf("wrote %v", files)
	}
}

// An independent prototype of the paper's model scored 0.25 on Sobol points.
func TestPaperModelOnSobolPointsScoresLikeThePrototype(t *testing.T) {
	// Sobol points ignore the model, so starting at the budget skips only the fits on the way.
	g := Grid{Problems: problems.Paper(), Acqs: []string{"qr"}, Seeds: 20, Model: "paper", Init: dgsmal.DefaultBudget}
	if score := runUntimed(t, g).Score("qr", RelativeSq); !(score.Mean >= 0.20 && score.Mean <= 0.31) {
		t.Errorf("score = %v, want 0.20 to 0.31", score)
	}
}

// BenchmarkRun times a whole run of the paper's protocol, with its metrics.
func BenchmarkRun(b *testing.B) {
	for _, p := range lookUp(b, "branin", "hartmann3", "gsobol6", "morris") {
		p.Truth()
		for _, name := range []string{"qr", "dv", "dig", "dsqig1", "idsqig1"} {
			b.Run(p.Name+"/"+name, func(b *testing.B) {
				g := Grid{Model: "paper"}
				for seed := 0; b.Loop(); seed++ {
					_, err := g.learn(b.Context(), run{&pair{p, name}, seed}, g.settings())
					must(b, err)
				}
			})
		}
	}
}
