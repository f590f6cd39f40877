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
	if declared := separatorLine.FindStringSubmatch(text); declared != nil {
		return SplitAt(src, text[len(declared[0])-1:], declared[1][0])
	}
	return SplitAt(src, text, findDelimiter(text, form))
}

// SplitAt cuts text into cells at the given delimiter.
func SplitAt(src *Source, text string, delimiter byte) *Sheet {
	s := &Sheet{Source: src, Delimiter: delimiter, Lines: strings.Count(strings.TrimSuffix(text, "\n"), "\n") + 1}
	for r := range splitRows(text, delimiter) {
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
		if !splits && delimiter != ' ' {
			continue
		}
		if score := tableScore(sample, delimiter, form); score > most {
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
	var widths []int
	for _, r := range rows {
		if form.IsData(r) {
			widths = append(widths, len(r.Cells))
		}
	}
	width := lists.Commonest(widths)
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
		if body, ok = strings.CutPrefix(line, mark); !ok {
			continue
		}
		first := line
		if end := strings.IndexByte(line, delimiter); end >= 0 {
			first = line[:end]
		}
		// A column may be headed "#" or "# of passes", and a cell may be "#N/A".
		if first == mark && delimiter != ' ' && delimiter != '\t' || numeral.IsMissing(first) || countOf.MatchString(line) {
			return "", false
		}
		return strings.TrimLeft(body, mark+" \t"), true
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
		if r == ' ' && delimiter == ' ' && partsDateAndTime(text[:i], text[i+1:]) {
			continue
		}
		if r == '\n' || r == rune(delimiter) {
			return i
		}
		// A no-break space parts two cells unless it parts thousands.
		if delimiter == ' ' && unicode.IsSpace(r) && (r < utf8.RuneSelf || !numeral.PartsThousands(text[:i], text[i+utf8.RuneLen(r):])) {
			return i
		}
	}
	return len(text)
}

var dateAlone = regexp.MustCompile(`^\d+[-./]\d+[-./]\d+$`)

// partsDateAndTime reports whether a space is the one in "2024-03-01 10:30".
func partsDateAndTime(before, after string) bool {
	return strings.IndexByte(after[:min(len(after), 3)], ':') > 0 && dateAlone.MatchString(before)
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
	if _, more, spansLines := strings.Cut(cell, "\n"); !closed || spansLines && (mark == "'" || holdsRuns(more, delimiter)) {
		return "", "", false
	}
	return strings.ReplaceAll(cell, mark+mark, mark), rest, true
}

// holdsRuns reports whether the further lines of a quoted cell are rather rows
// between two stray quotes, such as ditto marks.
func holdsRuns(text string, delimiter byte) bool {
	for line := range strings.SplitSeq(text, "\n") {
		cells := strings.Split(line, string(rune(delimiter)))
		if lists.Count(cells, func(cell string) bool { return numeral.Is(Trim(cell)) }) >= 2 {
			return true
		}
	}
	return false
}

// isSpace is unicode.IsSpace with the invisible marks that pasting leaves.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
}

func Trim(cell string) string { return strings.TrimFunc(cell, isSpace) }

// SplitAnywhere cuts a line at every delimiter.
func SplitAnywhere(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(delimiters, r) })
}
