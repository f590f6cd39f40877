package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// ReadInputs reads an inputs file. That is SALib's parameter file, with
// the lines "name lower upper [group [dist]]", or a table whose header names
// its columns: name, lower, upper, dist, group, mean, sd, peak, mode, shape,
// scale, levels and others; or it is SALib's problem, in JSON. The inputs that it returns are valid.
func ReadInputs(path string) (inputs dgsmal.Inputs, warnings []string, err error) {
	inputs, reading, warnings, err := InspectInputs(path)
	if err == nil && inputs.Validate() != nil {
		return nil, nil, fmt.Errorf("%s: %w", reading.File, inputs.Validate())
	}
	return inputs, warnings, err
}

// InspectInputs is [ReadInputs], and also says how the file was read. It allows
// all inputs to be fixed, as the changes for [dgsmal.Model.Under] may be.
func InspectInputs(path string) (inputs dgsmal.Inputs, reading Reading, warnings []string, err error) {
	return parseInputs(load(path))
}

func parseInputs(f file) (inputs dgsmal.Inputs, reading Reading, warnings []string, err error) {
	s, entries := readProblem(f)
	if s.Sheet != nil {
		reading = newReading(s.Sheet, tabular.Row{}, nil)
	} else { // in a workbook, the inputs are on the first sheet that has their header
		s.Sheet = f.sheet("", inputsForm, func(s *tabular.Sheet) int { return min(inputsSheet{s}.findInputsHeader().Line, 1) })
		entries, reading = s.readEntries()
	}
	if inputs = s.buildInputs(entries); s.Err != nil {
		return nil, Reading{}, nil, s.Err
	}
	reading.Inputs = lists.Map(entries, func(e *entry) Field { return Field{Name: e.name, Line: e.line} })
	return inputs, reading, s.Warnings, nil
}

// Respell returns changed inputs with their names, levels and groups spelt as the study's own are.
// They are matched as a table's columns and cells are; what has no match stays as it is.
func Respell(changed, own dgsmal.Inputs) dgsmal.Inputs {
	changed = slices.Clone(changed)
	for i, found := range tabular.MatchNames(changed.Names(), own.Names()) {
		for _, c := range found {
			levels := changed[c].LevelNames()
			for l, level := range levels {
				if place := findLevel(own[i].LevelNames(), level); place >= 0 {
					levels[l] = own[i].LevelNames()[place]
				}
			}
			changed[c].Name, changed[c].Levels = own[i].Name, strings.Join(levels, "|")
			if tabular.Fold(changed[c].Group) == tabular.Fold(own[i].Group) {
				changed[c].Group = own[i].Group
			}
		}
	}
	return changed
}

// An inputsSheet is a sheet that is read as an inputs file.
type inputsSheet struct{ *tabular.Sheet }

// An entry is the cells that describe one input.
type entry struct {
	in                *tabular.Sheet
	line              int
	name, group, dist string
	positional        bool              // no header names its numbers
	numbers           []string          // in SALib's order, if the file is positional
	fields            map[string]string // by parameter, if a header or "name=" names them
	headedMu          bool              // its "mean" is written as "mu"
}

func (s inputsSheet) newEntry(line int) *entry {
	return &entry{in: s.Sheet, line: line, fields: map[string]string{}}
}

func (e *entry) refuse(format string, args ...any) {
	e.in.RefuseAt(e.line, "input %s: %s", words.Excerpt(e.name), fmt.Sprintf(format, args...))
}

func (e *entry) warn(format string, args ...any) {
	e.in.WarnAt(e.line, "input %s%s", words.Excerpt(e.name), fmt.Sprintf(format, args...))
}

var isMu = tabular.Words("mu μ").Has

// givesInput reports whether a row has what an input needs: two numbers, one and a distribution, or levels.
func givesInput(r tabular.Row) bool {
	numbers := lists.Count(r.Cells, numeral.Is) + lists.Count(r.Cells, func(cell string) bool { field, _ := cutSetting(cell); return field != "" })
	return numbers >= 2 || numbers == 1 && slices.ContainsFunc(r.Cells[1:], isDist) || isChoiceRow(r)
}

