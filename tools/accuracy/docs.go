package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"example.com/gsa/figures/data/accuracy"
)

const docsPage = "docs/accuracy-tables.md"

// printStored prints the tables of the problems, and then those of the trial sets that have results.
func printStored(w io.Writer, dir, peersFile string) error {
	printTables(w, accuracy.Stored())
	for _, set := range trialSets {
		list, stop := trialsOf(context.Background(), set)
		stop()
		parts, err := readParts(dir, set, designs)
		if err == nil && len(parts) > 0 {
			fmt.Fprintln(w)
			err = printTargets(w, set, list, parts, peersFile, false)
		}
		if err != nil {
			return err
		}
	}
	return printKinds(w, dir)
}

// rewritePage keeps a page's prose, and replaces the rest with the tables of the stored results.
func rewritePage(path, dir, peersFile string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	prose, _, found := strings.Cut(string(old), "\n"+madeBy)
	if !found {
		return fmt.Errorf("%s has no line that starts with %q, where the tables begin", path, madeBy)
	}
	var page strings.Builder
	page.WriteString(prose + "\n")
	if err := printStored(&page, dir, peersFile); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(page.String()), 0o666)
}
