package table

import (
	"cmp"
	"math"
	"slices"

	"example.com/gsa/dgsmal"
)

// ReadCorrelations reads the correlations of a Gaussian copula: lines such as
// "a b 0.6", or a matrix with names, full or triangular. It returns each pair
// that is not 0 once, in the order of the inputs, for which they are valid.
func ReadCorrelations(path string, inputs dgsmal.Inputs) (correlations []dgsmal.Correlation, warnings []string, err error) {
	f, err := load(path)
	if err != nil {
		return nil, nil, err
	}
	return parseCorrelations(f, inputs)
}

// A pairing is one correlation, as its file writes it.
type pairing struct {
	line        int
	a, b, value string
}

func parseCorrelations(f file, inputs dgsmal.Inputs) ([]dgsmal.Correlation, []string, error) {
	sheets, err := f.sheets("", 1)
	if err != nil {
		return nil, nil, err
	}
	names := inputs.Names()
	// In a workbook, they are on the sheet that names inputs most often.
	mentions := func(s *sheet) (n int) {
		for _, r := range head(s.rows) {
			n += max(0, countMatches(r, names)-1)
		}
		return n
	}
	s := slices.MaxFunc(sheets, func(a, b *sheet) int { return mentions(a) - mentions(b) })
	if len(sheets) > 1 {
		s.warnf("the correlations are read from this sheet only")
	}
	pairings, err := s.readPairings(names)
	if err != nil {
		return nil, nil, err
	}
	correlations, err := s.buildCorrelations(pairings, names)
	if err != nil {
		return nil, nil, err
	}
	if err := inputs.ValidateCorrelations(correlations); err != nil {
		return nil, nil, s.errorf("%w", err)
	}
	return correlations, s.warnings, nil
}

// recut parts a line so that most of its cells are names or numbers: so short a
// file says too little of its delimiter.
func (s *sheet) recut(r row, names []string) row {
	worth := func(cells []string) int { return 2*countMatches(row{cells: cells}, names) + count(cells, isNumber) }
	if r.text != "" && s.delimiter != 0 {
		spaced, _ := splitRecord(nil, r.bare(), ' ')
		if spaced = joinWords(spaced, names); s.delimiter == ' ' || worth(spaced) > worth(r.cells) {
			r.cells = spaced
		}
	}
	r.cells = row{cells: cutComment(r.names(), 2)}.filled()
	return r
}

// readPairings finds the form of the file by its first row of numbers.
func (s *sheet) readPairings(names []string) ([]pairing, error) {
	rows := mapped(filter(s.rows, func(r row) bool { return !isRule(r) }), func(r row) row { return s.recut(r, names) })
	first := slices.IndexFunc(rows, func(r row) bool {
		return !r.comment && slices.ContainsFunc(r.cells, isNumber) && (countMatches(r, names) > 0 || count(r.cells, isText) <= 2 && !isSetting(r.text))
	})
	if first < 0 {
		return nil, s.errorf(`holds no correlations; give lines such as "a b 0.6", or a matrix with names`)
	}
	s.warnAt(lines(rows, func(r row) bool {
		return r.comment && countMatches(r, names) > 0 && isNumber(r.cell(len(r.cells)-1))
	}), "left out: commented out")
	width := 0 // beyond the last name or number stand only notes
	for _, r := range rows {
		for c, cell := range r.cells {
			if c >= width && !r.comment && (c < 3 || isValue(cell) || countMatches(row{cells: []string{cell}}, names) > 0) {
				width = c + 1
			}
		}
	}
	rows = mapped(rows, func(r row) row { r.cells = row{cells: r.cells[:min(width, len(r.cells))]}.filled(); return r })
	body := filter(rows[first:], func(r row) bool { return !r.comment })
	above := rows[:first]
	if count(body[0].cells, isText) < 2 {
		return s.matrixPairings(above, body, names)
	}
	var pairings []pairing
	for _, r := range append(filter(above, func(r row) bool { return !r.comment && countMatches(r, names) > 1 && len(r.cells) < 3 }), body...) {
		cells := filter(r.cells, func(cell string) bool { return cell != "" })
		if len(cells) == 4 && isNumber(cells[0]) { // pandas' row numbers
			cells = cells[1:]
		}
		if len(cells) == 3 && isNumber(cells[0]) && isText(cells[2]) { // the value stands first
			cells = append(cells[1:], cells[0])
		}
		if len(cells) != 3 {
			return nil, s.errorAt(r.line, `%v is not two names and a number, as in "a b 0.6"`, r)
		}
		pairings = append(pairings, pairing{r.line, cells[0], cells[1], cells[2]})
	}
	for i, r := range above {
		if !r.comment && countMatches(r, names) > 1 && (i > 0 || !slices.ContainsFunc(r.cells, isPairHeading)) {
			return nil, s.errorAt(r.line, `%v is not two names and a number, as in "a b 0.6"`, r)
		}
	}
	return pairings, nil
}

