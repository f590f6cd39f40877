package experiment

import (
	"math"
	"slices"
	"testing"
)

func TestSummarise(t *testing.T) {
	s := summarise(pair{acq: "qr"}, 5, [][]step{{{9}, {4}, {2}}, {{7}, {8}, {6}}})
	if !slices.Equal(s.Evaluations, []int{5, 6, 7}) ||
		!slices.Equal(s.Final[RMSERaw], []float64{2, 6}) || !slices.Equal(s.Average[RMSERaw], []float64{3, 7}) {
		t.Errorf("evaluations %v, final %v, average %v", s.Evaluations, s.Final[RMSERaw], s.Average[RMSERaw])
	}
	for k, want := range []Stat{{8, 1}, {6, 2}, {4, 2}} {
		if got := s.Curves[RMSERaw][k]; !near(got.Mean, want.Mean) || !near(got.SE, want.SE) {
			t.Errorf("step %d: %v, want %v", k, got, want)
		}
	}
}

func finals(problem, acq string, values ...float64) Summary {
	return Summary{Problem: problem, Acq: acq, Final: map[Metric][]float64{RelativeSq: values}}
}

func TestScoreIsAFlooredGeometricMean(t *testing.T) {
	results := Results{finals("hard", "qr", 0.5, 1.5), finals("easy", "qr", 0, 0.002), finals("hard", "dig", 9, 9)}
	if got := results.Score("qr", RelativeSq).Mean; !near(got, 0.1) {
		t.Errorf("score = %v, want √(1 × 0.01)", got)
	}
	if got := results.Score("absent", RelativeSq); !math.IsNaN(got.Mean) {
		t.Errorf("score of an absent acquisition = %v, want NaN", got)
	}
}

// On one problem the score is a plain mean, whose standard error the jackknife reproduces.
func TestScoreHasTheStandardErrorOfAMean(t *testing.T) {
	values := []float64{0.3, 0.9, 0.4, 0.7, 0.1}
	got, want := Results{finals("p", "qr", values...)}.Score("qr", RelativeSq), Mean(values)
	if !near(got.Mean, want.Mean) || !near(got.SE, want.SE) {
		t.Errorf("score = %#v, want %#v", got, want)
	}
}

func TestPairingRemovesWhatSeedsShare(t *testing.T) {
	if got := Difference([]float64{2, 6, 10}, []float64{1, 5, 9}); got != (Stat{1, 0}) {
		t.Errorf("difference = %#v, want exactly 1", got)
	}
	results := Results{finals("p", "qr", 2, 4, 8, 99), finals("p", "dig", 1, 2, 4), finals("unshared", "dig", 7, 7, 7)}
	if got := results.ScoreRatio("dig", "qr", RelativeSq); !near(got.Mean, 0.5) || !near(got.SE, 0) {
		t.Errorf("ratio = %#v, want exactly 0.5", got)
	}
}

func TestStatString(t *testing.T) {
	if got := (Stat{0.12345, 0.0051}).String() + "; " + Mean([]float64{2}).String(); got != "0.123 ± 0.01; 2" {
		t.Errorf("got %q", got)
	}
}
