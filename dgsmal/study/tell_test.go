package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func askedStudy(t *testing.T, n int) (*Study, []Evaluation) {
	s := newBench(t).open(t, quick(0))
	points, err := s.Ask(t.Context(), n)
	must(t, err)
	return s, points
}

// tellOnce checks how many rows change the study, and that they do so only once.
func tellOnce(t *testing.T, s *Study, want int, outputs []string, rows ...Row) {
	t.Helper()
	changed, err := s.Tell(outputs, rows...)
	must(t, err)
	before := readFile(t, s.book.Path())
	again, err := s.Tell(outputs, rows...)
	must(t, err)
	if changed != want || again != 0 || readFile(t, s.book.Path()) != before {
		t.Errorf("%d rows changed the study, then %d; want %d, then none", changed, again, want)
	}
}

func wantOutputs(t *testing.T, s *Study, want string) {
	t.Helper()
	stored, err := Read(s.book.Dir)
	must(t, err)
	var got [][]float64
	for _, e := range stored.Evaluations() {
		got = append(got, e.Y)
	}
	if fmt.Sprint(got) != want {
		t.Errorf("outputs are %v, want %s", got, want)
	}
}

func rounded(x []float64, digits int) []float64 {
	x = slices.Clone(x)
	for i := range x {
		x[i], _ = strconv.ParseFloat(strconv.FormatFloat(x[i], 'g', digits, 64), 64)
	}
	return x
}

func TestTellByIDOrByInputs(t *testing.T) {
	s, p := askedStudy(t, 3)
	tellOnce(t, s, 4, nil,
		Row{ID: 1, Y: []float64{10}},
		Row{X: rounded(p[1].X, 6), Y: []float64{20}},
		Row{ID: 3, X: []float64{math.NaN(), p[2].X[1]}, Y: []float64{30}},
		Row{X: []float64{0.5, 0.5}, Y: []float64{40}},
		Row{X: []float64{0.5, 0.5}, Y: []float64{40}})
	tellOnce(t, s, 0, nil, Row{X: rounded(p[0].X, 15), Y: []float64{10}}, Row{ID: 2, Y: []float64{20 + 1e-14}})
	tellOnce(t, s, 1, nil, Row{X: []float64{0.5, 0.5}, Y: []float64{41}}) // a repeat of a noisy experiment
	wantOutputs(t, s, "[[10] [20] [30] [40] [41]]")
	if got := s.Evaluations()[1].X; !slices.Equal(got, p[1].X) {
		t.Errorf("rounding changed the point to %v", got)
	}
}

func TestEqualRowsAreRunsWhereRepeatsDiffer(t *testing.T) {
	s, _ := askedStudy(t, 0)
	row := func(y float64) Row { return Row{X: []float64{0.5, 0.5}, Y: []float64{y}} }
	tellOnce(t, s, 3, nil, row(1), row(1), row(0))
	tellOnce(t, s, 1, nil, row(1), row(1), row(0), row(1))
	wantOutputs(t, s, "[[1] [1] [0] [1]]")
	var warnings string
	s.Warn = func(message string) { warnings += message }
	if tellOnce(t, s, 0, nil, row(0)); !strings.Contains(warnings, "if they are new replicates") {
		t.Errorf("a row that may be a new replicate gave the warnings %q", warnings)
	}
}

func TestTellKeepsTheInputsReallyUsed(t *testing.T) {
	s, p := askedStudy(t, 1)
	warnings := 0
	s.Warn = func(string) { warnings++ }
	dialled := rounded(p[0].X, 1)
	tellOnce(t, s, 1, nil, Row{ID: 1, X: dialled, Y: []float64{1}})
	if got := s.Evaluations()[0].X; !slices.Equal(got, dialled) || warnings != 1 {
		t.Errorf("got %v and %d warnings", got, warnings)
	}
}

func TestTellFillsInWhatWasMissing(t *testing.T) {
	s, _ := askedStudy(t, 2)
	early := []Row{{ID: 1, Y: []float64{1, math.NaN()}}, {ID: 2}, {X: []float64{0.5, 0.5}, Y: []float64{math.Inf(1), math.NaN()}}}
	tellOnce(t, s, 3, []string{"yield", "purity"}, early...)
	wantOutputs(t, s, "[[1 NaN] [] []]")
	tellOnce(t, s, 3, []string{"Purity"}, Row{ID: 1, Y: []float64{5}}, Row{ID: 2, Y: []float64{6}}, Row{X: []float64{0.5, 0.5}, Y: []float64{7}})
	tellOnce(t, s, 0, nil, early...)
	wantOutputs(t, s, "[[1 5] [NaN 6] [NaN 7]]")
}

