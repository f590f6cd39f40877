package table

import (
	"cmp"
	"math"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// ReadCorrelations reads the correlations of a Gaussian copula: lines such as
// "a b 0.6", or a matrix with names, full or triangular. It returns each pair
// that is not 0 once, in the order of the inputs, for which they are valid. A warning
// gives Pearson's and Spearman's correlations where those are not the copula's.
func ReadCorrelations(path string, inputs dgsmal.Inputs) (correlations []dgsmal.Correlation, warnings []string, err error) {
	return parseCorrelations(load(path), inputs)
}

// A pairing is one correlation, as its file writes it.
type pairing struct {
	line        int
	a, b, value string
}

// A roll finds the input that a cell names. It remembers each answer, since a matrix asks once for each pair.
type roll struct {
	names  []string
	places map[string]int // from 1
}

func newRoll(names []string) roll {
	r := roll{names, map[string]int{}}
	for i, name := range names {
		r.places[name] = 1 + i
	}
	return r
}

// place returns -1 for a cell that names no input. A number names one only as that is spelt.
func (r roll) place(cell string) int {
	if _, plain := numeral.ParsePlain(cell); plain {
		return r.places[cell] - 1
	} else if _, seen := r.places[cell]; !seen {
		r.places[cell] = 1 + slices.IndexFunc(tabular.MatchNames([]string{cell}, r.names), func(found []int) bool { return found != nil })
	}
	return r.places[cell] - 1
}

func (r roll) has(cell string) bool { return r.place(cell) >= 0 }

func parseCorrelations(f file, inputs dgsmal.Inputs) ([]dgsmal.Correlation, []string, error) {
	names := newRoll(inputs.Names())
	s := f.sheet("", tabular.OfNumbers, func(s *tabular.Sheet) int { // in a workbook, that which names inputs together most often
		return lists.Count(tabular.Head(s.Rows), func(r tabular.Row) bool { return lists.Count(r.Cells, names.has) > 1 })
	})
	correlations := buildCorrelations(s, readPairings(s, names), names)
	if err := inputs.ValidateCorrelations(correlations); s.Err != nil || err != nil {
		s.Refuse("%w", err)
		return nil, nil, s.Err
	}
	if others := describeCopula(inputs, correlations); len(others) > 0 {
		s.Warn("these are correlations of a Gaussian copula, not of the inputs' values: %s", tabular.List(others))
	}
	return correlations, s.Warnings, nil
}

// recut parts a line so that most of its cells are names or numbers: so short a
// file says too little of its delimiter.
func recut(s *tabular.Sheet, r tabular.Row, names roll) tabular.Row {
	worth := func(cells []string) int {
		return 2*lists.Count(cells, names.has) + lists.Count(cells, numeral.Is)
	}
	fits := s.Delimiter != ' ' && worth(r.Cells) >= max(len(r.Cells), 6) // as a row of a matrix does
	if r.Text != "" && s.Delimiter != 0 && !fits {
		if spaced := tabular.JoinWords(tabular.Cells(r.Bare(), ' '), names.names); s.Delimiter == ' ' || worth(spaced) > worth(r.Cells) {
			r.Cells = spaced
		}
	}
	r.Cells = tabular.Row{Cells: tabular.CutComment(r.Names(), 2)}.Filled()
	return r
}

// readPairings sorts the rows into those that only name inputs and those with
// values. The first of the latter has two names if the file holds pairs.
func readPairings(s *tabular.Sheet, names roll) (pairings []pairing) {
	var heads, body, commented []tabular.Row
	for _, r := range lists.Filter(s.Rows, func(r tabular.Row) bool { return !tabular.IsRule(r) }) {
		r = recut(s, r, names)
		switch known, numbers := lists.Count(r.Cells, names.has), lists.Count(r.Cells, numeral.Is); {
		case known > 1 && numbers == 0 && (!r.Comment || body == nil):
			heads = append(heads, r)
		case r.Comment && known > 0 && numbers > 0:
			commented = append(commented, r)
		case r.Comment:
		case body != nil, known > 0 && (numbers > 0 || heads != nil), numbers > 0 && lists.Count(r.Cells, numeral.IsText) <= 2 && !tabular.IsSetting(r.Text):
			body = append(body, r)
		}
	}
	s.WarnOf(tabular.Lines(commented), "left out: commented out")
	if !slices.ContainsFunc(body, tabular.OfNumbers.IsData) {
		s.Refuse(`holds no correlations; give lines such as "a b 0.6", or a matrix with names`)
		return nil
	}
	if first := body[0]; lists.Count(first.Cells, numeral.IsText) < 2 || lists.Count(first.Cells, numeral.IsValue) > 2 {
		return matrixPairings(s, heads, body, names)
	}
	isHeader := func(r tabular.Row) bool {
		return r.Comment || r.Line < body[0].Line && slices.ContainsFunc(r.Cells, pairHeadings.Has)
	}
	for _, r := range append(slices.DeleteFunc(heads, isHeader), body...) {
		texts, values := lists.Filter(r.Cells, numeral.IsText), lists.Filter(r.Cells, numeral.IsValue)
		if len(values) == 2 && values[0] == r.Cell(0) && numeral.IsText(r.Cell(1)) { // pandas' row numbers
			values = values[1:]
		}
		if len(texts) < 2 || len(values) != 1 || slices.ContainsFunc(texts[2:], names.has) {
			s.RefuseAt(r.Line, `%v is not two names and a number, as in "a b 0.6"`, r)
			return nil
		}
		pairings = append(pairings, pairing{r.Line, texts[0], texts[1], values[0]})
	}
	return pairings
}

var pairHeadings = tabular.Words("r rho ρ corr correlation value coefficient")

// matrixPairings reads a matrix that has names at either end of its columns, of its rows, or of both.
func matrixPairings(s *tabular.Sheet, heads, body []tabular.Row, names roll) (pairings []pairing) {
	labels, values := make([]string, len(body)), make([][]string, len(body))
	for i, r := range body {
		values[i] = r.Cells
		if at := slices.IndexFunc(r.Cells, numeral.IsText); tabular.Label(r) != "" {
			labels[i], values[i] = r.Cells[at], r.Cells[at+1:]
		} else if at >= 0 && names.has(r.Cells[at]) {
			labels[i], values[i] = r.Cells[at], r.Cells[:at]
		}
	}
	columns := labels
	if len(heads) > 0 {
		columns = lists.Filter(heads[len(heads)-1].Cells, func(cell string) bool { return cell != "" })
		if known := lists.Filter(columns, names.has); len(columns) > len(body) && !slices.ContainsFunc(values, func(cells []string) bool { return lists.Count(cells, numeral.IsValue) > len(known) }) {
			columns = known // without the corner, and any heading of notes
		}
	}
	if cmp.Or(labels...) == "" && len(columns) == len(body) {
		labels = columns
	}
	upper := len(body) > 1 // a triangle whose rows do not show their gaps
	for i, cells := range values {
		if n := len(columns); len(cells) > n && !slices.ContainsFunc(cells[n:], numeral.IsValue) { // notes
			cells = cells[:n]
		}
		values[i] = tabular.Row{Cells: cells}.Filled()
		upper = upper && (i == 0 || len(values[i]) == len(values[i-1])-1)
	}
	for i, cells := range values {
		under := columns
		switch {
		case labels[i] == "":
			s.RefuseAt(body[i].Line, "a matrix needs the inputs' names over its columns or beside its rows")
			return nil
		case len(cells) > len(columns):
			s.RefuseAt(body[i].Line, "%d numbers for the %d columns %s", len(cells), len(columns), tabular.QuoteAll(columns))
			return nil
		case upper:
			under = columns[len(columns)-len(cells):]
		}
		for c, cell := range cells {
			if !blankWords.Has(cell) {
				pairings = append(pairings, pairing{body[i].Line, labels[i], under[c], cell})
			}
		}
	}
	return pairings
}

func buildCorrelations(s *tabular.Sheet, pairings []pairing, names roll) (correlations []dgsmal.Correlation) {
	const rounding = 1e-9
	values := map[[2]int]float64{}
	for _, p := range pairings {
		for _, name := range []string{p.a, p.b} {
			if !names.has(name) {
				s.RefuseAt(p.line, "there is no input %s; the inputs are %s", words.Excerpt(name), tabular.QuoteAll(names.names))
				return nil
			}
		}
		pair, value := [2]int{min(names.place(p.a), names.place(p.b)), max(names.place(p.a), names.place(p.b))}, numeral.Value(p.value)
		switch earlier, repeated := values[pair]; {
		case pair[0] == pair[1] && !(math.Abs(value-1) < rounding):
			s.RefuseAt(p.line, "the correlation of %s with itself is %s, not 1; give correlations, not covariances, each under its column", words.Excerpt(p.a), words.Excerpt(p.value))
		case !(math.Abs(value) < 1+rounding):
			s.RefuseAt(p.line, "the correlation of %s and %s is %s, not a number between -1 and 1", words.Excerpt(p.a), words.Excerpt(p.b), words.Excerpt(p.value))
		case !repeated:
			values[pair] = value
		case math.Abs(earlier-value) > rounding:
			s.RefuseAt(p.line, "the correlation of %s and %s is given as both %g and %g", words.Excerpt(p.a), words.Excerpt(p.b), earlier, value)
		}
	}
	for a, first := range names.names {
		for b, second := range names.names {
			if value := values[[2]int{a, b}]; a < b && value != 0 {
				correlations = append(correlations, dgsmal.Correlation{A: first, B: second, Value: value})
			}
		}
	}
	return correlations
}
