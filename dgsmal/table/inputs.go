package table

import (
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
)

// ReadInputs reads an inputs file. That is either SALib's parameter file, with
// the lines "name lower upper [group [dist]]", or a table whose header names
// its columns: name, lower, upper, dist, group, mean, sd, peak, mode, shape,
// scale, location and value. The inputs that it returns are valid.
func ReadInputs(path string) (inputs dgsmal.Inputs, warnings []string, err error) {
	f, err := load(path)
	if err != nil {
		return nil, nil, err
	}
	return parseInputs(f)
}

func parseInputs(f file) (dgsmal.Inputs, []string, error) {
	sheets, err := f.sheets("", 2)
	if err != nil {
		return nil, nil, err
	}
	// In a workbook, the inputs are on the first sheet that has their header.
	hasHeader := func(s *sheet) bool { at, _ := s.findInputsHeader(); return at >= 0 }
	s := sheets[max(0, slices.IndexFunc(sheets, hasHeader))]
	if count(sheets, hasHeader) != 1 && len(sheets) > 1 {
		s.warnf("the inputs are read from this sheet only")
	}
	entries, err := s.readEntries()
	if err != nil {
		return nil, nil, err
	}
	inputs, err := s.buildInputs(entries)
	if err != nil {
		return nil, nil, err
	}
	return inputs, s.warnings, nil
}

// An entry is the cells that describe one input.
type entry struct {
	line              int
	name, group, dist string
	numbers           []string          // in SALib's order, if the file is positional
	fields            map[string]string // by parameter, if a header names them
}

// headings gives the words for each column of an inputs table.
var headings = map[string]vocabulary{
	"name":     words("name names parameter parameters param parametername input inputs inputname variable variables var factor"),
	"lower":    words("lower lowerbound lowerlimit low lo lb min minimum minvalue from start"),
	"upper":    words("upper upperbound upperlimit high hi up ub max maximum maxvalue to end"),
	"group":    words("group groups groupname"),
	"dist":     words("dist dists distribution pdf"),
	"mean":     words("mean mu μ"),
	"sd":       words("sd std stdev stddev standarddeviation sigma σ"),
	"peak":     words("peak"),
	"mode":     words("mode mostlikely"),
	"shape":    words("shape"),
	"scale":    words("scale"),
	"location": words("location loc"),
	"value":    words("value fixed"),
}

var asideHeadings = words("nominal default baseline label symbol source")

// heading returns what a header cell stands for, or "".
func heading(cell string) string {
	for field, known := range headings {
		if known.has(withoutUnit(cell)) {
			return field
		}
	}
	return ""
}

// findInputsHeader returns which row is the header, or -1, and its headings.
func (s *sheet) findInputsHeader() (at int, header row) {
	at = -1
	for i, r := range s.rows[:min(len(s.rows), headRows)] {
		if !r.comment && count(r.cells, isNumber) >= 2 {
			break
		}
		if s.delimiter == ' ' {
			r.cells = joinWords(r.cells, []string{"lower bound", "upper bound", "parameter name", "standard deviation", "std dev"})
		}
		known := count(r.cells, func(cell string) bool { return heading(cell) != "" })
		if r.comment && (known < len(r.filled()) || at >= 0 && !header.comment) || known < 2 || 2*known <= len(r.filled()) && known < 3 {
			continue
		}
		at, header = i, r
	}
	return at, header
}

// readEntries cuts the rows into entries, by the header or else by position.
func (s *sheet) readEntries() ([]entry, error) {
	at, header := s.findInputsHeader()
	rows := slices.DeleteFunc(slices.Clone(s.rows[at+1:]), func(r row) bool {
		return r.comment || isRule(r) || at >= 0 && slices.Equal(r.cells, s.rows[at].cells)
	})
	if at >= 0 && len(rows) > 0 && isUnits(rows[0]) && !slices.ContainsFunc(rows[0].cells, isNumber) {
		rows = rows[1:]
	}
	// An input may be called "total", so the numbers must bear the label out.
	if last := len(rows) - 1; last > 1 && totalWords.has(label(rows[last])) && endsWithTotals(rows) {
		s.warnAt([]int{rows[last].line}, "left out: totals, not an input")
		rows = rows[:last]
	}
	if len(rows) > dgsmal.MaxInputs {
		return nil, s.errorf("%d inputs, but the limit is %d", len(rows), dgsmal.MaxInputs)
	}
	fields := make([]string, len(header.filled()))
	for c := range fields {
		fields[c] = heading(header.cells[c])
	}
	// SALib's own columns need no header, and rows may then go on beyond it.
	salib := []string{"name", "lower", "upper", "group", "dist"}
	if n := len(fields); at >= 0 && (n > len(salib) || !slices.Equal(fields, salib[:n]) || n > 3 && s.delimiter != ' ') {
		return s.namedEntries(header, fields, rows)
	}
	if at < 0 {
		rows = s.skipInputsTitles(rows)
	}
	return s.positionalEntries(rows)
}

