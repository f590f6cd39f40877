package table

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Write writes a table as CSV, with numbers at full precision and NaN as an
// empty cell. A name that a spreadsheet would take for a formula, a number or
// a date gets an apostrophe before it, which [ReadRuns] takes off again.
func Write(w io.Writer, header []string, rows [][]float64) error {
	for i, row := range rows {
		if len(row) != len(header) {
			return fmt.Errorf("row %d has %d values for %d columns", i+1, len(row), len(header))
		}
	}
	out := bufio.NewWriter(w)
	cells := make([]string, len(header))
	for c, name := range header {
		cells[c] = formatName(name)
	}
	fmt.Fprintln(out, strings.Join(cells, ","))
	for _, row := range rows {
		for c, value := range row {
			cells[c] = formatNumber(value)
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

// formatName quotes more than encoding/csv would, because readers also split
// at semicolons and tabs, and take "#" for a comment.
func formatName(name string) string {
	if needsGuard(name) {
		name = "'" + name
	}
	if strings.ContainsAny(name, ",;|\t\r\n\"'#%!/") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

var reinterpreted = regexp.MustCompile(`(?i)^\s*([-=+@−＝＋－＠].*|\d[\d/:. -]*|true|false|` +
	`(jan|feb|mar|march|apr|may|jun|jul|aug|sept?|oct|nov|dec)[ -]?\d+)(\n|$)`)

// needsGuard reports whether a spreadsheet would change the name. A name that
// looks guarded already needs a guard too, to be read back as written.
func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	return reinterpreted.MatchString(name) || isValue(name)
}

// unguard undoes the guard of formatName.
func unguard(name string) string {
	if strings.HasPrefix(name, "'") && needsGuard(name) {
		return name[1:]
	}
	return name
}
