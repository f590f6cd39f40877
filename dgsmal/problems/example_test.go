package problems_test

import (
	"fmt"
	"log"

	"example.com/gsa/dgsmal/problems"
)

// Every slope of Ishigami's function averages to zero, yet all three inputs matter.
func ExampleLookup() {
	p, err := problems.Lookup("ishigami1")
	if err != nil {
		log.Fatal(err)
	}
	truth := p.Truth()
	for i, input := range p.Inputs {
		fmt.Printf("%s: raw %.1f, squared %.1f\n", input.Name, truth.Raw[i], truth.Sq[i])
	}
	// Output:
	// x1: raw 0.0, squared 7.7
	// x2: raw 0.0, squared 24.5
	// x3: raw 0.0, squared 11.0
}
