package replica

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures"
	"example.com/gsa/figures/data"
)

func drawn(t *testing.T, number int) figures.Figure {
	t.Helper()
	f, err := Figure(number)
	if err != nil {
		t.Fatal(err)
	}
	f.Panels = slices.DeleteFunc(f.Panels, func(p figures.Panel) bool { return len(p.Series) == 0 })
	return f
}

func TestFiguresHaveThePapersPanelsAndMethods(t *testing.T) {
	for i, want := range []struct{ panels, series int }{
		{8, 3}, {10, 6}, {10, 7}, {10, 7}, {6, 6}, {2, 4}, {2, 3}, {3, 6},
		{3, 7}, {3, 7}, {26 * 3, 5}, {22 * 3, 5}, {4 * 3, 5}, {8, 6}, {8, 6}, {8, 4},
	} {
		f := drawn(t, i+1)
		if len(f.Panels) != want.panels || len(f.Panels[0].Series) != want.series {
			t.Errorf("%s: %d panels with %d series, want %v", f.Name, len(f.Panels), len(f.Panels[0].Series), want)
		}
	}
	if _, err := Figure(17); err == nil {
		t.Error("there is a figure 17")
	}
}

// eachFigure visits both versions of every figure that has two.
func eachFigure(t *testing.T, visit func(path string, f figures.Figure)) {
	t.Helper()
	for number := 1; number <= len(entries); number++ {
		f := drawn(t, number)
		visit(f.Name, f)
		published, err := AsPublished(number)
		if illustrates := number == 1 || number == 6 || number == 7; illustrates != (err != nil) {
			t.Errorf("figure %d as published: error %v", number, err)
		} else if !illustrates {
			visit("as-published/"+published.Name, published)
		}
	}
}

func TestFiguresFitThePageAndAreInTheIndex(t *testing.T) {
	size := regexp.MustCompile(`<svg width="396pt" height="([\d.]+)pt"`)
	eachFigure(t, func(path string, f figures.Figure) {
		svg, err := f.SVG()
		match := size.FindSubmatch(svg)
		if err != nil || match == nil {
			t.Fatalf("%s begins with %.300s; error: %v", path, svg, err)
		}
		if height, _ := strconv.ParseFloat(string(match[1]), 64); height > 600 {
			t.Errorf("%s is %v points high, which leaves its caption no room", path, height)
		}
		if bytes.Contains(svg, []byte("…")) || bytes.Contains(svg, []byte("Figure")) {
			t.Errorf("%s has a label cut short, or its title drawn in", path)
		}
		if bytes.Contains(svg, []byte("as published")) != strings.HasPrefix(path, "as-published") {
			t.Errorf("%s does not show which version it is", path)
		}
		if !strings.Contains(Index(), "("+path+".pdf)") {
			t.Errorf("the index lacks %s", path)
		}
	})
}

func TestPanelsHaveFewCurvesAndAxesThatFitThem(t *testing.T) {
	eachFigure(t, func(path string, f figures.Figure) {
		for _, p := range f.Panels {
			if len(p.Series) > 7 || strings.HasPrefix(p.XLabel, "evaluations") && p.YMin != p.YMax {
				t.Errorf("%s, %q: %d curves, between %v and %v", path, p.Title, len(p.Series), p.YMin, p.YMax)
			}
		}
	})
}

func TestLegendsHaveThePapersNamesAndTheIndexTheirKey(t *testing.T) {
	var legend []string
	for _, p := range drawn(t, 11).Panels[:3] {
		for _, s := range p.Series {
			legend = append(legend, s.Name)
		}
	}
	if got, want := strings.Join(legend, " "), "QR fVAR DV DAbV DSqV QR DVr DAbVr DSqVr QR fIG DIG DAbIG₁ DAbIG₃ DSqIG₁ DSqIG₂"; got != want {
		t.Errorf("figure 11 has %s", got)
	}
	index := Index()
	for _, s := range data.Results() {
		if key := "| " + PaperName(s.Acq) + " | `" + s.Acq + "` |"; PaperName(s.Acq) == s.Acq || !strings.Contains(index, key) {
			t.Fatalf("the index lacks %s", key)
		}
	}
}

func TestEachVersionDrawsItsOwnRuns(t *testing.T) {
	chart, err := Explorer("branin")
	if err != nil {
		t.Fatal(err)
	}
	published, _ := AsPublished(4)
	for choice, c := range []struct {
		name    string
		figure  figures.Figure
		results experiment.Results
	}{{"corrected", drawn(t, 4), data.Results()}, {"as published", published, data.AsPublished()}} {
		summary, _ := c.results.Find("branin", "qr")
		want := summary.Curves[experiment.RMSESq][30].Mean
		if got := c.figure.Panels[0].Series[0].Y[30]; got != want || !strings.Contains(c.figure.Title, c.name) {
			t.Errorf("%q ends at %v, want %v %s", c.figure.Title, got, want, c.name)
		}
		curves := chart.View([]int{0, 0, choice}).Panels[0].Series
		if got := curves[0].Y[30]; got != want || chart.Controls[2].Choices[choice] != c.name {
			t.Errorf("the explorer ends at %v, want %v %s", got, want, c.name)
		}
		if shown := slices.DeleteFunc(slices.Clone(curves), func(s figures.Series) bool { return s.Hidden }); len(shown) != 4 {
			t.Errorf("the explorer starts with %d curves", len(shown))
		}
	}
}

