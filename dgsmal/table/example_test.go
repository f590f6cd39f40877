package table_test

import (
	"fmt"
	"log"
	"os"

	"example.com/gsa/dgsmal/table"
)

func ExampleReadInputs() {
	inputs, _, err := table.ReadInputs("testdata/inputs.txt")
	if err != nil {
		log.Fatal(err)
	}
	for _, in := range inputs {
		fmt.Println(in.Name, in.Lower, in.Upper)
	}
	// Output:
	// span 8 12
	// chord 1 2
}

// The file has a title, semicolons, decimal commas and a run that failed.
func ExampleReadRuns() {
	inputs, _, err := table.ReadInputs("testdata/inputs.txt")
	if err != nil {
		log.Fatal(err)
	}
	runs, err := table.ReadRuns("testdata/runs.csv", table.Options{Inputs: inputs})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(runs.Inputs.Names(), runs.X)
	fmt.Println(runs.Outputs, runs.Y)
	fmt.Println(runs.Warnings[0])
	// Output:
	// [span chord] [[9 1.5] [11 1.25] [10.5 2]]
	// [Lift] [[13.5] [NaN] [21]]
	// testdata/runs.csv, line 4: "Lift" has no number ("#N/A"); counted as failed, and where runs fail the measures rest on extrapolation
}

func ExampleWrite() {
	if err := table.Write(os.Stdout, []string{"id", "-offset"}, [][]float64{{1, 0.25}}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// id,"'-offset"
	// 1,0.25
}
