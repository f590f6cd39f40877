package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/table"
)

// stepLabels returns the names of a series' columns.
func stepLabels(series dgsmal.SeriesOutput) []string {
	labels := make([]string, series.Steps)
	for step := range labels {
		labels[step] = series.Label(step)
	}
	return labels
}

// patternOf returns what the names of a series' columns have in common, as in "T_*".
func patternOf(series dgsmal.SeriesOutput) string {
	if series.Labels == nil {
		return series.Name + "[*]"
	}
	head, tail := series.Labels[0], series.Labels[0]
	for _, label := range series.Labels {
		for !strings.HasPrefix(label, head) {
			head = head[:len(head)-1]
		}
	}
	for _, label := range series.Labels {
		for !strings.HasSuffix(label[len(head):], tail) {
			tail = tail[1:]
		}
	}
	return strings.ToValidUTF8(head+"*"+tail, "")
}

// matchSeries gives a table's series the names and the order of steps that the
// study knows, and returns the study's series together with any new ones.
func matchSeries(runs *table.Runs, known []dgsmal.SeriesOutput) ([]dgsmal.SeriesOutput, error) {
	all, from := slices.Clone(known), len(runs.Outputs)
	for i, told := range runs.Series {
		columns := make(map[string]int, told.Steps)
		for step, label := range told.Labels {
			columns[label] = step
		}
		lacks := func(label string) bool { _, ok := columns[label]; return !ok }
		same := slices.IndexFunc(known, func(s dgsmal.SeriesOutput) bool {
			return s.Steps == told.Steps && !slices.ContainsFunc(stepLabels(s), lacks)
		})
		switch named := slices.IndexFunc(known, func(s dgsmal.SeriesOutput) bool { return s.Name == told.Name }); {
		case same >= 0:
			runs.Series[i] = known[same]
			labels := stepLabels(known[same])
			for _, y := range runs.Y {
				values := slices.Clone(y[from:])
				for step, label := range labels {
					y[from+step] = values[columns[label]]
				}
			}
		case named < 0:
			all = append(all, onItsAxis(told))
		case known[named].Labels == nil && known[named].Times == nil: // its steps go by their order
			all[named] = told
		default:
			return nil, fmt.Errorf("%s: the %d columns of the series %q, from %q to %q, are not the study's %d, from %q to %q", runs.Name(nil),
				told.Steps, told.Name, told.Label(0), told.Label(told.Steps-1), known[named].Steps, known[named].Label(0), known[named].Label(known[named].Steps-1))
		}
		from += told.Steps
	}
	return all, nil
}

var timedLabel = regexp.MustCompile(`^(?s).*?\[(.+)=([^=]+)\]$`)

// onItsAxis gives back their times to columns such as "T[t=0.5]", as report --csv writes them.
func onItsAxis(series dgsmal.SeriesOutput) dgsmal.SeriesOutput {
	timed := dgsmal.SeriesOutput{Name: series.Name, Steps: series.Steps}
	for _, label := range series.Labels {
		m := timedLabel.FindStringSubmatch(label)
		if m == nil {
			return series
		}
		t, _ := strconv.ParseFloat(m[2], 64) // if it is no number, the labels differ below
		timed.Axis, timed.Times = m[1], append(timed.Times, t)
	}
	if !slices.Equal(stepLabels(timed), series.Labels) || (dgsmal.Options{Series: []dgsmal.SeriesOutput{timed}}).Validate() != nil {
		return series
	}
	return timed
}
