package words

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Few joins the first ten items and counts the rest.
func Few(items []string, separator string) string {
	const most = 10
	if len(items) <= most {
		return strings.Join(items, separator)
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], separator), len(items)-most)
}

// Excerpt quotes the start of a line.
func Excerpt(line string) string {
	if runes := []rune(line); len(runes) > 60 {
		line = string(runes[:60]) + "…"
	}
	return strconv.Quote(line)
}

// Without returns the names that are not unwanted.
func Without(names, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(unwanted, name) })
}
