package replica_test

import (
	"fmt"
	"log"

	"example.com/gsa/figures/replica"
)

func ExampleFigure() {
	f, err := replica.Figure(4)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Name, "has", len(f.Panels), "panels") // f.Save("figure.pdf") would write it
	// Output: figure-04-rmse-squared has 10 panels
}

func ExampleTimings() {
	table, err := replica.Timings()
	if err != nil {
		log.Fatal(err)
	}
	first := table.Timings[0]
	fmt.Println(first.Acq, "on", first.Problem, "took the paper", first.Paper.Mean, "seconds")
	// Output: fvar on ishigami1 took the paper 0.44 seconds
}
