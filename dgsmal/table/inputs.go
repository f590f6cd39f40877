package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
)

// ReadInputs reads an inputs file. That is either SALib's parameter file, with
// the lines "name lower upper [group [dist]]", or a table whose header names
// its columns: name, lower, upper, dist, group, mean, sd, peak, mode, shape,
// scale, levels and others. The inputs that it returns are valid.
func ReadInputs(path string) (inputs dgsmal.Inputs, warnings []string, err error) {
	inputs, reading, warnings, err := InspectInputs(path)
	if err != nil {
		return nil, nil, err
	}
	if err := inputs.Validate(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", reading.File, err)
	}
	return inputs, warnings, nil
}

// InspectInputs is [ReadInputs], and also says how the file was read. It allows
// all inputs to be fixed, as the changes for [dgsmal.Model.Under] may be.
func InspectInputs(path string) (inputs dgsmal.Inputs, reading Reading, warnings []string, err error) {
	f, err := load(path)
	if err != nil {
		return nil, reading, nil, err
	}
	return parseInputs(f)
}

func parseInputs(f file) (inputs dgsmal.Inputs, reading Reading, warnings []string, err error) {
	sheets, err := f.sheets("", 2)
	if err != nil {
		return nil, reading, nil, err
	}
	// In a workbook, the inputs are on the first sheet that has their header.
	hasHeader := func(s *sheet) bool { return s.findInputsHeader().line > 0 }
	s := sheets[max(0, slices.IndexFunc(sheets, hasHeader))]
	if count(sheets, hasHeader) != 1 && len(sheets) > 1 {
		s.warnf("the inputs are read from this sheet only")
	}
	entries, reading, err := s.readEntries()
	if err == nil {
		inputs, err = s.buildInputs(entries)
	}
	if err != nil {
		return nil, Reading{}, nil, err
	}
	reading.Inputs = mapped(entries, func(e entry) Field { return Field{Name: e.name, Line: e.line} })
	return inputs, reading, s.warnings, nil
}

// An entry is the cells that describe one input.
type entry struct {
	line              int
	name, group, dist string
	positional        bool              // no header names its numbers
	numbers           []string          // in SALib's order, if the file is positional
	fields            map[string]string // by parameter, if a header or "name=" names them
	ofLogarithm       bool              // the file's words make clear that a lognormal's numbers are of ln x
}

// headings gives the words for each column of an inputs table.
var headings = map[string]vocabulary{
	"name":      words("name names parameter parameters param parametername input inputs inputname variable variables var factor"),
	"lower":     words("lower lowerbound lowerlimit low lo lb min minimum minvalue from start von untergrenze"),
	"upper":     words("upper upperbound upperlimit high hi up ub max maximum maxvalue to end bis obergrenze"),
	"group":     words("group groups groupname"),
	"dist":      words("dist dists distribution pdf"),
	"mean":      words("mean mu μ"),
	"sd":        words("sd std stdev stddev standarddeviation sigma σ"),
	"peak":      words("peak"),
	"mode":      words("mode mostlikely"),
	"shape":     words("shape shape1 alpha α"),
	"shape2":    words("shape2 beta β"),
	"rate":      words("rate lambda λ"),
	"levels":    words("levels choices categories options values"),
	"cut_lower": words("cutlower cutmin trunclower truncmin"),
	"cut_upper": words("cutupper cutmax truncupper truncmax"),
	"scale":     words("scale"),
	"location":  words("location loc"),
	"value":     words("value fixed"),
}

var (
	labelHeadings = append(words("label symbol"), "")
	asideHeadings = slices.Concat(words("nominal default baseline source"), noteWords)
)

// heading returns what a header cell stands for, or "".
func heading(cell string) string {
	cell = withoutUnit(cell)
	for field, known := range headings {
		if known.has(cell) {
			return field
		}
	}
	if probability(cell) > 0 {
		return fold(cell)
	}
	return ""
}

// givesInput reports whether a row has what an input needs: two numbers, one and a distribution, or levels.
func givesInput(r row) bool {
	numbers := count(r.cells, isNumber) + count(r.cells, func(cell string) bool { field, _ := cutSetting(cell); return field != "" })
	return numbers >= 2 || numbers == 1 && slices.ContainsFunc(r.cells[1:], isDist) || isChoiceRow(r)
}

// findInputsHeader returns the header, or a row on line 0.
func (s *sheet) findInputsHeader() (header row) {
	first := slices.IndexFunc(head(s.rows), func(r row) bool { return !r.comment && givesInput(r) })
	if first < 0 {
		first = len(head(s.rows))
	}
	for _, r := range s.rows[:first] {
		if s.delimiter == ' ' || r.comment && len(r.cells) == 1 {
			r.cells = joinWords(splitAnywhere(r.bare()), []string{"lower bound", "upper bound", "parameter name", "standard deviation", "std dev"})
		}
		known, n := count(r.cells, func(cell string) bool { return heading(cell) != "" }), len(r.filled())
		// It fits if it holds nothing but headings, or a word for each column.
		fits := known == n || first < len(s.rows) && n == len(s.rows[first].filled()) && !isProse(r.bare())
		if known >= 2 && (fits || !r.comment && (2*known > n || known >= 3)) && (!r.comment || header.line == 0 || header.comment) {
			header = r
		}
	}
	return header
}

