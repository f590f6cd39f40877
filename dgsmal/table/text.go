package table

import (
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// delimiters are tried in this order. A space stands for any white space.
const delimiters = "\t;|, "

// separatorLine is how Excel lets a file declare its delimiter.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t -/:-@|])"?[^\pL\pN\n]*\n`)

// splitText cuts text into cells at its delimiter. A row of data holds at
// least the given count of numbers.
func splitText(src *source, text string, numbers int) (*sheet, error) {
	s := &sheet{source: src, lines: strings.Count(strings.TrimSuffix(text, "\n"), "\n") + 1}
	if declared := separatorLine.FindStringSubmatch(text); declared != nil {
		s.delimiter, text = declared[1][0], text[len(declared[0])-1:]
	} else {
		s.delimiter = findDelimiter(text, numbers)
	}
	for r := range splitRows(text, s.delimiter) {
		if err := s.add(r); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// findDelimiter returns the delimiter that makes the best table of the text.
func findDelimiter(text string, numbers int) byte {
	const sampleRows = 200
	best, most := byte(' '), -1
	for _, delimiter := range []byte(delimiters) {
		var sample []row
		for r := range splitRows(text, delimiter) {
			if !r.comment && len(r.filled()) > 0 {
				if sample = append(sample, r); len(sample) == sampleRows {
					break
				}
			}
		}
		splits := slices.ContainsFunc(sample, func(r row) bool { return len(r.cells) > 1 })
		if !splits && delimiter != ' ' {
			continue
		}
		if score := tableScore(sample, delimiter, numbers); score > most {
			best, most = delimiter, score
		}
	}
	return best
}

var spacedDigits = regexp.MustCompile(`^\d+ \d+$`)

// tableScore says how much rows look like a table: numbers in cells of their
// own, in rows of one width, under a header of that width.
func tableScore(rows []row, delimiter byte, numbers int) int {
	isData := func(r row) bool { return count(r.cells, isValue) >= numbers || numbers > 1 && givesInput(r) }
	// Those who put spaces between thousands do not put commas between cells.
	jammed := func(cell string) bool { return isJammed(cell) || delimiter == ',' && spacedDigits.MatchString(cell) }
	var widths []int
	for _, r := range rows {
		if isData(r) {
			widths = append(widths, len(r.cells))
		}
	}
	width := commonest(widths)
	score, header := 0, 0
	for _, r := range rows {
		switch {
		case numbers > 1 && score == 0 && len(r.cells) > 1 && slices.ContainsFunc(r.cells, headings["levels"].has) && count(r.cells, isText) == len(r.cells) && count(mapped(r.cells, heading), isText) > 1:
			return 4 * len(rows) // the bars between levels must not outvote their header
		case !isData(r):
			if score == 0 && len(r.cells) == width {
				header = 2
			}
		case slices.ContainsFunc(r.cells, jammed):
			score++
		case len(r.cells) == width:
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
	if !strings.ContainsAny(cell, delimiters) || isNumber(cell) {
		return false
	}
	parts := splitAnywhere(cell)
	return count(parts, isValue) == len(parts)
}

// splitRows yields the rows of text. It takes the place of encoding/csv, which
// cannot split at runs of spaces or take SALib's single quotes, and in which a
// stray quote either stops the reading or swallows the rows that follow.
func splitRows(text string, delimiter byte) iter.Seq[row] {
	return func(yield func(row) bool) {
		rest, width := text, 0
		for line := 1; rest != ""; line++ {
			r := row{line: line}
			first, after, _ := strings.Cut(rest, "\n")
			if body, ok := cutCommentMark(first, delimiter); ok {
				r.comment, r.text = true, first
				r.cells, _ = splitRecord(nil, body, delimiter)
			} else if isList(first) {
				r.text = first[1 : len(first)-1]
				r.cells, _ = splitRecord(nil, r.text, delimiter)
			} else {
				r.cells, after = splitRecord(make([]string, 0, width), rest, delimiter)
				r.text = strings.TrimSuffix(rest[:len(rest)-len(after)], "\n")
				line += strings.Count(r.text, "\n")
			}
			rest, width = after, len(r.cells)
			if !yield(r) {
				return
			}
		}
	}
}

// isList reports whether a line is three numbers or strings or more in brackets, as Python prints a row.
var isList = regexp.MustCompile(`^[\[(](([-+\d"'][^][(), ]*|nan|inf|None),? +){2,}[^][(), ]+[\])]$`).MatchString

var countOf = regexp.MustCompile(`^[#%] ?(?i:of)[ _]`)

// cutCommentMark returns what follows the mark of a comment line.
func cutCommentMark(line string, delimiter byte) (body string, ok bool) {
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
		if first == mark && delimiter != ' ' && delimiter != '\t' || isErrorValue(first) || countOf.MatchString(line) {
			return "", false
		}
		return strings.TrimLeft(body, mark+" \t"), true
	}
	return "", false
}

// uncomment returns a comment as the row that it is if its mark begins a name.
func (s *sheet) uncomment(r row) row {
	if s.delimiter == 0 {
		return row{line: r.line, cells: slices.Concat([]string{r.text}, r.cells[1:])}
	}
	cells, _ := splitRecord(nil, r.text, s.delimiter)
	return row{line: r.line, cells: cells, text: r.text}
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
		if cell = trim(cell); len(cells) < maxColumns || len(cells) == maxColumns && cell != "" {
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
		if delimiter == ' ' && unicode.IsSpace(r) && (r < utf8.RuneSelf || !partsThousands(text[:i], text[i+utf8.RuneLen(r):])) {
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
		if count(cells, func(cell string) bool { return isNumber(trim(cell)) }) >= 2 {
			return true
		}
	}
	return false
}

// isSpace is unicode.IsSpace with the invisible marks that pasting leaves.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r)
}

func trim(cell string) string { return strings.TrimFunc(cell, isSpace) }

var twoNumbers = regexp.MustCompile(`\d[,;\t] ?[-+.]?\d`)

// splitPastedLines splits a sheet that holds whole lines of CSV in its first
// column, as a spreadsheet leaves a file whose delimiter it did not expect.
func splitPastedLines(s *sheet, numbers int) (*sheet, error) {
	var text strings.Builder
	line, jammed := 1, false
	for _, r := range s.rows {
		if r.comment {
			continue
		}
		if len(r.filled()) > 1 {
			return s, nil
		}
		text.WriteString(strings.Repeat("\n", r.line-line) + strings.ReplaceAll(r.cells[0], "\n", " "))
		line, jammed = r.line, jammed || twoNumbers.MatchString(r.cells[0]) && !isNumber(r.cells[0])
	}
	if !jammed {
		return s, nil
	}
	return splitText(s.source, text.String(), numbers)
}

// splitAnywhere cuts a line at every delimiter.
func splitAnywhere(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(delimiters, r) })
}
