package experiment

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// keptGrid is a copy of a folder in format 1, which every version must read. It
// was stopped with qr gathered and one run of dv still a part.
func keptGrid(t *testing.T) Grid {
	g, _ := smallGrid(t)
	g.Seeds = 2
	must(t, os.CopyFS(g.Dir, os.DirFS("testdata/format1")))
	return g
}

func rewrite(t *testing.T, path string, change func(string) string) {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	must(t, os.WriteFile(path, []byte(change(string(text))), 0o666))
}

func TestFormat1IsResumed(t *testing.T) {
	g := keptGrid(t)
	var done []int
	g.Progress = func(p Progress) { done = append(done, p.Done) }
	results := runUntimed(t, g)
	if qr, dv := results[0].Final[RMSESq], results[1].Final[RMSESq]; !slices.Equal(qr, []float64{14.8672, 15.4989}) || dv[0] != 15.3046 {
		t.Errorf("qr ends at %v and dv at %v, not at the stored values", qr, dv)
	}
	if !slices.Equal(done, []int{3, 4}) {
		t.Errorf("done = %v, want one run added to three", done)
	}
	if _, err := os.Stat(filepath.Join(g.Dir, partsDir)); err == nil {
		t.Error("parts were left behind")
	}
}

func TestFormat1IsStillWritten(t *testing.T) {
	g := keptGrid(t)
	f, err := g.open()
	must(t, err)
	p := g.pairs()[0]
	runs, err := f.readPair(p)
	must(t, err)
	want, err := os.ReadFile(f.pairPath(p))
	must(t, err)
	if got := string(formatRuns(run{&p, 0}, f.settings, runs)); got != strings.ReplaceAll(string(want), "\r", "") {
		t.Errorf("wrote\n%s\nwant\n%s", got, want)
	}
}

func TestASmallerGridLosesNothing(t *testing.T) {
	g, evaluations := smallGrid(t)
	all := runUntimed(t, g)
	smaller := g
	smaller.Seeds = 2
	if got := runUntimed(t, smaller)[0].Final[RMSESq]; !slices.Equal(got, all[0].Final[RMSESq][:2]) {
		t.Errorf("two seeds give %v", got)
	}
	if !reflect.DeepEqual(runUntimed(t, g), all) || evaluations.Load() != 6*7 {
		t.Errorf("runs were lost: %d evaluations", evaluations.Load())
	}
}

func TestOtherSettingsAreRefused(t *testing.T) {
	for text, change := range map[string]func(g *Grid){
		"not model auto":   func(g *Grid) { g.Model = "" },
		"budget 8":         func(g *Grid) { g.Budget = 8 },
		"6 initial points": func(g *Grid) { g.Init = 6 },
		"has format 2": func(g *Grid) {
			rewrite(t, filepath.Join(g.Dir, settingsFile), func(string) string { return `{"format": 2, "model": {}}` })
		},
		"does not hold a grid's settings": func(g *Grid) {
			rewrite(t, filepath.Join(g.Dir, settingsFile), func(string) string { return `{"rows": 3}` })
		},
	} {
		g := keptGrid(t)
		change(&g)
		_, err := g.Run(t.Context())
		wantError(t, err, text)
	}
}

func TestOneGridAtATime(t *testing.T) {
	g := keptGrid(t)
	second := g
	g.Progress = func(Progress) {
		_, err := second.Run(t.Context())
		wantError(t, err, "another grid is running")
	}
	runUntimed(t, g)
}

func TestDamagedResultsAreReportedAndKept(t *testing.T) {
	for text, damage := range map[string]func(string) string{
		"header":       func(s string) string { return "x" + s },
		"cut short":    func(s string) string { return s[:strings.LastIndex(s, "ishigami1")] },
		"row 2 should": func(s string) string { return strings.Replace(s, "qr,0,5", "qr,1,5", 1) },
		"not a number": func(s string) string { return strings.Replace(s, "qr,0,5,", "qr,0,5,x", 1) },
	} {
		g := keptGrid(t)
		path := filepath.Join(g.Dir, "ishigami1.qr.csv")
		var damaged string
		rewrite(t, path, func(s string) string { damaged = damage(s); return damaged })
		_, err := g.Run(t.Context())
		wantError(t, err, text)
		wantError(t, err, path)
		if after, _ := os.ReadFile(path); string(after) != damaged {
			t.Errorf("%s: the file was changed", text)
		}
	}
}

func TestADamagedPartIsDoneAgain(t *testing.T) {
	g := keptGrid(t)
	rewrite(t, filepath.Join(g.Dir, partsDir, "ishigami1.dv.0.csv"), func(s string) string { return s[:len(s)/2] })
	fresh, _ := smallGrid(t)
	fresh.Seeds = g.Seeds
	if !reflect.DeepEqual(runUntimed(t, g)[1], runUntimed(t, fresh)[1]) {
		t.Error("dv differs from a fresh grid's")
	}
}

func TestResultsSavedByASpreadsheetAreRead(t *testing.T) {
	g := keptGrid(t)
	want := runUntimed(t, g)
	rewrite(t, filepath.Join(g.Dir, "ishigami1.qr.csv"), func(s string) string {
		return "\ufeff" + strings.NewReplacer("\n", "\r\n", ",qr,", `,"qr",`).Replace(s)
	})
	if !reflect.DeepEqual(runUntimed(t, g), want) {
		t.Error("the results differ")
	}
}
