package tabular

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
)

// delimiters are tried in this order. A space stands for any white space.
const delimiters = "\t;|, "

// separatorLine is how Excel lets a file declare its delimiter.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t -/:-@|])"?[^\pL\pN\n]*\n`)

// A Form says what the rows of a kind of file look like, which shows its delimiter.
type Form struct {
	IsData   func(Row) bool
	IsHeader func(Row) bool // if set, it knows a header that settles the matter
}

// OfNumbers is the form of a table of numbers.
var OfNumbers = Form{IsData: func(r Row) bool { return slices.ContainsFunc(r.Cells, numeral.IsValue) }}

// Split cuts text into cells at its delimiter.
func Split(src *Source, text string, form Form) *Sheet {
	s := &Sheet{Source: src, Lines: strings.Count(strings.TrimSuffix(text, "\n"), "\n") + 1}
	if declared := separatorLine.FindStringSubmatch(text); declared != nil {
		s.Delimiter, text = declared[1][0], text[len(declared[0])-1:]
	} else {
		s.Delimiter = findDelimiter(text, form)
	}
	for r := range splitRows(text, s.Delimiter) {
		if s.Add(r); s.Err != nil {
			break
		}
	}
	return s
}

// Cells cuts one line at a delimiter.
func Cells(line string, delimiter byte) []string {
	cells, _ := splitRecord(nil, line, delimiter)
	return cells
}

// findDelimiter returns the delimiter that makes the best table of the text.
func findDelimiter(text string, form Form) byte {
	const sampleRows = 200
	best, most := byte(' '), -1
	for _, delimiter := range []byte(delimiters) {
		var sample []Row
		for r := range splitRows(text, delimiter) {
			if !r.Comment && len(r.Filled()) > 0 {
				if sample = append(sample, r); len(sample) == sampleRows {
					break
				}
			}
		}
		splits := slices.ContainsFunc(sample, func(r Row) bool { return len(r.Cells) > 1 })
		if score := tableScore(sample, delimiter, form); score > most && (splits || delimiter == ' ') {
			best, most = delimiter, score
		}
	}
	return best
}

var spacedDigits = regexp.MustCompile(`^\d+ \d+$`)

// tableScore says how much rows look like a table: numbers in cells of their
// own, in rows of one width, under a header of that width.
func tableScore(rows []Row, delimiter byte, form Form) int {
	// Those who put spaces between thousands do not put commas between cells.
	jammed := func(cell string) bool { return isJammed(cell) || delimiter == ',' && spacedDigits.MatchString(cell) }
	width := lists.Commonest(lists.Map(lists.Filter(rows, form.IsData), func(r Row) int { return len(r.Cells) }))
	score, header := 0, 0
	for _, r := range rows {
		switch {
		case score == 0 && form.IsHeader != nil && form.IsHeader(r):
			return 4 * len(rows)
		case !form.IsData(r):
			if score == 0 && len(r.Cells) == width {
				header = 2
			}
		case slices.ContainsFunc(r.Cells, jammed):
			score++
		case len(r.Cells) == width:
			score += 3
		default:
			score += 2
		}
	}
	return score + header
}

// isJammed reports whether a cell is numbers that the wrong delimiter has left
// together, such as "5;2" or "1,".
func isJammed(cell string) bool {
	if !strings.ContainsAny(cell, delimiters) || numeral.Is(cell) {
		return false
	}
	parts := SplitAnywhere(cell)
	return lists.Count(parts, numeral.IsValue) == len(parts)
}

// splitRows yields the rows of text. It takes the place of encoding/csv, which
// cannot split at runs of spaces or take SALib's single quotes, and in which a
// stray quote either stops the reading or swallows the rows that follow.
func splitRows(text string, delimiter byte) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		rest, width := text, 0
		for line := 1; rest != ""; line++ {
			r := Row{Line: line}
			first, after, _ := strings.Cut(rest, "\n")
			if body, ok := CutCommentMark(first, delimiter); ok {
				r.Comment, r.Text = true, first
				r.Cells = Cells(body, delimiter)
			} else if isList(first) {
				r.Text = first[1 : len(first)-1]
				r.Cells = Cells(r.Text, delimiter)
			} else {
				r.Cells, after = splitRecord(make([]string, 0, width), rest, delimiter)
				r.Text = strings.TrimSuffix(rest[:len(rest)-len(after)], "\n")
				line += strings.Count(r.Text, "\n")
			}
			rest, width = after, len(r.Cells)
			if !yield(r) {
				return
			}
		}
	}
}

// isList reports whether a line is three numbers or strings or more in brackets, as Python prints a row.
var isList = regexp.MustCompile(`^[\[(](([-+−\d"'][^][(), ]*|nan|inf|None),? +){2,}[^][(), ]+[\])]$`).MatchString

var countOf = regexp.MustCompile(`^[#%] ?(?i:of)[ _]`)