// sortComments names the comments that would do as inputs. As in SALib, "#"
// comments an input out. "%Cr" is a name, unless "%" marks prose too.
func (s *sheet) sortComments(header row) {
	likeInput := func(r row) bool {
		sentence := s.delimiter == ' ' && isProse(r.bare()) || isSetting(r.bare())
		return r.comment && r.line > header.line && (count(s.uncomment(r).cells[1:], isNumber) >= 2 && !sentence || isChoiceRow(r) && slices.Contains(r.cells, "NA"))
	}
	percent := func(r row) bool { return r.comment && strings.HasPrefix(trim(r.text), "%") }
	marksProse := slices.ContainsFunc(s.rows, func(r row) bool { return percent(r) && !likeInput(r) })
	for i, r := range head(s.rows) {
		switch name := s.uncomment(r).cell(0); {
		case !likeInput(r):
		case percent(r) && !marksProse && trim(strings.Trim(name, "%")) != "":
			s.rows[i] = s.uncomment(r)
			s.warnAt([]int{r.line}, "%s is taken as an input, not as a comment; to leave it out, put # before it", quote(name))
		default:
			s.warnAt([]int{r.line}, "%v is left out as a comment; if it is an input, quote its name", s.uncomment(r))
		}
	}
}

// readEntries cuts the rows into entries, by the header or else by position.
func (s *sheet) readEntries() (entries []entry, reading Reading, err error) {
	header := s.findInputsHeader()
	s.sortComments(header)
	rows := filter(s.rows, func(r row) bool {
		return r.line > header.line && !r.comment && !isRule(r) && !slices.Equal(r.cells, header.cells) && (r.text == "" || r.text != header.text)
	})
	if header.line == 0 {
		if header, rows, err = s.skipInputsTitles(rows); err != nil {
			return nil, reading, err
		}
		s.warnAt(lines(s.rows, func(r row) bool {
			words := splitAnywhere(r.bare())
			return r.comment && len(rows) > 0 && r.line < rows[0].line && len(words) > 2 && heading(words[0]) == "name" && !isProse(r.bare())
		}), "could be a header, but the columns are taken as name, lower, upper, group and dist; %s", knownHeadings)
	} else if len(rows) > 0 && isUnits(rows[0]) && !slices.ContainsFunc(rows[0].cells, isNumber) && !strings.Contains(strings.Join(rows[0].cells, ""), "|") {
		rows = rows[1:]
	}
	// An input may be called "total", so the numbers must bear the label out.
	if last := len(rows) - 1; last > 1 && totalWords.has(label(rows[last])) && endsWithTotals(rows) {
		s.warnAt([]int{rows[last].line}, "left out: totals, not an input")
		rows = rows[:last]
	}
	if len(rows) > dgsmal.MaxInputs {
		return nil, reading, s.errorf("%d inputs, but the limit is %d", len(rows), dgsmal.MaxInputs)
	}
	reading = s.newReading(header, rows)
	fields := mapped(header.filled(), heading)
	// SALib's own columns need no header, and rows may then go on beyond it.
	salib := []string{"name", "lower", "upper", "group", "dist"}
	if n := len(fields); n <= len(salib) && slices.Equal(fields, salib[:n]) && (n <= 3 || s.delimiter == ' ') {
		entries, err = s.positionalEntries(rows)
		return entries, reading, err
	}
	entries, err = s.namedEntries(header, fields, rows)
	for c, field := range fields {
		if field == "" && slices.ContainsFunc(append(rows, header), func(r row) bool { return r.cell(c) != "" }) {
			reading.Unused = append(reading.Unused, Field{Heading: header.cells[c], Column: c + 1})
		}
	}
	return entries, reading, err
}

var likeBound = regexp.MustCompile(`(?i)^[-+−]?(pi|π|inf|nan)|\d`)

