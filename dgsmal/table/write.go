package table

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// Write writes a table as CSV, with numbers at full precision and NaN as an
// empty cell. A name that a spreadsheet would take for a formula, a number or
// a date gets an apostrophe before it, which [ReadRuns] takes off again.
func Write(w io.Writer, header []string, rows [][]float64) error {
	return WriteRuns(w, nil, header, rows)
}

// WriteRuns is [Write], but the column that has a choice's name gets the names of its levels.
func WriteRuns(w io.Writer, inputs dgsmal.Inputs, header []string, rows [][]float64) error {
	levels := levelsOf(inputs, header)
	for i, row := range rows { // so that nothing is written of a bad table
		if err := checkRow(i, row, header, levels); err != nil {
			return err
		}
	}
	return StreamRuns(w, inputs, header, slices.Values(rows))
}

// StreamRuns is [WriteRuns] for rows that come one at a time. It keeps none of them.
func StreamRuns(w io.Writer, inputs dgsmal.Inputs, header []string, rows iter.Seq[[]float64]) error {
	levels, out, written := levelsOf(inputs, header), bufio.NewWriter(w), 0
	fmt.Fprintln(out, strings.Join(lists.Map(header, formatName), ","))
	var line []byte
	for row := range rows {
		if err := checkRow(written, row, header, levels); err != nil {
			return err
		}
		line, written = line[:0], written+1
		for c, value := range row {
			if c > 0 {
				line = append(line, ',')
			}
			if len(levels[c]) > 0 && !math.IsNaN(value) {
				line = append(line, levels[c][int(value)]...)
			} else {
				line = appendNumber(line, value)
			}
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

// levelsOf returns the cells for each column's levels, of which only a choice has any.
func levelsOf(inputs dgsmal.Inputs, header []string) [][]string {
	levels := make([][]string, len(header))
	for _, in := range inputs {
		if c := slices.Index(header, in.Name); c >= 0 {
			levels[c] = lists.Map(in.LevelNames(), formatLevel)
		}
	}
	return levels
}

func checkRow(place int, row []float64, header []string, levels [][]string) error {
	if len(row) != len(header) {
		return fmt.Errorf("row %d has %d values for %d columns", place+1, len(row), len(header))
	}
	for c, v := range row {
		if n := float64(len(levels[c])); n > 0 && !math.IsNaN(v) && (v < 0 || v >= n || v != math.Trunc(v)) {
			return fmt.Errorf("row %d: %q has no level %g", place+1, header[c], v)
		}
	}
	return nil
}

func formatNumber(value float64) string { return string(appendNumber(nil, value)) }

func appendNumber(line []byte, value float64) []byte {
	switch {
	case math.IsNaN(value):
		return line
	case value == math.Trunc(value) && math.Abs(value) < 1e15:
		return strconv.AppendFloat(line, value, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, value, 'g', -1, 64)
}

// formatLevel leaves numbers and words such as "none" or "true" as a simulator
// expects them: the reader knows them in any form that a spreadsheet gives them.
func formatLevel(level string) string {
	if _, plain := numeral.ParsePlain(level); plain || !strings.ContainsFunc(level, func(r rune) bool { return !unicode.IsLetter(r) }) {
		return quoteCell(level)
	}
	return formatName(level)
}

func formatName(name string) string {
	if tabular.NeedsGuard(name) {
		name = "'" + name
	}
	return quoteCell(name)
}

// quoteCell quotes more than encoding/csv would, because readers also split
// at semicolons and tabs, and take "#" for a comment.
func quoteCell(name string) string {
	if strings.ContainsAny(name, ",;|\t\r\n\"'#%!/") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}
