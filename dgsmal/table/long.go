package table

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// checkLengths refuses a series of too many steps by its header alone, since looking into a million columns takes a minute.
func (f file) checkLengths(opts Options) error {
	if len(opts.Series) == 0 || len(f.data) < 2*dgsmal.MaxSteps {
		return nil
	}
	_, text := f.text()
	for line := range strings.Lines(text) {
		delimiter := slices.MaxFunc([]string{",", ";", "\t", "|", " "}, func(a, b string) int {
			return min(strings.Count(line, a), dgsmal.MaxSteps) - min(strings.Count(line, b), dgsmal.MaxSteps)
		})
		if strings.Count(line, delimiter) < dgsmal.MaxSteps {
			continue
		}
		others := slices.Concat(opts.Inputs.Names(), opts.Outputs, []string{"id", ""})
		for _, pattern := range opts.Series {
			matches, steps := wildcard("(?s)", pattern), 0
			for name := range strings.SplitSeq(line, delimiter) {
				if name = strings.Trim(name, " \r\n\"'"); matches(name) && !slices.Contains(others, name) {
					steps++
				}
			}
			if err := runvalues.CheckSteps(pattern, max(steps, 1), 0); err != nil {
				return fmt.Errorf("%s %w; keep only some of its steps", f.name, err)
			}
		}
		break
	}
	return nil
}
