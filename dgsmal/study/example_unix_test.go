//go:build unix

package study_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
)

func ExampleStudy_Run() {
	ctx := context.Background()
	dir, _ := os.MkdirTemp("", "study")
	defer os.RemoveAll(dir)

	inputs := dgsmal.Inputs{dgsmal.Uniform("load", 10, 20), dgsmal.Uniform("gap", 1, 2)}
	s, err := study.Open(ctx, dir, inputs, dgsmal.Options{Budget: 6, Outputs: []string{"stress", "wear"}})
	if err != nil {
		log.Fatal(err)
	}
	defer s.Close()
	// echo stands in for a simulator with two outputs.
	if err := s.Run(ctx, study.Simulator{Command: []string{"echo", "{load}", "{gap}"}, Jobs: 2}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(s.Evaluations()), "evaluations of", s.Outputs())
	// Output: 6 evaluations of [stress wear]
}
