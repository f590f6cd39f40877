package deck

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
)

// A form is an argument or a template, cut at its placeholders.
type form struct {
	fields []field
	rest   string // after the last of them
}

type field struct {
	before string
	input  int
	format fieldFormat
}

// fill writes the values of the point x, which has been through [plan.round].
func (f form) fill(inputs dgsmal.Inputs, x []float64) string {
	var text strings.Builder
	for _, field := range f.fields {
		text.WriteString(field.before)
		text.WriteString(field.format.writeInput(inputs[field.input], x[field.input]))
	}
	return text.String() + f.rest
}

// A lexicon knows the bytes that an editor may save for each input's name.
type lexicon struct {
	inputs  map[string]int
	lengths []int // of those spellings, longest first
}

func newLexicon(names []string) lexicon {
	l := lexicon{inputs: map[string]int{}}
	for i, name := range names {
		composed := norm.NFC.String(name)
		l.inputs[composed], l.inputs[norm.NFD.String(name)] = i, i
		if legacy, err := charmap.Windows1252.NewEncoder().String(composed); err == nil {
			l.inputs[legacy] = i
		}
	}
	for i, name := range names { // an exact name goes before another's variant
		l.inputs[name] = i
	}
	for spelling := range l.inputs {
		l.lengths = append(l.lengths, len(spelling))
	}
	slices.Sort(l.lengths)
	l.lengths = slices.Compact(l.lengths)
	slices.Reverse(l.lengths)
	return l
}

// No other language writes this, so the name must be a slip.
var strayPlaceholder = regexp.MustCompile(`^\{[^{}:\s"']+:%([-+ #0]*(\d+\.?|\.)\d*[eEfFgG]|-?\d+s)\}`)

// parse finds each {name} and {name:%format}. All other braces are the text's own.
func (l lexicon) parse(text string) (f form, err error) {
	start := 0
	for at := 0; ; {
		next := strings.IndexByte(text[at:], '{')
		if next < 0 {
			f.rest = text[start:]
			return f, nil
		}
		at += next
		field, length, err := l.placeholder(text[at:])
		if err != nil {
			return form{}, err
		}
		if length > 0 {
			field.before, start = text[start:at], at+length
			f.fields = append(f.fields, field)
		}
		at += max(length, 1)
	}
}

// placeholder reads the one with which the text begins. Its length is 0 if there is none.
func (l lexicon) placeholder(text string) (f field, length int, err error) {
	const longestFormat = 24
	for _, n := range l.lengths {
		if n+1 >= len(text) || text[n+1] != '}' && text[n+1] != ':' {
			continue
		}
		input, known := l.inputs[text[1:n+1]]
		switch rest := text[n+1:]; {
		case !known:
		case rest[0] == '}':
			return field{input: input}, n + 2, nil
		case strings.HasPrefix(strings.TrimLeft(rest[1:min(len(rest), 4)], " "), "%"):
			spec, _, closed := strings.Cut(rest[1:min(len(rest), longestFormat)], "}")
			format, ok := parseFormat(strings.TrimLeft(spec, " "))
			if !ok || !closed {
				return f, 0, badFormat(text[:n+2] + spec + "}")
			}
			return field{input: input, format: format}, n + 3 + len(spec), nil
		}
	}
	if head := text[:min(len(text), 80)]; strings.Contains(head, ":%") {
		if stray := strayPlaceholder.FindString(head); stray != "" {
			return f, 0, fmt.Errorf("the placeholder %s names no input", words.Excerpt(stray))
		}
	}
	return f, 0, nil
}

const numberFormats = "%10.3E, %8.2f, %.6g or %5d"

func badFormat(placeholder string) error {
	if cutLevel.MatchString(placeholder) {
		return fmt.Errorf("the placeholder %s could cut two levels to the same text; %%s takes a width but no precision, as in %%-13s", words.Excerpt(placeholder))
	}
	return fmt.Errorf("the placeholder %s needs a C format for one number, such as %s, or for a choice's level, such as %%-13s", words.Excerpt(placeholder), numberFormats)
}

// likeFormat is a format as Python or Fortran would write it.
const likeFormat = `:[-+<> #0]*(\d*\.?\d+[a-zA-Z]?|[a-zA-Z]{1,2}\d+(\.\d+)?)\}`

// misformatted returns a placeholder for the named input that lacks its %, or "".
func misformatted(text, name string) string {
	if !strings.Contains(text, "{"+name+":") {
		return ""
	}
	return regexp.MustCompile(`\{` + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + likeFormat).FindString(text)
}