// CutCommentMark returns what follows the mark of a comment line.
func CutCommentMark(line string, delimiter byte) (body string, ok bool) {
	line = strings.TrimLeft(line, " \t")
	for _, mark := range []string{"#", "%", "//", "!"} {
		if body, ok := strings.CutPrefix(line, mark); ok {
			// A column may be headed "#" or "# of passes", and a cell may be "#N/A".
			first, _, _ := strings.Cut(line, string(rune(delimiter)))
			isCell := first == mark && delimiter != ' ' && delimiter != '\t' || numeral.IsMissing(first) || countOf.MatchString(line)
			return strings.TrimLeft(body, mark+" \t"), !isCell
		}
	}
	return "", false
}

// Uncomment returns a comment as the row that it is if its mark begins a name.
func (s *Sheet) Uncomment(r Row) Row {
	if s.Delimiter == 0 {
		return Row{Line: r.Line, Cells: slices.Concat([]string{r.Text}, r.Cells[1:])}
	}
	return Row{Line: r.Line, Cells: Cells(r.Text, s.Delimiter), Text: r.Text}
}

// splitRecord appends the cells of the first record of text, and returns what
// follows that record. It stops keeping cells just past the limit.
func splitRecord(cells []string, text string, delimiter byte) ([]string, string) {
	for {
		text = skipSpace(text, delimiter)
		if delimiter == ' ' && (text == "" || text[0] == '\n') {
			return cells, strings.TrimPrefix(text, "\n")
		}
		cell, rest, quoted := cutQuoted(text, delimiter)
		if !quoted {
			end := cellEnd(text, delimiter)
			cell, rest = text[:end], text[end:]
		}
		if cell = Trim(cell); len(cells) < MaxColumns || len(cells) == MaxColumns && cell != "" {
			cells = append(cells, cell)
		}
		if rest == "" || rest[0] == '\n' {
			return cells, strings.TrimPrefix(rest, "\n")
		}
		if text = rest; delimiter != ' ' {
			text = rest[1:]
		}
	}
}

// skipSpace passes over white space that ends neither a cell nor the line.
func skipSpace(text string, delimiter byte) string {
	return strings.TrimLeftFunc(text, func(r rune) bool {
		return isSpace(r) && r != '\n' && (r != '\t' || delimiter != '\t')
	})
}

// cellEnd returns the length of the unquoted cell that text starts with.
func cellEnd(text string, delimiter byte) int {
	for i, r := range text {
		if delimiter != ' ' && (r == '\n' || r == rune(delimiter)) || delimiter == ' ' && unicode.IsSpace(r) && !joins(text[:i], r, text[i+utf8.RuneLen(r):]) {
			return i
		}
	}
	return len(text)
}

// cutQuoted cuts a quoted cell from the start of text. A quote that is not
// closed at the end of a cell is an ordinary character.
func cutQuoted(text string, delimiter byte) (cell, rest string, ok bool) {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		return "", "", false
	}
	mark, end := text[:1], 1
	for {
		next := strings.Index(text[end:], mark)
		if next < 0 {
			return "", "", false
		}
		if end += next + 1; !strings.HasPrefix(text[end:], mark) {
			break
		}
		end++ // a doubled quote stands for itself
	}
	cell, rest = text[1:end-1], skipSpace(text[end:], delimiter)
	closed := cellEnd(rest[:min(len(rest), 1)], delimiter) == 0 || delimiter == ' ' && len(rest) < len(text[end:])
	// Further lines may rather be rows between two stray quotes, such as ditto marks.
	isRun := func(line string) bool {
		return lists.Count(lists.Map(strings.Split(line, string(rune(delimiter))), Trim), numeral.Is) >= 2
	}
	if _, more, spansLines := strings.Cut(cell, "\n"); !closed || spansLines && (mark == "'" || slices.ContainsFunc(strings.Split(more, "\n"), isRun)) {
		return "", "", false
	}
	return strings.ReplaceAll(cell, mark+mark, mark), rest, true
}

// isSpace is unicode.IsSpace with the invisible marks that pasting leaves.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
}

// Trim takes spaces and invisible marks off a cell.
func Trim(cell string) string { return strings.TrimFunc(cell, isSpace) }

// SplitAnywhere cuts a line at every delimiter.
func SplitAnywhere(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(delimiters, r) })
}

var (
	dateAlone  = regexp.MustCompile(`^\d+[-./]\d+[-./]\d+$`)
	wholeStart = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}(\pZ\d{3})*$`)
	groupStart = regexp.MustCompile(`^\d{3}(\D|$)`)
)

// joins reports whether a space is within a value: that of "2024-03-01 10:30", or a no-break one between thousands.
func joins(before string, space rune, after string) bool {
	if space == ' ' {
		return strings.IndexByte(after[:min(len(after), 3)], ':') > 0 && dateAlone.MatchString(before)
	}
	return space >= utf8.RuneSelf && len(before) < 30 && wholeStart.MatchString(before) && groupStart.MatchString(after)
}
