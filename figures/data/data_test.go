package data

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/internal/claims"
	"example.com/gsa/figures/data/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestEveryPairIsThereInFull(t *testing.T) {
	t.Run("corrected", func(t *testing.T) { checkComplete(t, Results(), Origin(), 223, Grids()...) })
	t.Run("as published", func(t *testing.T) { checkComplete(t, AsPublished(), AsPublishedOrigin(), 223, Grids()...) })
}

func TestTheProposalsAreThereInFull(t *testing.T) {
	results, origin := proposals()
	checkComplete(t, results, origin, 39, ProposalGrid())
}

func checkComplete(t *testing.T, results experiment.Results, origin Source, want int, grids ...experiment.Grid) {
	pairs := 0
	for _, g := range grids {
		for _, p := range g.Problems {
			for _, acq := range g.Acqs {
				pairs++
				s, _ := results.Find(p.Name, acq)
				for _, m := range experiment.Metrics() {
					if len(s.Curves[m]) != g.Budget-g.Init+1 || len(s.Final[m]) != g.Seeds {
						t.Fatalf("%s on %s has %d steps and %d seeds of %s", acq, p.Name, len(s.Curves[m]), len(s.Final[m]), m)
					}
					end, mean := s.Curves[m][g.Budget-g.Init].Mean, experiment.Mean(s.Final[m]).Mean
					if !(math.Abs(end-mean) <= 1e-3*mean) {
						t.Errorf("%s on %s: %s ends at %v, but its seeds' mean is %v", acq, p.Name, m, end, mean)
					}
				}
			}
		}
	}
	if pairs != want || len(results) != pairs {
		t.Errorf("%d summaries of %d pairs, want %d", len(results), pairs, want)
	}
	if origin.Command == "" || origin.Commit == "" || origin.Seeds != grids[0].Seeds {
		t.Errorf("origin = %+v", origin)
	}
}

func TestSummariesStayCompact(t *testing.T) {
	paths, err := fs.Glob(files, "summaries/*.csv")
	must(t, err)
	more, err := fs.Glob(files, "summaries/*/*.csv")
	must(t, err)
	var total int64
	for _, path := range append(paths, more...) {
		info, err := fs.Stat(files, path)
		must(t, err)
		if total += info.Size(); info.Size() > 2e6 || total > 10e6 {
			t.Errorf("%s has %d bytes, and brings the total to %d", path, info.Size(), total)
		}
	}
}

func TestWritingLosesNothingThatWasRead(t *testing.T) {
	dir := t.TempDir()
	must(t, store.Write(dir, Results(), Origin()))
	results, source, err := store.Read(os.DirFS(dir))
	must(t, err)
	if !reflect.DeepEqual(results, Results()) || !reflect.DeepEqual(source, Origin()) {
		t.Error("the summaries changed")
	}
}

// The initial design leaves rounding no choice of point to amplify, so its errors agree closely.
func TestFirstStepIsRecomputed(t *testing.T) {
	g := paperGrid(problems.Paper()[:4], "qr")
	g.Budget = g.Init
	fresh, err := g.Run(t.Context())
	must(t, err)
	for _, s := range fresh {
		stored, _ := Results().Find(s.Problem, s.Acq)
		got, want := s.Curves[experiment.RMSEAbs][0], stored.Curves[experiment.RMSEAbs][0]
		if !(math.Abs(got.Mean-want.Mean) <= want.SE/2+1e-3*want.Mean) {
			t.Errorf("%s starts at %v, but %v is stored", s.Problem, got, want)
		}
	}
}

// Whole runs may differ between processors, so they are compared as samples.
// Each must also be told from a rival's stored runs, which shows that the check can fail.
func TestASliceIsRecomputed(t *testing.T) {
	if testing.Short() {
		t.Skip("long and statistical")
	}
	for _, c := range []struct{ problem, acq, rival string }{
		{"gsobol6", "qr", "dig"},
		{"car-side-impact-weight", "dvr", "dig"},
		{"vehicle-safety-acceleration", "dig", "dvr"},
	} {
		g := paperGrid(named(c.problem), c.acq)
		g.Seeds = 10
		fresh, err := g.Run(t.Context())
		must(t, err)
		got := logMean(fresh[0].Final[experiment.RMSESq])
		distance := func(acq string) float64 {
			stored, _ := Results().Find(c.problem, acq)
			want := logMean(stored.Final[experiment.RMSESq])
			return math.Abs(got.Mean-want.Mean) / math.Hypot(got.SE, want.SE)
		}
		if own, rival := distance(c.acq), distance(c.rival); !(own <= 4 && rival > 4) {
			t.Errorf("%s on %s is %.1f standard errors from its stored runs, and %.1f from those of %s", c.acq, c.problem, own, rival, c.rival)
		}
	}
}

// Sobol points leave rounding no choice of point to amplify, so they show which model made which set.
func TestEachSetComesFromItsModel(t *testing.T) {
	for model, results := range map[string]experiment.Results{"paper": Results(), "published": AsPublished()} {
		g := paperGrid(named("vehicle-safety-weight"), "qr")
		g.Model, g.Seeds = model, 3
		fresh, err := g.Run(t.Context())
		must(t, err)
		stored, _ := results.Find("vehicle-safety-weight", "qr")
		for seed, got := range fresh[0].Final[experiment.RelativeSq] {
			if want := stored.Final[experiment.RelativeSq][seed]; !(math.Abs(got-want) <= 0.002) {
				t.Errorf("%s, seed %d: the error is %v, but %v is stored", model, seed, got, want)
			}
		}
	}
}

// logMean averages logarithms, since errors are skewed.
func logMean(values []float64) experiment.Stat {
	logs := make([]float64, len(values))
	for i, value := range values {
		logs[i] = math.Log(value)
	}
	return experiment.Mean(logs)
}

func TestReplicationTablesAreCurrent(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "..", claims.Page))
	must(t, err)
	filled, err := claims.Fill(string(page), AsPublished(), Results())
	must(t, err)
	if filled != strings.ReplaceAll(string(page), "\r\n", "\n") {
		t.Errorf("%s is stale: go run ./figures/data/replication", claims.Page)
	}
}
