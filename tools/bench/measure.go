package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

// minSeconds is how long quick work is repeated for, to outlast the ticks of any clock.
const minSeconds = 0.1

// timed returns the mean CPU time of work. The first call only warms up, unless it is so long
// that warming up is no part of it.
func timed(work func() error) (float64, error) {
	began := cpuSeconds()
	err := work()
	if spent := cpuSeconds() - began; err != nil || spent > 20*minSeconds {
		return spent, err
	}
	for start, calls := cpuSeconds(), 1.0; ; calls++ {
		if err := work(); err != nil {
			return 0, err
		}
		if spent := cpuSeconds() - start; spent >= minSeconds {
			return spent / calls, nil
		}
	}
}

// tally averages one side's times and values over the data sets.
type tally struct {
	count, seconds float64
	values         [2]float64
}

func (t *tally) add(seconds float64, values ...float64) {
	t.count++
	t.seconds += (seconds - t.seconds) / t.count
	for i, v := range values {
		t.values[i] += (v - t.values[i]) / t.count
	}
}

func duration(seconds float64) string {
	if seconds >= 0.9995 {
		return fmt.Sprintf("%.3g s", seconds)
	}
	return fmt.Sprintf("%.3g ms", 1e3*seconds)
}

// ratio says how many times longer another side took.
func ratio(theirs, ours float64) string {
	r := theirs / ours
	if r < 10 {
		return fmt.Sprintf("%.1f×", r)
	}
	return fmt.Sprintf("%.0f×", r)
}

// table collects the rows of a section.
type table [][]string

func (t *table) add(cells ...any) {
	var row []string
	for _, cell := range cells {
		if v, ok := cell.(float64); ok {
			cell = fmt.Sprintf("%.5g", v)
		}
		row = append(row, fmt.Sprint(cell))
	}
	*t = append(*t, row)
}

func (t table) print(out io.Writer, title string) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "\n%s\n", title)
	for _, row := range t {
		fmt.Fprintln(w, " ", strings.Join(row, "\t"))
	}
	return w.Flush()
}
