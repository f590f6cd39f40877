package main

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
)

var (
	processorLine = regexp.MustCompile(`(?m)^cpu: (.*\S)`)
	routineLine   = regexp.MustCompile(`(?m)^BenchmarkShareOfPeak/(\S+)\s.*?(\S+) %peak\s+(\S+) GFLOP/s`)
)

// routines reports the vector routines' own benchmark. They are internal to the library,
// so only go test can reach them.
func (b bench) routines(ctx context.Context) error {
	output, err := exec.CommandContext(ctx, "go", "test", "-run=^$", "-bench=ShareOfPeak", "-benchtime=100ms", "-cpu=1",
		"example.com/gsa/dgsmal/internal/vec").CombinedOutput()
	if err != nil {
		return fmt.Errorf("the routines' benchmark needs the go command and the checkout: %w\n%s", err, output)
	}
	return b.printRoutines(string(output))
}

func (b bench) printRoutines(output string) error {
	var t table
	t.add("routine", "GFLOP/s", "share of peak")
	for _, match := range routineLine.FindAllStringSubmatch(output, -1) {
		var share, rate float64
		if _, err := fmt.Sscan(match[2]+" "+match[3], &share, &rate); err != nil {
			return fmt.Errorf("%s: %w", match[0], err)
		}
		t.add(match[1], rate, fmt.Sprint(share, "%"))
	}
	if len(t) == 1 {
		return fmt.Errorf("the routines' benchmark gave no results:\n%s", output)
	}
	title := "The hot routines at their best, beside the measured peak of one core"
	if match := processorLine.FindStringSubmatch(output); match != nil {
		title += " of " + match[1]
	}
	return t.print(b.out, title)
}
