package lesson_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/figures"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/figures/lesson"
)

func ExampleSlices() {
	bowl := func(x []float64) float64 { return (x[0] - 0.5) * (x[0] - 0.5) }
	for _, panel := range lesson.Slices(bowl, 1).Panels {
		fmt.Println(panel.Title)
	}
	// Output:
	// f along x1
	// slope: mean 0
	// |slope|: mean 0.5
	// slope²: mean 0.33
}

func ExampleSweep_Exponent() {
	sweep := lesson.Sweep{Sizes: []float64{1, 2, 4, 8}, Seconds: []float64{5, 8, 64, 512}}
	fmt.Printf("%.1f\n", sweep.Exponent())
	// Output: 3.0
}

func mustDraw(t *testing.T, f figures.Figure) {
	t.Helper()
	if _, err := f.SVG(); err != nil {
		t.Error(err)
	}
}

func TestPosteriorsShowThePriorWithoutData(t *testing.T) {
	g, err := gp.New(gp.RBF{Lengthscales: []float64{0.5}, Variance: 9}, nil, nil, 1, 0)
	if err != nil {
		t.Fatal(err)
	}
	f := lesson.Posteriors(math.Sin, g)
	value, slope := f.Panels[0].Series[0], f.Panels[1].Series[0]
	if value.Y[0] != 1 || math.Abs(value.Hi[0]-7) > 1e-9 || slope.Y[0] != 0 || math.Abs(slope.Lo[0]+12) > 1e-9 {
		t.Errorf("f is %v up to %v, and the slope %v down to %v; want 1, 7, 0, -12", value.Y[0], value.Hi[0], slope.Y[0], slope.Lo[0])
	}
	mustDraw(t, f)
}

func TestTimeLabelsEachSize(t *testing.T) {
	var points, inputs []float64
	growth := lesson.Time(lesson.Job{Name: "nothing", Prepare: func(n, d int) func() {
		points, inputs = append(points, float64(n)), append(inputs, float64(d))
		return func() {}
	}})
	if !slices.Equal(growth.Points[0].Sizes, points[:5]) || !slices.Equal(growth.Inputs[0].Sizes, inputs[5:]) {
		t.Errorf("prepared %v by %v, but got %+v", points, inputs, growth)
	}
	mustDraw(t, growth.Figure())
}

func TestCurvesHaveAPanelForEachProblem(t *testing.T) {
	curves := map[experiment.Metric][]experiment.Stat{experiment.RelativeSq: {{Mean: 1, SE: 0.25}, {Mean: 0.5, SE: 0.125}}}
	var results experiment.Results
	for _, problem := range []string{"a", "b"} {
		for _, acq := range []string{"qr", "mine"} {
			results = append(results, experiment.Summary{Problem: problem, Acq: acq, Evaluations: []int{5, 6}, Curves: curves})
		}
	}
	f := lesson.Curves(results)
	if len(f.Panels) != 2 || len(f.Panels[1].Series) != 2 || !slices.Equal(f.Panels[1].Series[1].Hi, []float64{1.5, 0.75}) {
		t.Errorf("got %+v", f.Panels)
	}
	mustDraw(t, f)
}

func TestBarsOfErrorsAndIntervals(t *testing.T) {
	runs := accuracy.Runs{
		{Problem: "a", Method: accuracy.Default, ErrorSq: 0.25, Intervals: map[string]accuracy.Intervals{"sq": {{-1, 1}}}},
		{Problem: "a", Method: accuracy.Default, ErrorSq: 0.75, Intervals: map[string]accuracy.Intervals{"sq": {{1, 2}}}},
	}
	errors := lesson.Errors("", runs)
	if ours := errors.Series[len(errors.Series)-1]; ours.Name != accuracy.Default || ours.Y[0] != 0.5 {
		t.Errorf("got %+v", ours)
	}
	f := lesson.Intervals(runs)
	if coverage, width := f.Panels[0].Series, f.Panels[1].Series; len(coverage) != 1 || coverage[0].Y[0] != 50 || width[0].Y[0] != 1.5 {
		t.Errorf("got %+v and %+v", coverage, width)
	}
	f.Panels = append(f.Panels, errors)
	mustDraw(t, f)
}

func TestApproximationsShowTheirErrors(t *testing.T) {
	f := lesson.Approximations("x", []float64{1, 10}, 0.5, lesson.Line{Name: "exact", F: math.Log10}, lesson.Line{Name: "rough", F: func(x float64) float64 { return x / 4 }})
	if values, errors := f.Panels[0].Series[1].Y, f.Panels[1].Series[1].Y; !slices.Equal(values, []float64{0.25, 2.5}) || !slices.Equal(errors, []float64{0.25, 1.5}) {
		t.Errorf("the values are %v, and the errors %v", values, errors)
	}
	mustDraw(t, f)
}

func TestSquareMarksTheEdgeAndPartsTheRuns(t *testing.T) {
	runs := [][]float64{{0.1, 0.2, 9}, {0.3, 0.4, 9}, {0.5, 0.6, 9}}
	panel := lesson.Square("", runs, 1, func(x []float64) bool { return x[0] > 0.7 })
	edge, first, chosen := panel.Series[1], panel.Series[2], panel.Series[3]
	if slices.Min(edge.X) < 0.69 || slices.Max(edge.X) > 0.71 || !slices.Equal(first.Y, []float64{0.2}) || !slices.Equal(chosen.X, []float64{0.3, 0.5}) {
		t.Errorf("the edge is at %v, the first runs %+v and the others %+v", edge.X[0], first, chosen)
	}
	mustDraw(t, figures.Figure{Panels: []figures.Panel{panel, lesson.Square("", runs, 5, nil)}})
}