func TestTellRefusesAllOrNothing(t *testing.T) {
	s, _ := askedStudy(t, 2)
	tellOnce(t, s, 1, nil, Row{ID: 1, Y: []float64{1}})
	good := Row{ID: 2, Y: []float64{2}}
	for want, bad := range map[string]Row{
		"t.csv:3: another value was told before: y of evaluation 1 is 1, not 9": {ID: 1, Y: []float64{9}, Source: "t.csv:3"},
		"has no evaluation 7":             {ID: 7, Y: []float64{1}},
		"row 2: a row needs an id":        {X: []float64{0.5, math.NaN()}, Y: []float64{1}},
		"there are 2 values for 1 output": {X: []float64{0.5, 0.5}, Y: []float64{1, 2}},
		"there are 1 values for 2 inputs": {X: []float64{0.5}, Y: []float64{1}},
	} {
		_, err := s.Tell(nil, good, bad)
		if wantError(t, err, want); errors.Is(err, ErrConflict) != (bad.ID == 1) || !s.Evaluations()[1].Pending {
			t.Errorf("%s: the good row was kept, or the error is of the wrong kind", want)
		}
	}
	_, err := s.Tell([]string{"z"}, good)
	wantError(t, err, "are y, not z")
	tellOnce(t, s, 2, nil, good, Row{ID: 1, Y: []float64{9}, Replace: true})
	wantOutputs(t, s, "[[9] [2]]")
}

func TestTellTakesOldRunsWithTheirOwnNumbers(t *testing.T) {
	s := newBench(t).open(t, quick(0))
	tellOnce(t, s, 3, nil,
		Row{ID: 17, X: []float64{0.1, 0.2}, Y: []float64{1}},
		Row{ID: 1, X: []float64{0.3, 0.4}, Y: []float64{2}},
		Row{ID: 2, X: []float64{0.5, 0.6}, Y: []float64{3}})
	wantOutputs(t, s, "[[1] [2] [3]]")
}

func TestOldTableLeavesPendingPointsAlone(t *testing.T) {
	s, p := askedStudy(t, 3)
	var old []Row
	for i, e := range p {
		old = append(old, Row{ID: e.ID, X: []float64{math.Mod(e.X[0]+0.37, 1), math.Mod(e.X[1]+0.41, 1)}, Y: []float64{float64(i + 1)}})
	}
	old[2].X = []float64{p[2].X[0] * 0.95, p[2].X[1] * 0.95} // near by chance
	tellOnce(t, s, 3, nil, old...)
	wantOutputs(t, s, "[[] [] [] [1] [2] [3]]")
	tellOnce(t, s, 2, nil, Row{ID: 1, Y: []float64{10}, Replace: true}, Row{ID: 2, X: p[1].X, Y: []float64{20}})
	old[0].Y, old[0].Replace = []float64{7}, true
	tellOnce(t, s, 1, nil, old...)
	wantOutputs(t, s, "[[10] [20] [] [7] [2] [3]]")
	for i, e := range s.Evaluations()[:3] {
		if !slices.Equal(e.X, p[i].X) {
			t.Errorf("point %d has moved to %v", e.ID, e.X)
		}
	}
}

func TestTellTellsApartPointsInANarrowRange(t *testing.T) {
	s, err := Open(t.Context(), t.TempDir(), dgsmal.Inputs{dgsmal.Uniform("f", 1e9, 1e9+1)}, quick(0))
	must(t, err)
	defer s.Close()
	tellOnce(t, s, 2, nil, Row{X: []float64{1e9 + 0.25}, Y: []float64{0}}, Row{X: []float64{1e9 + 0.5}, Y: []float64{0}})
}

func TestEachWarningIsGivenOnceAndByID(t *testing.T) {
	s, _ := askedStudy(t, 4)
	tellOnce(t, s, 4, []string{"u", "v"}, Row{ID: 2, Y: []float64{1e300, math.NaN()}}, Row{ID: 3, Y: []float64{1, -1e300}},
		Row{ID: 4, Y: []float64{2, 3}}, Row{X: []float64{1.1, 0.5}, Y: []float64{3, 4}})
	got := append(s.Warnings(), answer(t, s).Warnings...)
	for _, want := range []string{"evaluation 2 failed", "failed", `"v" is missing in evaluation 3`, "missing", "evaluation 1: asked", "outside its bounds in evaluation 5"} {
		if n := strings.Count(strings.Join(got, "\n"), want); n != 1 {
			t.Errorf("%q is %d times in %q", want, n, got)
		}
	}
}
