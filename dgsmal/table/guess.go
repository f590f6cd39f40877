package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// guessesOutput reports whether nothing says which column is the output.
func (r *roles) guessesOutput() bool {
	return r.samples == r.results && len(r.opts.Inputs)+len(r.opts.Outputs)+len(r.opts.Series) == 0
}

var resultWords = tabular.Words("y value objective output result response target loss score")

// countTruths makes yes and no after the last column of numbers an output of 1 and 0, unless they
// are a status, or an input after a column of numbers that is plainly the output.
func (r *roles) countTruths() {
	inputs := slices.Concat(tabular.MatchNames(columnNames(r.results.all), r.opts.Inputs.Names())...)
	numbers := lists.Filter(r.results.all, func(c *column) bool {
		return c.isNumeric() && !c.isNamedID() && !slices.Contains(inputs, c.Index)
	})
	n := len(numbers) - 1
	truths := lists.Filter(r.results.all, func(c *column) bool {
		return len(c.Texts) > 1 && c.IsTruths() && !slices.Contains(inputs, c.Index) && (n < 0 || c.Index > numbers[n].Index && !c.isHeadedAsReport())
	})
	if len(truths) == 0 || len(r.opts.Outputs) > 0 && !r.results.Positional || len(r.opts.Series) > 0 {
		return
	}
	if n > 0 && r.guessesOutput() {
		if _, p := trend(ranks(numbers[n]), lists.Map(numbers[:n], ranks)); p < 0.001 || resultWords.Has(numbers[n].Name) {
			return
		}
	}
	truths[len(truths)-1].CountTruths()
}

// CheckOutput returns an error if the output's column is a guess and the runs speak against it.
// The test takes the inputs for independent.
// It needs 10 runs, and two for each input. It misses an output that has no trend along the inputs, unless its heading tells.
func (r *Runs) CheckOutput() error {
	if r.rival == "" {
		return nil
	}
	return fmt.Errorf("%s: %s; name the output with --output", r.source.Place(), r.rival)
}

// findRival says which column the runs show as the output in place of the one guessed, if any.
// An output depends on the inputs, and inputs do not depend on each other. So a rival has a trend
// along the other inputs where the guess has none; and with the guess, they explain most of it.
func (r *roles) findRival() string {
	const chance, leastRuns = 0.01, 10
	rivals := lists.Filter(r.samples.all, func(c *column) bool {
		return c.role == isInput || c.role != isOutput && (c.IsTruths() || flagWords.Has(c.Name))
	})
	if n := len(tabular.Head(r.samples.Body)); !r.guessesOutput() || n < max(leastRuns, 2*len(rivals)) {
		return ""
	}
	guess, all := ranks(r.outputs[0]), lists.Map(rivals, ranks)
	for j, c := range rivals {
		others := slices.Concat(all[:j], all[j+1:])
		_, own := trend(guess, others)
		if own < chance {
			continue
		}
		_, p := trend(all[j], others)
		explained, _ := trend(all[j], append(others, guess))
		isCoordinate := c.Name == "y" && slices.Contains(columnNames(rivals), "x")
		if p*float64(len(rivals)) < 5*chance*own && explained > 0.5 || resultWords.Has(c.Name) && !resultWords.Has(r.outputs[0].Name) && !isCoordinate {
			return fmt.Sprintf("the last column of numbers, %v, varies freely as an input does, and %v looks like a result", r.outputs[0], c)
		}
	}
	return ""
}

// ranks returns those of the column's first cells, from −½ to ½. Words go by the alphabet.
func ranks(c *column) []float64 {
	compare := func(a, b int) int {
		return cmp.Or(cmp.Compare(c.Values[a], c.Values[b]), cmp.Compare(c.Cell(a), c.Cell(b)))
	}
	runs := lists.Places(tabular.Head(c.Body))
	sorted := slices.SortedFunc(slices.Values(runs), compare)
	return lists.Map(runs, func(run int) float64 {
		rank, _ := slices.BinarySearchFunc(sorted, run, compare)
		return float64(rank)/float64(len(runs)) - 0.5
	})
}

// trend regresses y on independent columns, first as they are and then with their squares. For such
// columns R² is the sum of the squared correlations. p is the lower of the two F tests' p-values.
func trend(y []float64, columns [][]float64) (r2, p float64) {
	n, k, p := float64(len(y)), 0.0, 1.0
	for _, power := range []float64{1, 2} {
		for _, x := range columns {
			if r := stat.Correlation(y, lists.Map(x, func(v float64) float64 { return math.Pow(v, power) }), nil); !math.IsNaN(r) {
				r2, k = min(r2+r*r, 1-1/n), k+1 // a few ranks may agree by chance
			}
		}
		if k > 0 && k < n-1 {
			p = min(p, distuv.Beta{Alpha: k / 2, Beta: (n - 1 - k) / 2}.Survival(r2))
		}
	}
	return r2, p
}
