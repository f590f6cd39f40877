package deck

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
)

// noteShifts warns of the placeholders that would move the later columns of a fixed-width deck.
func (p *Plan) noteShifts(t *template) {
	if !t.hasColumns() {
		return
	}
	var shifting []string
	judged := map[field]bool{}
	line, inComment := 1, false
	for i, f := range t.fields {
		line += strings.Count(f.before, "\n")
		start := strings.LastIndexAny(f.before, "\r\n") + 1
		inComment = inComment && start == 0 || commentStart.MatchString(f.before[start:])
		if f.before = ""; f.format.width > 0 || inComment || judged[f] || t.endsLine(i) {
			continue
		}
		if judged[f] = true; p.lengthVaries(f) {
			shifting = append(shifting, fmt.Sprintf("%s on line %d", f.format.placeholder(p.inputs[f.input]), line))
		}
	}
	if shifting != nil {
		p.notes = append(p.notes, fmt.Sprintf("%s has fields of fixed width, but also some whose length varies and shifts the rest of the line: %s; "+
			"if columns matter there, give a width, as with %%8.3f or, for a level, %%-13s", t.path, words.Few(shifting, ", ")))
	}
}

// after returns the text between field i and the next.
func (f form) after(i int) string {
	if i+1 < len(f.fields) {
		return f.fields[i+1].before
	}
	return f.rest
}

// hasColumns reports whether some field has a width and no delimiter beside it.
// In "r={r:%10.3E}", or between commas, a width is only for looks.
func (f form) hasColumns() bool {
	for i, field := range f.fields {
		before, after := strings.TrimRight(field.before, " "), strings.TrimLeft(f.after(i), " ")
		delimited := strings.ContainsAny(before[max(len(before)-1, 0):], "=:,;\t") || strings.ContainsAny(after[:min(len(after), 1)], ",;\t")
		if field.format.width > 0 && !delimited {
			return true
		}
	}
	return false
}

const commentMark = `([!#$;]|//)`

var (
	commentStart = regexp.MustCompile(`(^|[ \t])` + commentMark)
	lineEnd      = regexp.MustCompile(`^[ \t]*[\r\n]|^[ \t]+` + commentMark)
)

// endsLine reports whether at most a comment follows field i on its line.
func (f form) endsLine(i int) bool {
	return lineEnd.MatchString(f.after(i)) || i+1 == len(f.fields) && strings.TrimSpace(f.rest) == ""
}

// lengthVaries tries a field at each level, or where a number is shortest, longest and least round.
func (p *Plan) lengthVaries(f field) bool {
	in := p.inputs[f.input]
	var lengths []int
	switch {
	case in.Fixed():
	case in.Dist == dgsmal.DistChoice:
		for _, level := range in.LevelNames() {
			lengths = append(lengths, f.format.places(f.format.writeLevel(level)))
		}
	case in.Dist != dgsmal.DistInteger && f.format.verb == "":
		return true
	default:
		lower, upper := Reach(in)
		for _, v := range []float64{lower, upper, min(max(0, lower), upper), in.Quantile(0.5), in.Quantile(1.0 / 7)} {
			if w, err := asWritten(in, p.cFormats(f.input), v); err == nil {
				lengths = append(lengths, len(f.format.writeInput(in, w)))
			}
		}
	}
	return len(slices.Compact(lengths)) > 1
}