// skipInputsTitles passes over the leading rows that are no attempt at an input,
// and refuses one that could be a header. A header that only numbers the
// columns, as pandas writes it, is returned without cells.
func (s *sheet) skipInputsTitles(rows []row) (header row, rest []row, err error) {
	for ; len(rows) > 1; rows = rows[1:] {
		r, next := rows[0], rows[1]
		values, first := count(strings.Fields(strings.Join(r.cells, " ")), isValue), squeeze(r.cell(0))
		named, numbered := first == "" || first == "name" || first == "names", r.cell(1) == "0" && r.cell(2) == "1"
		switch {
		case numbered && named, first == "0" && r.cell(1) == "1" && r.cell(2) == "2" && isText(next.cell(0)):
			s.warnAt([]int{r.line}, "%v is taken as a header that numbers the columns, not as an input", r)
			return row{line: r.line}, rows[1:], nil
		case named && first != "" && values >= 2, numbered && s.delimiter != ' ' && (heading(first) == "name" || words("index unnamed0 key label").has(first)):
			return header, nil, s.errorAt(r.line, `%v may be an input, or a header that numbers the columns; put the header "name,lower,upper" above it or in its place`, r)
		case numbered && values == 2 && slices.ContainsFunc(rows[1:], func(r row) bool { return strings.HasSuffix(r.cell(1), ".0") || strings.HasSuffix(r.cell(2), ".0") }):
			s.warnAt([]int{r.line}, "%v is taken as an input, though it could be a header that numbers the columns; if it is one, remove it", r)
			return header, rows, nil
		case values >= 2, givesInput(r), next.line == r.line+1 && (likeBound.MatchString(r.cell(1)) || likeBound.MatchString(r.cell(2))):
			return header, rows, nil
		case values == 0 && len(r.filled()) >= max(3, len(next.filled())) && (s.delimiter != ' ' || heading(first)+heading(r.cell(1)) != "" && !isProse(r.text)):
			return header, nil, s.errorAt(r.line, "%v could be a header, but %s", r, knownHeadings)
		}
		s.warnAt([]int{r.line}, "%v is taken as a title, not as an input", r)
	}
	return header, rows, nil
}

const knownHeadings = "the known columns are name, lower, upper, dist, group, mean, sd, peak, mode, shape, shape2, scale, rate, location, levels, value, cut_lower, cut_upper and quantiles such as q05"

// namedEntries reads rows under a header, whose cells stand for the fields.
func (s *sheet) namedEntries(header row, fields []string, rows []row) ([]entry, error) {
	if err := s.completeHeadings(header, fields, rows); err != nil {
		return nil, err
	}
	var entries []entry
	for _, r := range rows {
		if isChoiceRow(r) && fields[0] == "name" && !slices.Contains(fields, "levels") {
			e, err := s.choiceEntry(r)
			if err != nil {
				return nil, err
			}
			entries = append(entries, e)
			continue
		}
		r.cells = cutComment(r.cells, max(2, min(len(fields), len(r.cells))-1))
		if s.delimiter == ' ' && len(r.cells) != len(fields) {
			if err := s.alignEntry(&r, header, fields); err != nil {
				return nil, err
			}
		}
		if n := len(r.filled()); n > len(header.cells) && s.delimiter != 0 {
			return nil, s.errorAt(r.line, "%d cells under a header of %d; quote any cell that holds the delimiter", n, len(header.cells))
		}
		e := entry{line: r.line, fields: map[string]string{}, ofLogarithm: slices.ContainsFunc(header.cells, words("mu μ").has)}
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

// completeHeadings finds the distributions and the names by their cells where no
// heading shows them. It refuses a repeated heading, and warns of unknown ones.
func (s *sheet) completeHeadings(header row, fields []string, rows []row) error {
	name, rank := slices.Index(fields, "name"), 0
	for c, cell := range header.filled() {
		cells := filter(mapped(rows, func(r row) string { return r.cell(c) }), func(cell string) bool { return cell != "" })
		all := func(test func(string) bool) bool { return len(cells) > 0 && count(cells, test) == len(cells) }
		units := all(unitWord.MatchString) && slices.ContainsFunc(cells, func(cell string) bool { return len(cell) > 1 })
		switch leads := strings.Join(fields[:c], "") == ""; {
		case fields[c] != "":
		case all(isDist) && !slices.Contains(fields, "dist") && !asideHeadings.has(cell):
			fields[c] = "dist"
			s.warnAt([]int{header.line}, "%s is taken as the column dist", quote(cell))
		case slices.Contains(fields, "name"):
		case words("label symbol").has(cell):
			name, rank = c, 2
		case leads && !units && (!asideHeadings.has(cell) && rank < 2 || squeeze(cell) == "description" && rank == 0):
			name, rank = c, count(cells[:min(1, len(cells))], isText)
		}
	}
	if name < 0 {
		return s.errorAt(header.line, `no column is headed "name"; add one with the inputs' names`)
	}
	fields[name] = "name"
	var unknown []string
	for c, field := range fields {
		cell := header.cells[c]
		if first := slices.Index(fields, field); field != "" && first < c {
			return s.errorAt(header.line, "%s and %s both give the %s; rename one", quote(header.cells[first]), quote(cell), field)
		}
		if field == "" && !idWords.has(cell) && !asideHeadings.has(cell) && !labelHeadings.has(cell) {
			unknown = append(unknown, cell)
		}
	}
	if len(unknown) > 0 {
		s.warnAt([]int{header.line}, "%s: not used; %s", quoteAll(unknown), knownHeadings)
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
