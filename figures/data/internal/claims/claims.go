// Package claims computes the tables on which docs/replication.md rests its
// verdicts on the paper's claims.
package claims

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/experiment"
)

// Page is the page that holds the tables, from the root of the repository.
const Page = "docs/replication-tables.md"

// slot is a comment that names a table, with the table's lines that follow it.
var slot = regexp.MustCompile(`(?m)^<!-- table: ([a-z-]+) -->\n(?:\|.*\n)*`)

// Fill returns the page with every table computed from the two sets of results.
func Fill(page string, published, corrected experiment.Results) (filled string, err error) {
	filled = slot.ReplaceAllStringFunc(strings.ReplaceAll(page, "\r\n", "\n"), func(old string) string {
		name := slot.FindStringSubmatch(old)[1]
		compute, ok := tables[name]
		if !ok {
			err = fmt.Errorf("there is no table named %q", name)
			return old
		}
		return fmt.Sprintf("<!-- table: %s -->\n%v", name, compute(study{published}, study{corrected}))
	})
	return filled, err
}

// Update rewrites the tables in [Page].
func Update(published, corrected experiment.Results) error {
	page, err := os.ReadFile(Page)
	if err != nil {
		return fmt.Errorf("%w; start in the root of the repository", err)
	}
	filled, err := Fill(string(page), published, corrected)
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

// A recipe makes a table from the results of both protocols.
type recipe func(published, corrected study) table

// beside sets the two protocols' columns side by side, after those that name a row.
func beside(naming int, compute func(study) table) recipe {
	return func(published, corrected study) table {
		left, right := compute(published), compute(corrected)
		left[0][naming], right[0][naming] = "as published: "+left[0][naming], "corrected: "+right[0][naming]
		for i := range left {
			left[i] = append(left[i], right[i][naming:]...)
		}
		return left
	}
}

// stacked gives each row of a wide table twice, once for each protocol.
func stacked(naming int, compute func(study) table) recipe {
	return func(published, corrected study) table {
		upper, lower := compute(published), compute(corrected)
		t := table{slices.Insert(upper[0], naming, "protocol")}
		for i := 1; i < len(upper); i++ {
			t = append(t, slices.Insert(upper[i], naming, "as published"), slices.Insert(lower[i], naming, "corrected"))
		}
		return t
	}
}

func code(name string) string { return "`" + name + "`" }