var isPairHeading = words("r rho ρ corr correlation value coefficient").has

// matrixPairings reads a matrix that has names over its columns, before its rows, or both.
func (s *sheet) matrixPairings(above, body []row, names []string) (pairings []pairing, err error) {
	labels := mapped(body, label)
	columns := labels
	for i, r := range slices.Backward(above) {
		if countMatches(r, names) > 1 {
			columns = filter(r.cells, func(cell string) bool { return cell != "" })
			if countMatches(row{cells: columns[:1]}, names) == 0 && len(columns) > len(body) { // the corner
				columns = columns[1:]
			}
			body = append(filter(above[i+1:], func(r row) bool { return !r.comment }), body...)
			labels = mapped(body, label)
			break
		}
	}
	if cmp.Or(labels...) == "" && len(columns) == len(body) {
		labels = columns
	}
	if slices.Contains(labels, "") {
		return nil, s.errorAt(body[slices.Index(labels, "")].line, "a matrix needs the inputs' names over its columns or before its rows")
	}
	values := mapped(body, func(r row) []string {
		if name := label(r); name != "" {
			return r.cells[slices.Index(r.cells, name)+1:]
		}
		return r.cells
	})
	upper := len(body) > 1 // a triangle whose rows do not show their gaps
	for i := range values[1:] {
		upper = upper && len(values[i+1]) == len(values[i])-1
	}
	for i, cells := range values {
		if len(cells) > len(columns) {
			return nil, s.errorAt(body[i].line, "%d numbers for the %d columns %s", len(cells), len(columns), quoteAll(columns))
		}
		under := columns
		if upper {
			under = columns[len(columns)-len(cells):]
		}
		for c, cell := range cells {
			if !blankWords.has(cell) {
				pairings = append(pairings, pairing{body[i].line, labels[i], under[c], cell})
			}
		}
	}
	return pairings, nil
}

func (s *sheet) buildCorrelations(pairings []pairing, names []string) (correlations []dgsmal.Correlation, err error) {
	const rounding = 1e-9
	places, values := map[string]int{}, map[[2]int]float64{}
	for _, p := range pairings {
		for _, name := range []string{p.a, p.b} {
			if _, ok := places[name]; !ok {
				places[name] = slices.IndexFunc(matchNames([]string{name}, names), func(found []int) bool { return found != nil })
			}
			if places[name] < 0 {
				return nil, s.errorAt(p.line, "there is no input %s; the inputs are %s", quote(name), quoteAll(names))
			}
		}
		pair, value := [2]int{min(places[p.a], places[p.b]), max(places[p.a], places[p.b])}, valueOf(p.value)
		switch earlier, repeated := values[pair]; {
		case pair[0] == pair[1] && !(math.Abs(value-1) < rounding):
			return nil, s.errorAt(p.line, "the correlation of %s with itself is %s, not 1; give correlations, not covariances, each under its column", quote(p.a), quote(p.value))
		case !(math.Abs(value) < 1+rounding):
			return nil, s.errorAt(p.line, "the correlation of %s and %s is %s, not a number between -1 and 1", quote(p.a), quote(p.b), quote(p.value))
		case !repeated:
			values[pair] = value
		case math.Abs(earlier-value) > rounding:
			return nil, s.errorAt(p.line, "the correlation of %s and %s is given as both %g and %g", quote(p.a), quote(p.b), earlier, value)
		}
	}
	for a := range names {
		for b := a + 1; b < len(names); b++ {
			if value := values[[2]int{a, b}]; value != 0 {
				correlations = append(correlations, dgsmal.Correlation{A: names[a], B: names[b], Value: value})
			}
		}
	}
	return correlations, nil
}
