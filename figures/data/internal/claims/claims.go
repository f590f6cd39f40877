// Package claims computes the tables with which docs/replication.md weighs the
// paper's claims.
package claims

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"example.com/gsa/dgsmal/experiment"
)

// Page is the page that holds the tables, from the root of the repository.
const Page = "docs/replication.md"

// slot is a comment that names a table, with the table's lines that follow it.
var slot = regexp.MustCompile(`(?m)^<!-- table: ([a-z-]+) -->\n(?:\|.*\n)*`)

// Fill returns the page with every table computed from the results.
func Fill(page string, results experiment.Results) (filled string, err error) {
	filled = slot.ReplaceAllStringFunc(strings.ReplaceAll(page, "\r\n", "\n"), func(old string) string {
		name := slot.FindStringSubmatch(old)[1]
		compute, ok := tables[name]
		if !ok {
			err = fmt.Errorf("there is no table named %q", name)
			return old
		}
		return fmt.Sprintf("<!-- table: %s -->\n%v", name, compute(study{results}))
	})
	return filled, err
}

// Update rewrites the tables in [Page].
func Update(results experiment.Results) error {
	page, err := os.ReadFile(Page)
	if err != nil {
		return fmt.Errorf("%w; start in the root of the repository", err)
	}
	filled, err := Fill(string(page), results)
	if err != nil {
		return err
	}
	return os.WriteFile(Page, []byte(filled), 0o666)
}

// A table is a header and its rows.
type table [][]string

// String returns the table as Markdown.
func (t table) String() string {
	var text strings.Builder
	for i, row := range t {
		fmt.Fprintf(&text, "| %s |\n", strings.Join(row, " | "))
		if i == 0 {
			fmt.Fprintf(&text, "|%s\n", strings.Repeat(" --- |", len(row)))
		}
	}
	return text.String()
}

func code(name string) string { return "`" + name + "`" }