var inputsForm = tabular.Form{
	IsData: func(r tabular.Row) bool { return lists.Count(r.Cells, numeral.IsValue) >= 2 || givesInput(r) },
	IsHeader: func(r tabular.Row) bool { // the bars between levels must not outvote their header
		return slices.ContainsFunc(r.Cells, headings["levels"].Has) && lists.Count(r.Cells, numeral.IsText) == len(r.Cells) && lists.Count(lists.Map(r.Cells, heading), numeral.IsText) > 1
	},
}

// findInputsHeader returns the header, or a row on line 0.
func (s inputsSheet) findInputsHeader() (header tabular.Row) {
	first := slices.IndexFunc(tabular.Head(s.Rows), func(r tabular.Row) bool { return !r.Comment && givesInput(r) })
	if first < 0 {
		first = len(tabular.Head(s.Rows))
	}
	for _, r := range s.Rows[:first] {
		if s.Delimiter == ' ' || r.Comment && len(r.Cells) == 1 {
			r.Cells = tabular.JoinWords(tabular.SplitAnywhere(r.Bare()), []string{"lower bound", "upper bound", "parameter name", "standard deviation", "std dev"})
		}
		known, n := lists.Count(r.Cells, func(cell string) bool { return heading(cell) != "" }), len(r.Filled())
		// It fits if it holds nothing but headings, or a word for each column.
		fits := known == n || first < len(s.Rows) && n == len(s.Rows[first].Filled()) && !tabular.IsProse(r.Bare())
		if known >= 2 && (fits || !r.Comment && (2*known > n || known >= 3)) && (!r.Comment || header.Line == 0 || header.Comment) {
			header = r
		}
	}
	return header
}

// sortComments names the comments that would do as inputs. As in SALib, "#"
// comments an input out. "%Cr" is a name, unless "%" marks prose too.
func (s inputsSheet) sortComments(header tabular.Row) {
	likeInput := func(r tabular.Row) bool {
		sentence := s.Delimiter == ' ' && tabular.IsProse(r.Bare()) || tabular.IsSetting(r.Bare())
		return r.Comment && r.Line > header.Line && (lists.Count(s.Uncomment(r).Cells[1:], numeral.Is) >= 2 && !sentence || isChoiceRow(r) && slices.Contains(r.Cells, "NA"))
	}
	percent := func(r tabular.Row) bool { return r.Comment && strings.HasPrefix(tabular.Trim(r.Text), "%") }
	marksProse := slices.ContainsFunc(s.Rows, func(r tabular.Row) bool { return percent(r) && !likeInput(r) })
	for i, r := range tabular.Head(s.Rows) {
		switch name := s.Uncomment(r).Cell(0); {
		case !likeInput(r):
		case percent(r) && !marksProse && tabular.Trim(strings.Trim(name, "%")) != "":
			s.Rows[i] = s.Uncomment(r)
			s.WarnAt(r.Line, "%s is taken as an input, not as a comment; to leave it out, put # before it", words.Excerpt(name))
		default:
			s.WarnAt(r.Line, "%v is left out as a comment; if it is an input, quote its name", s.Uncomment(r))
		}
	}
}