var likeBound = regexp.MustCompile(`(?i)^[-+−]?(pi|π|inf|nan)|\d`)

// skipInputsTitles passes over the leading rows that are no attempt at an input.
func (s *sheet) skipInputsTitles(rows []row) []row {
	for len(rows) > 1 {
		r := rows[0]
		parts := strings.Fields(strings.Join(r.cells, " "))
		standsApart := rows[1].line > r.line+1 && count(parts, isValue) < 2
		if !standsApart && (count(parts, isValue) >= 2 || likeBound.MatchString(r.cell(1)) || likeBound.MatchString(r.cell(2))) {
			break
		}
		s.warnAt([]int{r.line}, "%v is taken as a title, not as an input", r)
		rows = rows[1:]
	}
	return rows
}

// namedEntries reads rows under a header, whose cells stand for the fields.
func (s *sheet) namedEntries(header row, fields []string, rows []row) ([]entry, error) {
	if err := s.checkHeadings(header, fields); err != nil {
		return nil, err
	}
	var entries []entry
	for _, r := range rows {
		r.cells = cutComment(r.cells, 2)
		if s.delimiter == ' ' && len(r.cells) != len(fields) {
			if err := s.alignEntry(&r, header, fields); err != nil {
				return nil, err
			}
		}
		if n := len(r.filled()); n > len(header.cells) && s.delimiter != 0 {
			return nil, s.errorAt(r.line, "%d cells under a header of %d; quote any cell that holds the delimiter", n, len(header.cells))
		}
		e := entry{line: r.line, fields: map[string]string{}}
		for c, field := range fields {
			switch cell := r.cell(c); {
			case field == "name":
				e.name = unguard(cell)
			case field == "group":
				e.group = cell
			case field == "dist":
				e.dist = cell
			case field != "" && cell != "" && !blankWords.has(cell):
				e.fields[field] = cell
			}
		}
		entries = append(entries, e)
	}
	return entries, nil
}

// blankWords stand in a cell that does not apply. The empty word is "-".
var blankWords = append(words("na n/a nan none – —"), "")

// checkHeadings refuses a repeated heading, and warns of unknown ones. If no
// column is headed as the name, the first unknown one becomes it.
func (s *sheet) checkHeadings(header row, fields []string) error {
	if !slices.Contains(fields, "name") {
		c := slices.Index(fields, "")
		if c < 0 {
			return s.errorAt(header.line, `no column is headed "name"`)
		}
		fields[c] = "name"
	}
	var unknown []string
	for c, field := range fields {
		cell := header.cells[c]
		if first := slices.Index(fields, field); field != "" && first < c {
			return s.errorAt(header.line, "%s and %s both give the %s; rename one", quote(header.cells[first]), quote(cell), field)
		}
		if field == "" && cell != "" && !noteWords.has(cell) && !idWords.has(cell) && !asideHeadings.has(cell) {
			unknown = append(unknown, cell)
		}
	}
	if len(unknown) > 0 {
		s.warnAt([]int{header.line}, "%s: not used; the known columns are name, lower, upper, dist, group, mean, sd, peak, mode, shape, scale, location and value", quoteAll(unknown))
	}
	return nil
}

// alignEntry finds the columns of a row of aligned text that has more or fewer
// words than its header.
func (s *sheet) alignEntry(r *row, header row, fields []string) error {
	n := len(fields)
	placed, gaps := alignUnder(spans(header.text, 1), r.text), splitAtGaps(r.text)
	switch {
	case len(placed) == n:
		r.cells = placed
	case len(r.cells) > n && len(gaps) == n:
		r.cells = gaps
	case len(r.cells) > n && fields[n-1] == "":
		r.cells = r.cells[:n] // a description of several words
	case len(r.cells) > n && fields[0] == "name" && !slices.ContainsFunc(r.cells[:len(r.cells)-n+1], isNumber):
		cut := len(r.cells) - n + 1
		r.cells = append([]string{strings.Join(r.cells[:cut], " ")}, r.cells[cut:]...)
	case len(r.cells) < n && slices.Contains(fields[len(r.cells):], "dist") && fields[len(r.cells)-1] == "group" && isDist(r.cells[len(r.cells)-1]):
		return s.errorAt(r.line, "%s stands under group; write NA before it if it is the distribution", quote(r.cells[len(r.cells)-1]))
	}
	return nil
}
