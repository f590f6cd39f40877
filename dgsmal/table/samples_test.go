package table

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func sample(name string) string { return filepath.Join("testdata", "samples", name) }

// Each sample is a file that is easily misread. first is its first run that did not fail.
func TestSampleTables(t *testing.T) {
	const beam = `inputs "thickness", "load"; outputs "stress"`
	const beamRun = "[4.6239 1816.5] [74.9999]"
	for _, c := range []struct {
		file           string
		opts           Options
		reading, first string
		runs, failed   int
	}{
		{"commented_header.txt", Options{Inputs: uniform("width", "height")},
			`header on line 5; inputs "height (mm)" as "height", "width (mm)" as "width"; outputs "von Mises stress (MPa)"; skipped lines 1, 2, 3, 4`, "[4.998 3.574] [36.2398]", 12, 0},
		{"false_cells.xlsx", Options{}, `header on row 1; inputs "a", "b"; outputs "y"`, "[0.763775 0.255069] [11.0188]", 30, 6},
		{"formula_errors.xlsx", Options{}, `header on row 1; inputs "a", "b"; outputs "y"`, "[0.763775 0.255069] [11.0059]", 30, 6},
		{"word_in_first_row.csv", Options{}, "header on line 1; " + beam + "; skipped line 2", beamRun, 12, 0},
		{"units_as_words.csv", Options{}, "header on line 1; " + beam + "; skipped line 2", beamRun, 12, 0},
		{"row_names.txt", Options{}, "header on line 1; " + beam + "; ids column 1", beamRun, 12, 0},
		{"dotted_ids.csv", Options{}, "header on line 1; " + beam + `; ids "Id"; unused "Feasible", "Status"`, beamRun, 12, 0},
		{"names_in_comment.csv", Options{Inputs: uniform("P2", "P1")},
			`header on line 7; inputs "P1", "P2"; outputs "P3"; ids "Name"; skipped lines 2, 3, 4, 5, 6`, "[1816.5 4.6239] [74.9999]", 12, 0},
		{"names_in_comment.csv", Options{Inputs: uniform("load", "thickness"), Outputs: []string{"stress"}},
			`header on line 7; inputs "P1 - thickness [mm]" as "thickness", "P2 - load [N]" as "load"; outputs "P3 - stress [MPa]"; ids "Name"; skipped lines 2, 3, 4, 5, 6`, "[1816.5 4.6239] [74.9999]", 12, 0},
	} {
		t.Run(c.file, func(t *testing.T) {
			runs, err := ReadRuns(sample(c.file), c.opts)
			if err != nil {
				t.Fatal(err)
			}
			if got := runs.Readings[0].String(); !strings.HasSuffix(got, ": "+c.reading) {
				t.Errorf("got  %s\nwant %s", got, c.reading)
			}
			first, failed := "", 0
			for i, y := range runs.Y {
				if math.IsNaN(y[0]) {
					failed++
				} else if first == "" {
					first = fmt.Sprintf("%v %.6g", runs.X[i], y)
				}
			}
			if first != c.first || len(runs.X) != c.runs || failed != c.failed {
				t.Errorf("%d runs, %d failed, the first %s", len(runs.X), failed, first)
			}
		})
	}
}

func TestTypedThousandsBesideStoredDecimals(t *testing.T) {
	runs, err := ReadRuns(sample("numbers_as_text.xlsx"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(runs.X[3], runs.Y[3], runs.Y[0]); got != "[2.86 1.386] [2874] [3624]" {
		t.Errorf("got %s", got)
	}
}

func TestSamplesThatAreRefused(t *testing.T) {
	for _, opts := range []Options{{}, {Inputs: uniform("thickness", "load")}} {
		_, err := ReadRuns(sample("wrapped_rows.dat"), opts)
		checkError(t, err, "line 1: each run seems to be wrapped over 2 lines")
		_, err = ReadRuns(sample("stepped_blocks.txt"), opts)
		checkError(t, err, "line 6: starts the second of 12 blocks")
	}
	_, _, err := ReadInputs(sample("no_name_column.csv"))
	checkError(t, err, `line 1: no column is headed "name"`)
}

func TestNamesLikeComments(t *testing.T) {
	inputs, _, err := ReadInputs(sample("names_like_comments.csv"))
	if got := fmt.Sprintf("%q", inputs.Names()); err != nil || got != `["temperature" "%Cr" "# of passes" "time"]` {
		t.Fatalf("got %s, %v", got, err)
	}
	for _, header := range []string{"%Cr,# of passes,temperature,time,y\n", "# of passes,%Cr,temperature,time,y\n"} {
		checkRuns(t, textFile(header+"5,5,900,2,7\n"), nil, Options{Inputs: inputs}, "[temperature %Cr # of passes time] [y] [[900 5 5 2]] [[7]]", "")
	}
}
