// Package words puts counts and users' names into sentences.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// List is a list of messages.
type List []string

// Add appends a message, formatted as by [fmt.Sprintf].
func (l *List) Add(format string, args ...any) { *l = append(*l, fmt.Sprintf(format, args...)) }

// Printable quotes a name that would break a line or steer a terminal.
func Printable(name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}

// AllPrintable applies [Printable] to each name.
func AllPrintable(names []string) []string {
	printable := make([]string, len(names))
	for i, name := range names {
		printable[i] = Printable(name)
	}
	return printable
}

// Count returns "1 run" or "2 runs".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
