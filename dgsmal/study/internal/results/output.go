package results

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// unreadable says why a simulator's output holds no result. It begins with "it"
// or "its", which tells such failures from the others in a journal.
type unreadable string

func (u unreadable) Error() string { return string(u) }

// IsUnreadable reports whether a run's failure is that no result was found in what it left.
func IsUnreadable(failure string) bool {
	return strings.HasPrefix(failure, "it ") || strings.HasPrefix(failure, "its ")
}

// A member is a number or an array in a result.
type member struct {
	name    string
	value   float64
	quoted  bool // it was written as a string
	truth   bool // it was written as true or false
	array   bool
	steps   []float64 // of an array of numbers
	leading bool      // a column that was not asked for, and may be an axis
}

func (m member) hasValue() bool { return runvalues.Present(m.value) || runvalues.AnyPresent(m.steps) }

// newMember returns an output or a series with the given values.
func newMember(s layout.Slot, values []float64) member {
	if s.Series {
		return member{name: s.Name, value: math.NaN(), array: true, steps: values}
	}
	return member{name: s.Name, value: values[0]}
}

// discover returns the members that look like outputs. One that only echoes an
// input of the point is none, and neither is a flag or one without a value.
func discover(members []member, point map[string]float64) []string {
	members = slices.DeleteFunc(slices.Clone(members), func(m member) bool {
		x, isInput := point[m.name]
		return !m.hasValue() || m.truth || strings.TrimSpace(m.name) == "" || isInput && math.Abs(m.value-x) <= 0.01*math.Abs(x)
	})
	if slices.ContainsFunc(members, func(m member) bool { return !m.quoted && !m.array }) { // beside real numbers, "1.2" is a label
		members = slices.DeleteFunc(members, func(m member) bool { return m.quoted })
	}
	return lists.Map(members, func(m member) string { return m.name })
}

// parseLast reads the end of a log. Numbers that it does not name are the given
// outputs and series, or else y, or y1, y2 and so on.
func parseLast(l *log, line string, want layout.Layout) (members []member, named bool, err error) {
	switch plain := numeral.Unwrap(line); {
	case strings.HasSuffix(line, "}"):
		members, err = lastObject(l)
		named = true
	case strings.ContainsAny(plain, "=:"):
		members, err = parsePairs(plain)
		named = true
	default:
		members, err = parseNumbers(plain, want)
	}
	lone := want.Series == nil && len(members) == 1 // one number for one output needs no header
	if !want.Empty() && (err != nil || !named && !lone) {
		if columns, fault := readTable(l, want); columns != nil || fault != nil {
			return columns, false, fault
		}
	}
	if err != nil {
		err = unreadable(fmt.Sprintf("its last line, %s, %v", words.Excerpt(line), err))
	}
	return members, named, err
}

// enclosed matches a list as JSON, Python and NumPy print it, and a vector as R does.
var enclosed = regexp.MustCompile(`^(?:\[1\] +(.*)|\[([^\[\]]*)\]|\((.*)\))$`)

var errNoResult = errors.New("is neither numbers nor a JSON object, nor pairs such as name = 1.5")

// parseNumbers reads numbers parted by spaces, commas or semicolons as the outputs, and then the steps of each series.
func parseNumbers(line string, want layout.Layout) (members []member, err error) {
	if m := enclosed.FindStringSubmatch(line); m != nil {
		line = strings.ReplaceAll(m[1]+m[2]+m[3], ",", ", ")
	}
	var y []float64
	doubtful := false
	for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ';' || unicode.IsSpace(r) }) {
		word = strings.TrimSuffix(word, ",")
		doubtful = doubtful || mayBeOneNumber(word)
		for field := range strings.SplitSeq(word, ",") {
			if v, ok := numeral.Printed(field); ok {
				y = append(y, v)
			} else if word != "" {
				return nil, errNoResult
			}
		}
	}
	held, err := want.Holding(len(y))
	switch {
	case len(y) == 0:
		return nil, errors.New("has no numbers")
	case doubtful && (len(y) != len(want.Outputs) || want.Series != nil):
		return nil, errors.New("has a comma that may be part of a number; print decimal points (try LC_ALL=C) and put spaces between numbers")
	case err == nil:
		return lists.Map(held.Slots(), func(s layout.Slot) member { return newMember(s, s.Of(y)) }), nil
	case !runvalues.AnyPresent(y): // one NaN may stand for all
		return nil, nil
	}
	return nil, err
}

// mayBeOneNumber reports whether a word such as "3,14" or "1,234.5" could be one number as well as two.
func mayBeOneNumber(word string) bool {
	return strings.Contains(strings.Trim(word, ","), ",") && numeral.Is(word)
}
