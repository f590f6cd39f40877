package show_test

import "example.com/gsa/notebooks/show"

func ExampleTable() {
	show.Table([]string{"input", "slope"}, [][]any{{"length", 2.0 / 3}, {"load", 12}})
	// Output:
	// input   slope
	// length  0.6667
	// load    12
}

func ExampleProgress() {
	bar := show.Progress("runs")
	for i := range 20 {
		bar.Set(i+1, 20)
	}
	// Output: runs: 20 of 20
}

func ExampleClaim() {
	show.Claim(3*3+4*4 == 5*5, "the triangle has a right angle")
	// Output: ✓ the triangle has a right angle
}
