package accuracy_test

import (
	"fmt"
	"testing"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
)

func ExampleIntervals() {
	// For a truth of 10, these are [8, 13], [9, 10], [11, 12] and [5, 25].
	intervals := accuracy.Intervals{{-0.2, 0.3}, {-0.1, 0}, {0.1, 0.2}, {-0.5, 1.5}}
	fmt.Printf("%.2f %.2f\n", intervals.Coverage(), intervals.MedianWidth())
	// Output: 0.75 0.30
}

func ExampleRuns_Errors() {
	runs := accuracy.Runs{
		{Problem: "a", Method: accuracy.Default, ErrorSq: 0.25},
		{Problem: "b", Method: accuracy.Default, ErrorSq: 0.0001}, // counts as 0.01
	}
	fmt.Println(runs.Errors().Score(accuracy.Default, experiment.RelativeSq))
	// Output: 0.05
}

func TestStoredRunsAreComplete(t *testing.T) {
	results := accuracy.Stored()
	all := append(problems.Paper(), problems.HeldOut()...)
	if results.Command == "" || results.Commit == "" || len(results.SALib) != len(all) {
		t.Errorf("command %q, commit %q, and SALib on %d problems", results.Command, results.Commit, len(results.SALib))
	}
	for _, p := range all {
		for _, method := range []string{accuracy.Default, accuracy.DefaultQR, accuracy.PaperDIG, accuracy.PaperQR} {
			runs := results.Runs.On(p).Of(method).After(35)
			if len(runs) < 20 {
				t.Errorf("%s on %s has %d seeds, want at least 20", method, p.Name, len(runs))
			}
			for i, r := range runs {
				if r.Seed != i {
					t.Fatalf("%s on %s has seed %d in place %d, which breaks the pairing", method, p.Name, r.Seed, i)
				}
			}
		}
	}
}
