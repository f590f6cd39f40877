package table

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

var problemStart = regexp.MustCompile("^(\\s*(?:#|//|```).*\n)*\\s*(\\w+ *= *)?(\\{\\s*[\"'#])")

// readProblem reads SALib's problem, as JSON or as a Python dict. For any other file it returns no sheet.
func readProblem(f file) (s inputsSheet, entries []*entry) {
	src, text := f.text()
	start := problemStart.FindStringSubmatchIndex(text)
	if start == nil {
		return s, nil
	}
	s.Sheet = &tabular.Sheet{Source: src}
	var problem struct {
		Count                json.Number `json:"num_vars"`
		Names, Groups, Dists []any
		Bounds               [][]json.Number
	}
	if err := json.NewDecoder(strings.NewReader(numeral.AsJSON(text[start[6]:]))).Decode(&problem); err != nil {
		s.Refuse("this is not SALib's problem, with lists of names and of bounds: %w", err)
	}
	n := len(problem.Names)
	fits := func(list []any) bool { return list == nil || len(list) == n }
	if len(problem.Bounds) != n || problem.Count != "" && numeral.Value(problem.Count.String()) != float64(n) || !fits(problem.Groups) || !fits(problem.Dists) || n == 0 || n > dgsmal.MaxInputs {
		s.Refuse(`SALib's problem needs 1 to %d "names", and as many "bounds", "groups", "dists" and "num_vars" if it has those; it has %d names and %d bounds`, dgsmal.MaxInputs, n, len(problem.Bounds))
		return s, nil
	}
	for i, bounds := range problem.Bounds {
		item := func(list []any) string {
			if list == nil || list[i] == nil {
				return ""
			}
			return fmt.Sprint(list[i])
		}
		e := s.newEntry(0)
		e.name, e.group, e.dist = item(problem.Names), item(problem.Groups), item(problem.Dists)
		e.numbers, e.positional = lists.Map(bounds, json.Number.String), true
		entries = append(entries, e)
	}
	return s, entries
}
