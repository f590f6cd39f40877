package table

import (
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"

	"fmt"
	"slices"
)

// guessesOutput reports whether nothing says which column is the output.
func (r *roles) guessesOutput() bool {
	return r.samples == r.results && len(r.opts.Inputs)+len(r.opts.Outputs)+len(r.opts.Series) == 0
}

var resultWords = tabular.Words("y value objective output result response target loss score")

// countTruths makes a last column of yes and no an output of 1 and 0, unless it is a status or
// an input after a column of numbers that is plainly the output.
func (r *roles) countTruths() {
	columns := lists.Filter(r.results.all, func(c *column) bool { return !c.isEmpty() })
	if len(columns) == 0 || len(r.opts.Outputs) > 0 && !r.results.Positional || len(r.opts.Series) > 0 {
		return
	}
	last := columns[len(columns)-1]
	if !last.IsTruths() || len(last.Texts) < 2 {
		return
	}
	numbers := lists.Filter(columns, func(c *column) bool {
		return c.isNumeric() && !c.isNamedID() && tabular.CountMatches(tabular.Row{Cells: []string{c.Name}}, r.opts.Inputs.Names()) == 0
	})
	if n := len(numbers) - 1; n >= 0 {
		if last.isHeadedAsReport() || n > 0 && r.guessesOutput() && (resultWords.Has(numbers[n].Name) || newTrends(numbers).explain(n).p < 0.001) {
			return
		}
	}
	last.CountTruths()
}

// CheckOutput returns an error if the output's column is a guess and the runs speak against it.
// The test takes the inputs for independent.
func (r *Runs) CheckOutput() error {
	if r.rival == "" {
		return nil
	}
	return fmt.Errorf("%s: %s; name the output with --output", r.source.Place(), r.rival)
}

// findRival says which column the runs show as the output in place of the one guessed, if any.
// An output depends on the inputs, and inputs do not depend on each other. So a rival has a trend
// along the other inputs where the guess has none, and all columns explain it at least as well.
func (r *roles) findRival() string {
	const chance, leastRuns = 0.01, 10
	if !r.guessesOutput() || len(r.samples.Body) < leastRuns {
		return ""
	}
	guess := r.outputs[0]
	columns := append(lists.Filter(r.samples.all, func(c *column) bool {
		return c != guess && (slices.Contains(r.inputs, c) || c.IsTruths() || flagWords.Has(c.Name))
	}), guess)
	t, g := newTrends(columns), len(columns)-1
	for j, c := range columns[:g] {
		own := t.explain(g, j).p
		if own < chance {
			continue
		}
		headed := resultWords.Has(c.Name) && !resultWords.Has(guess.Name) && (tabular.Fold(c.Name) != "y" || tabular.CountMatches(c.Header, tabular.Words("x")) == 0)
		if headed || t.explain(j, g).p*float64(g) < 5*chance*own && t.explain(j).r2 > max(0.5, t.explain(g).r2-0.05) {
			return fmt.Sprintf("the last column of numbers, %v, varies freely as an input does, and %v looks like a result", guess, c)
		}
	}
	return ""
}
