package table

import (
	"maps"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// An input may not apply at some levels of another, as a fan's speed does not where there is no fan. Its cells are then blank there.

func (c *column) isBlank(run int) bool { return c.Cell(run) == "" || numeral.IsMissing(c.Cell(run)) }

// runsByLevel returns the runs that have each of the column's values, or nil if those are too many to be levels.
func (c *column) runsByLevel() map[string][]int {
	levels := map[string][]int{}
	for run := range c.Body {
		level := tabular.Fold(c.Cell(run))
		if place := findLevel(c.levels, c.Cell(run)); place >= 0 {
			level = tabular.Fold(c.levels[place])
		} else if !c.lacks(run) && c.levels == nil {
			level = formatNumber(c.Values[run])
		} else if c.isBlank(run) && level != "none" {
			continue
		}
		if levels[level] = append(levels[level], run); len(levels) > fewWords {
			return nil
		}
	}
	return levels
}

// idleRuns returns those at the levels of one of the parents at which the column is always blank, and that parent with those levels.
func (c *column) idleRuns(parents []*column) (idle []int, parent *column, levels []string) {
	blanks := lists.Count(lists.Places(c.Body), c.isBlank)
	if blanks == 0 || blanks == len(c.Body) {
		return nil, nil, nil
	}
	for _, other := range parents {
		var own []int
		var names []string
		byLevel := other.runsByLevel()
		for _, level := range slices.Sorted(maps.Keys(byLevel)) {
			// Of two columns that say "none" together, the first is the parent.
			if runs := byLevel[level]; len(runs) > 1 && lists.Count(runs, c.isBlank) == len(runs) && (level != "none" || other.Index < c.Index) {
				own, names = append(own, runs...), append(names, words.Excerpt(other.Cell(runs[0])))
			}
		}
		if len(own) > len(idle) && 2*len(own) > blanks { // else they are gaps that chance has put together
			idle, parent, levels = own, other, names
		}
	}
	return idle, parent, levels
}

// fillIdle gives an input that does not apply in some runs the values of others, at random. The runs then show that it has no effect there.
func (r *roles) fillIdle() {
	inputs := r.samples.playing(isInput)
	for _, c := range inputs {
		idle, parent, levels := c.idleRuns(inputs)
		applies := lists.Filter(lists.Places(c.Body), func(run int) bool { return !c.isBlank(run) && !c.lacks(run) })
		// "None" is a level in its own right if an inputs file says so, or if it also stands elsewhere.
		isLevel := slices.ContainsFunc(idle, func(run int) bool { return !c.lacks(run) }) &&
			(len(r.opts.Inputs) > 0 || len(idle)+len(applies) < len(c.Body) || len(c.levels) < 3)
		if idle == nil || len(applies) == 0 || isLevel {
			continue
		}
		order := rand.New(rand.NewPCG(1, uint64(len(applies)))).Perm(len(applies))
		for k, run := range idle {
			c.Values[run] = c.Values[applies[order[k%len(order)]]]
		}
		blank := "blank"
		if cell := c.Cell(idle[0]); cell != "" {
			blank = words.Excerpt(cell)
		}
		c.Warn("%v is %s wherever %v is %s, so it is taken to have no effect there: those %d runs are used, with values borrowed from the others",
			c, blank, parent, tabular.List(levels), len(idle))
	}
}

// warnOfLostLevels names the levels that have none of the kept runs.
func (c *column) warnOfLostLevels(kept []int) {
	byLevel := c.runsByLevel()
	for _, level := range slices.Sorted(maps.Keys(byLevel)) {
		runs := byLevel[level]
		isKept := func(run int) bool { _, found := slices.BinarySearch(kept, run); return found }
		if !slices.ContainsFunc(runs, isKept) && (c.levels != nil || len(runs) > 1) {
			c.Warn("no run is left in which %v is %s, so the answer says nothing of that level", c, words.Excerpt(c.Cell(runs[0])))
		}
	}
}
