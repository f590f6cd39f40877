package study_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
)

// Asking and telling may be days and processes apart: the folder keeps it all.
func Example() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "study")
	defer os.RemoveAll(dir)

	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1)}
	s, err := study.Open(ctx, dir, inputs, dgsmal.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	points, err := s.Ask(ctx, 12)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range points {
		if _, err := s.Tell([]string{"yield"}, study.Row{ID: p.ID, Y: []float64{2*p.X[0] + p.X[1]}}); err != nil {
			log.Fatal(err)
		}
	}

	learner, err := s.Learner()
	if err != nil {
		log.Fatal(err)
	}
	result, err := learner.Result(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, in := range result.Outputs[0].Inputs {
		fmt.Printf("%s: %.1f\n", in.Name, in.Sq.Value)
	}
	// Output:
	// a: 4.0
	// b: 1.0
}