func TestTableHasThePapersTimesInEveryForm(t *testing.T) {
	table, err := Timings()
	if err != nil {
		t.Fatal(err)
	}
	files, err := table.Files()
	if err != nil {
		t.Fatal(err)
	}
	for extension, want := range map[string]string{
		".md":  "| DSqIG₁ | 96.30 ± 19.52 | 214.39 ± 30.84 |",
		".tex": `DSqIG$_1$ & 96.30$\pm$19.52 & 214.39$\pm$30.84 &`,
		".svg": ">214.39 ± 30.84<",
		".pdf": "/MediaBox [0 0 396.00 ",
	} {
		if !bytes.Contains(files[timingName+extension], []byte(want)) {
			t.Errorf("the %s file lacks %s", extension, want)
		}
	}
	if strings.ContainsFunc(table.LaTeX, func(r rune) bool { return r > unicode.MaxASCII }) {
		t.Errorf("pdflatex cannot read all of\n%s", table.LaTeX)
	}
}

func TestCurvesAreMeansWithTwoStandardErrors(t *testing.T) {
	summary, _ := data.Results().Find("branin", "qr")
	for number, metric := range map[int]experiment.Metric{2: experiment.RMSERaw, 3: experiment.RMSEAbs, 4: experiment.RMSESq, 12: experiment.NDCGAbs} {
		s, want := drawn(t, number).Panels[0].Series[0], summary.Curves[metric][30]
		if s.X[30] != 35 || s.Y[30] != want.Mean || number < 12 && s.Hi[30] != want.Mean+2*want.SE || s.Lo[30] != want.Mean-2*want.SE {
			t.Errorf("figure %d ends at %v (%v to %v), want %v", number, s.Y[30], s.Lo[30], s.Hi[30], want)
		}
	}
}

func TestRulesMarkTheMaximisers(t *testing.T) {
	panels := drawn(t, 1).Panels
	for i := 1; i < len(panels); i += 2 {
		score, rule := panels[i].Series[0], panels[i].Series[2]
		if at, top := score.Y[slices.Index(score.X, rule.X[0])], slices.Max(score.Y); at < top-1e-3 {
			t.Errorf("%s: %v at the rule and %v elsewhere", panels[i].Title, at, top)
		}
	}
}

func TestFoldedQuantile(t *testing.T) {
	for normal, want := range map[distuv.Normal]float64{{Mu: 0, Sigma: 1}: 1.959964, {Mu: -50, Sigma: 2}: 50 + 2*1.644854} {
		if got := foldedQuantile(normal, 0.95); math.Abs(got-want) > 1e-5 {
			t.Errorf("%v: got %v, want %v", normal, got, want)
		}
	}
}

func TestEachStepAddsTheMarkedPoint(t *testing.T) {
	chart, err := Steps(7, "fig", "dig")
	if err != nil {
		t.Fatal(err)
	}
	marked, seen := chart.View([]int{1, 0}).Panels[2].Series[2].X[0], chart.View([]int{1, 1}).Panels[0].Series[2].X
	if len(seen) != 7 || seen[6] != marked {
		t.Errorf("marked %v, then observed %v", marked, seen)
	}
	if _, err := Steps(7, "qr"); err == nil {
		t.Error("a design without a score was accepted")
	}
}

func TestExplorerHoldsEveryPair(t *testing.T) {
	chart, err := Explorer()
	if err != nil {
		t.Fatal(err)
	}
	pairs := 0
	for problem := range chart.Controls[0].Choices {
		pairs += len(chart.View([]int{problem, 0}).Panels[0].Series)
	}
	if pairs != len(data.Results()) {
		t.Errorf("%d of %d pairs", pairs, len(data.Results()))
	}
	if _, err := Explorer("unknown"); err == nil {
		t.Error("an unknown problem was accepted")
	}
}

func TestComparePairsBySeed(t *testing.T) {
	summary := func(problem, acq string, final ...float64) experiment.Summary {
		return experiment.Summary{Problem: problem, Acq: acq, Final: map[experiment.Metric][]float64{experiment.RMSESq: final, experiment.NDCGSq: final}}
	}
	results := experiment.Results{
		summary("lower", "a", 1, 100, 50), summary("lower", "b", 2, 101, 51.1),
		summary("mixed", "a", 1, 3, 1), summary("mixed", "b", 2, 2, 2),
		summary("alone", "a", 1, 1, 1),
	}
	for metric, want := range map[experiment.Metric]string{
		experiment.RMSESq: "1 better, 1 unclear, 0 worse", experiment.NDCGSq: "0 better, 1 unclear, 1 worse",
	} {
		if got, err := compare(results, metric, atEnd, "a", "b"); err != nil || got.String() != want {
			t.Errorf("%s: %v; error: %v", metric, got, err)
		}
	}
	if _, err := compare(results, experiment.RMSESq, throughout, "a", "b"); err == nil {
		t.Error("a metric that was not recorded was compared")
	}
}