// readEntries cuts the rows into entries, by the header or else by position.
func (s inputsSheet) readEntries() (entries []*entry, reading Reading) {
	header := s.findInputsHeader()
	s.sortComments(header)
	rows := lists.Filter(s.Rows, func(r tabular.Row) bool {
		return r.Line > header.Line && !r.Comment && !tabular.IsRule(r) && !slices.Equal(r.Cells, header.Cells) && (r.Text == "" || r.Text != header.Text)
	})
	if header.Line == 0 {
		header, rows = s.skipInputsTitles(rows)
		s.WarnOf(tabular.Lines(lists.Filter(s.Rows, func(r tabular.Row) bool {
			words := tabular.SplitAnywhere(r.Bare())
			return r.Comment && len(rows) > 0 && r.Line < rows[0].Line && len(words) > 2 && heading(words[0]) == "name" && !tabular.IsProse(r.Bare())
		})), "could be a header, but the columns are taken as name, lower, upper, group and dist; %s", knownHeadings)
	} else if len(rows) > 0 && tabular.IsUnits(rows[0]) && !slices.ContainsFunc(rows[0].Cells, numeral.Is) && !strings.Contains(strings.Join(rows[0].Cells, ""), "|") {
		rows = rows[1:]
	}
	// An input may be called "total", so the numbers must bear the label out.
	if last := len(rows) - 1; last > 1 && tabular.TotalWords.Has(tabular.Label(rows[last])) && endsWithTotals(rows) {
		s.WarnAt(rows[last].Line, "left out: totals, not an input")
		rows = rows[:last]
	}
	if len(rows) > dgsmal.MaxInputs {
		s.Refuse("%d inputs, but the limit is %d", len(rows), dgsmal.MaxInputs)
		return nil, reading
	}
	reading = newReading(s.Sheet, header, rows)
	fields := lists.Map(header.Filled(), heading)
	// SALib's own columns need no header, and rows may then go on beyond it.
	salib := []string{"name", "lower", "upper", "group", "dist"}
	if n := len(fields); n <= len(salib) && slices.Equal(fields, salib[:n]) && (n <= 3 || s.Delimiter == ' ') {
		return s.positionalEntries(rows), reading
	}
	s.completeHeadings(header, fields, rows)
	for c, field := range fields {
		if field == "" && slices.ContainsFunc(append(rows, header), func(r tabular.Row) bool { return r.Cell(c) != "" }) {
			reading.Unused = append(reading.Unused, Field{Heading: header.Cells[c], Column: c + 1})
		}
	}
	return lists.Map(rows, func(r tabular.Row) *entry { return s.namedEntry(header, fields, r) }), reading
}

var likeBound = regexp.MustCompile(`(?i)^[-+−]?(pi|π|inf|nan)|\d`)

// skipInputsTitles passes over the leading rows that are no attempt at an input,
// and refuses one that could be a header. A header that only numbers the
// columns, as pandas writes it, is returned without cells.
func (s inputsSheet) skipInputsTitles(rows []tabular.Row) (header tabular.Row, rest []tabular.Row) {
	for ; len(rows) > 1; rows = rows[1:] {
		r, next := rows[0], rows[1]
		values, first := lists.Count(strings.Fields(strings.Join(r.Cells, " ")), numeral.IsValue), tabular.Squeeze(r.Cell(0))
		named, numbered := first == "" || first == "name" || first == "names", r.Cell(1) == "0" && r.Cell(2) == "1"
		switch {
		case numbered && named, first == "0" && r.Cell(1) == "1" && r.Cell(2) == "2" && numeral.IsText(next.Cell(0)):
			s.WarnAt(r.Line, "%v is taken as a header that numbers the columns, not as an input", r)
			return tabular.Row{Line: r.Line}, rows[1:]
		case named && first != "" && values >= 2, numbered && s.Delimiter != ' ' && (heading(first) == "name" || tabular.Words("index unnamed0 key label").Has(first)):
			s.RefuseAt(r.Line, `%v may be an input, or a header that numbers the columns; put the header "name,lower,upper" above it or in its place`, r)
		case numbered && values == 2 && slices.ContainsFunc(rows[1:], func(r tabular.Row) bool {
			return strings.HasSuffix(r.Cell(1), ".0") || strings.HasSuffix(r.Cell(2), ".0")
		}):
			s.WarnAt(r.Line, "%v is taken as an input, though it could be a header that numbers the columns; if it is one, remove it", r)
			return header, rows
		case values >= 2, givesInput(r), next.Line == r.Line+1 && (likeBound.MatchString(r.Cell(1)) || likeBound.MatchString(r.Cell(2))):
			return header, rows
		case values == 0 && len(r.Filled()) >= max(3, len(next.Filled())) && (s.Delimiter != ' ' || heading(first)+heading(r.Cell(1)) != "" && !tabular.IsProse(r.Text)):
			s.RefuseAt(r.Line, "%v could be a header, but %s", r, knownHeadings)
		}
		s.WarnAt(r.Line, "%v is taken as a title, not as an input", r)
	}
	return header, rows
}

// blankWords stand in a cell that does not apply. The empty word is "-".
var blankWords = append(tabular.Words("na n/a nan none – —"), "")
