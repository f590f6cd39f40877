package table

import (
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"

	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal"
)

// Write writes a table as CSV, with numbers at full precision and NaN as an
// empty cell. A name that a spreadsheet would take for a formula, a number or
// a date gets an apostrophe before it, which [ReadRuns] takes off again.
func Write(w io.Writer, header []string, rows [][]float64) error {
	return WriteRuns(w, nil, header, rows)
}

// WriteRuns is [Write], but the column that has a choice's name gets the names of its levels.
func WriteRuns(w io.Writer, inputs dgsmal.Inputs, header []string, rows [][]float64) error {
	levels := make([][]string, len(header))
	for _, in := range inputs {
		if c := slices.Index(header, in.Name); c >= 0 {
			levels[c] = lists.Map(in.LevelNames(), formatLevel)
		}
	}
	for i, row := range rows {
		if len(row) != len(header) {
			return fmt.Errorf("row %d has %d values for %d columns", i+1, len(row), len(header))
		}
		for c, v := range row {
			if n := float64(len(levels[c])); n > 0 && !math.IsNaN(v) && (v < 0 || v >= n || v != math.Trunc(v)) {
				return fmt.Errorf("row %d: %q has no level %g", i+1, header[c], v)
			}
		}
	}
	out := bufio.NewWriter(w)
	cells := lists.Map(header, formatName)
	fmt.Fprintln(out, strings.Join(cells, ","))
	for _, row := range rows {
		for c, value := range row {
			if cells[c] = formatNumber(value); len(levels[c]) > 0 && cells[c] != "" {
				cells[c] = levels[c][int(value)]
			}
		}
		fmt.Fprintln(out, strings.Join(cells, ","))
	}
	return out.Flush()
}

func formatNumber(value float64) string {
	switch {
	case math.IsNaN(value):
		return ""
	case value == math.Trunc(value) && math.Abs(value) < 1e15:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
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
