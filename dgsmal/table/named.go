package table

import (
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
	"example.com/gsa/dgsmal/internal/words"
)

// headings gives the words for each column of an inputs table.
var headings = map[string]tabular.Vocabulary{
	"name":      tabular.Words("name names parameter parameters param parametername input inputs inputname variable variables var factor"),
	"lower":     tabular.Words("lower lowerbound lowerlimit low lo lb min minimum minvalue from start von untergrenze"),
	"upper":     tabular.Words("upper upperbound upperlimit high hi up ub max maximum maxvalue to end bis obergrenze"),
	"group":     tabular.Words("group groups groupname"),
	"dist":      tabular.Words("dist dists distribution pdf"),
	"mean":      tabular.Words("mean mu μ"),
	"sd":        tabular.Words("sd std stdev stddev standarddeviation sigma σ"),
	"peak":      tabular.Words("peak"),
	"mode":      tabular.Words("mode mostlikely"),
	"shape":     tabular.Words("shape shape1 alpha α"),
	"shape2":    tabular.Words("shape2 beta β"),
	"rate":      tabular.Words("rate lambda λ"),
	"levels":    tabular.Words("levels choices categories options values"),
	"cut_lower": tabular.Words("cutlower cutmin trunclower truncmin"),
	"cut_upper": tabular.Words("cutupper cutmax truncupper truncmax"),
	"scale":     tabular.Words("scale"),
	"location":  tabular.Words("location loc"),
	"value":     tabular.Words("value fixed"),
}

const knownHeadings = "the known columns are name, lower, upper, dist, group, mean, sd, peak, mode, shape, shape2, scale, rate, location, levels, value, cut_lower, cut_upper and quantiles such as q05"

// heading returns what a header cell stands for, or "".
func heading(cell string) string {
	cell = tabular.WithoutUnit(cell)
	for field, known := range headings {
		if known.Has(cell) {
			return field
		}
	}
	if probability(cell) > 0 {
		return tabular.Fold(cell)
	}
	return ""
}

// namedEntry reads a row under a header, whose cells stand for the fields.
func (s inputsSheet) namedEntry(header tabular.Row, fields []string, r tabular.Row) *entry {
	if isChoiceRow(r) && fields[0] == "name" && !slices.Contains(fields, "levels") {
		return s.choiceEntry(r)
	}
	if r.Cells = tabular.CutComment(r.Cells, max(2, min(len(fields), len(r.Cells))-1)); s.Delimiter == ' ' && len(r.Cells) != len(fields) {
		r.Cells = s.align(r, header, fields)
	}
	if n := len(r.Filled()); n > len(header.Cells) && s.Delimiter != 0 {
		s.RefuseAt(r.Line, "%d cells under a header of %d; quote any cell that holds the delimiter", n, len(header.Cells))
	}
	e := s.newEntry(r.Line)
	for c, field := range fields {
		switch cell := r.Cell(c); {
		case field == "name":
			e.name = tabular.Unguard(cell)
		case field == "group":
			e.group = cell
		case field == "dist":
			e.dist = cell
		case field != "" && !blankWords.Has(cell):
			e.fields[field], e.headedMu = cell, e.headedMu || isMu(tabular.WithoutUnit(header.Cells[c]))
		}
	}
	return e
}

// completeHeadings finds the distributions and the names by their cells where no
// heading shows them. It refuses a repeated heading, and warns of unknown ones.
func (s inputsSheet) completeHeadings(header tabular.Row, fields []string, rows []tabular.Row) {
	name, rank := slices.Index(fields, "name"), 0
	for c, cell := range header.Filled() {
		cells := lists.Filter(lists.Map(rows, func(r tabular.Row) string { return r.Cell(c) }), func(cell string) bool { return cell != "" })
		all := func(test func(string) bool) bool { return len(cells) > 0 && lists.Count(cells, test) == len(cells) }
		units := all(tabular.UnitWord.MatchString) && slices.ContainsFunc(cells, func(cell string) bool { return len(cell) > 1 })
		switch leads := strings.Join(fields[:c], "") == ""; {
		case fields[c] != "":
		case all(isDist) && !slices.Contains(fields, "dist") && !asideHeadings.Has(cell):
			fields[c] = "dist"
			s.WarnAt(header.Line, "%s is taken as the column dist", words.Excerpt(cell))
		case slices.Contains(fields, "name"):
		case tabular.Words("label symbol").Has(cell):
			name, rank = c, 2
		case leads && !units && (!asideHeadings.Has(cell) && rank < 2 || tabular.Squeeze(cell) == "description" && rank == 0):
			name, rank = c, lists.Count(cells[:min(1, len(cells))], numeral.IsText)
		}
	}
	if name < 0 {
		s.RefuseAt(header.Line, `no column is headed "name"; add one with the inputs' names`)
		return
	}
	fields[name] = "name"
	var unknown []string
	for c, field := range fields {
		cell := header.Cells[c]
		if first := slices.Index(fields, field); field != "" && first < c {
			s.RefuseAt(header.Line, "%s and %s both give the %s; rename one", words.Excerpt(header.Cells[first]), words.Excerpt(cell), field)
		}
		if field == "" && !tabular.IDWords.Has(cell) && !asideHeadings.Has(cell) && !labelHeadings.Has(cell) {
			unknown = append(unknown, cell)
		}
	}
	if len(unknown) > 0 {
		s.WarnAt(header.Line, "%s: not used; %s", tabular.QuoteAll(unknown), knownHeadings)
	}
}

// align finds the columns of a row of aligned text that has more or fewer words than its header.
func (s inputsSheet) align(r, header tabular.Row, fields []string) []string {
	n, surplus := len(fields), len(r.Cells)-len(fields)
	switch placed, gaps := tabular.AlignUnder(header.Text, r.Text), tabular.SplitAtGaps(r.Text); {
	case len(placed) == n:
		return placed
	case surplus > 0 && len(gaps) == n:
		return gaps
	case surplus > 0 && fields[n-1] == "":
		return r.Cells[:n] // a description of several words
	case surplus > 0 && fields[0] == "name" && !slices.ContainsFunc(r.Cells[:surplus+1], numeral.Is):
		return append([]string{strings.Join(r.Cells[:surplus+1], " ")}, r.Cells[surplus+1:]...)
	case surplus < 0 && slices.Contains(fields[len(r.Cells):], "dist") && slices.Index(fields, "group") == len(r.Cells)-1 && slices.ContainsFunc(r.Cells[max(0, len(r.Cells)-1):], isDist):
		s.RefuseAt(r.Line, "%s stands under group; write NA before it if it is the distribution", words.Excerpt(r.Cells[len(r.Cells)-1]))
	}
	return r.Cells
}

var (
	labelHeadings = append(tabular.Words("label symbol"), "")
	asideHeadings = slices.Concat(tabular.Words("nominal default baseline source"), tabular.NoteWords)
)
