package results

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"example.com/gsa/dgsmal/internal/runvalues"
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
	name   string
	value  float64
	quoted bool // it was written as a string
	array  bool
	steps  []float64 // of an array of numbers
}

func (m member) hasValue() bool { return runvalues.Present(m.value) || runvalues.AnyPresent(m.steps) }

// plainNumbers removes the typography and the wrappers that programs put on numbers.
func plainNumbers(text string) string {
	return numpyScalar.ReplaceAllString(strings.ReplaceAll(text, "−", "-"), "$1$2")
}

// parseLine reads a simulator's last line. Numbers that it does not name are
// called as the given outputs are, or else y, or y1, y2 and so on.
func parseLine(line string, outputs []string) (members []member, named bool, err error) {
	if strings.HasPrefix(line, "{") {
		members, err = parseObject(line)
		return members, true, err
	}
	if line = plainNumbers(line); strings.ContainsAny(line, "=:") {
		members, err = parsePairs(line)
		return members, true, err
	}
	y, err := parseNumbers(line, len(outputs))
	if outputs == nil {
		outputs = runvalues.DefaultNames(len(y))
	}
	for i := range min(len(y), len(outputs)) {
		members = append(members, member{name: outputs[i], value: y[i]})
	}
	return members, false, err
}

// parseSteps reads numbers without names as the outputs, and then the steps of each series.
func parseSteps(line string, l layout.Layout) (members []member, err error) {
	y, err := parseNumbers(plainNumbers(line), 0)
	if err == nil {
		l, err = l.Holding(len(y))
	}
	if err != nil {
		return nil, err
	}
	for _, s := range l.Slots() {
		if s.Series {
			members = append(members, member{name: s.Name, value: math.NaN(), array: true, steps: s.Of(y)})
		} else {
			members = append(members, member{name: s.Name, value: y[s.From]})
		}
	}
	return members, nil
}

// discover returns the members that look like outputs. One that only echoes an
// input of the point is none, and neither is one without a value.
func discover(members []member, point map[string]float64) (names []string) {
	members = slices.DeleteFunc(slices.Clone(members), func(m member) bool {
		x, isInput := point[m.name]
		return !m.hasValue() || strings.TrimSpace(m.name) == "" || isInput && math.Abs(m.value-x) <= 0.01*math.Abs(x)
	})
	// Beside real numbers, a string such as "1.2" is a label.
	labels := slices.ContainsFunc(members, func(m member) bool { return !m.quoted && !m.array })
	for _, m := range members {
		if !labels || !m.quoted {
			names = append(names, m.name)
		}
	}
	return names
}

var (
	// A list as JSON, Python and NumPy print it, and a vector as R does.
	enclosed = regexp.MustCompile(`^(?:\[1\] +(.*)|\[([^\[\]]*)\]|\((.*)\))$`)
	// "3,14" and "1,234.5" could each be one number or two.
	doubtfulComma = regexp.MustCompile(`^[-+]?(\d+,\d+|[1-9]\d{0,2}(,\d{3})+(\.\d*)?|[1-9]\d{0,2}(\.\d{3})+,\d+)([eEdD][-+]?\d+)?$`)
	// Fortran writes D or Q for E, and drops the letter before three digits.
	decimal   = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+))(?:[eEdDqQ]([-+]?\d+))?$|^([-+]?\d*\.\d+)([-+]\d{3})$`)
	notFinite = regexp.MustCompile(`(?i)^[-+]?([qs]?nan(\(\w*\))?|inf(inity)?|na|null|none|1\.#\w+|\*{3,})$`)
	// NumPy and PyTorch wrap a number that is printed inside a list or a dict.
	numpyScalar = regexp.MustCompile(`("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|\b(?:(?:np|numpy)\.\w+|array|tensor)\(([-+.\w]+)(?:, *\w+=[^(),]*)*\)`)
)

var errNoResult = errors.New("is neither numbers nor a JSON object, nor pairs such as name = 1.5")

// parseNumbers reads numbers parted by spaces, commas or semicolons. want is how
// many there must be, or 0.
func parseNumbers(line string, want int) (y []float64, err error) {
	if m := enclosed.FindStringSubmatch(line); m != nil {
		line = strings.ReplaceAll(m[1]+m[2]+m[3], ",", ", ")
	}
	doubtful := false
	for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == ';' || unicode.IsSpace(r) }) {
		word = strings.TrimSuffix(word, ",")
		doubtful = doubtful || doubtfulComma.MatchString(word)
		if word == "" {
			continue
		}
		for field := range strings.SplitSeq(word, ",") {
			v, ok := ParseValue(field)
			if !ok {
				return nil, errNoResult
			}
			y = append(y, v)
		}
	}
	switch {
	case len(y) == 0:
		return nil, errors.New("has no numbers")
	case doubtful && len(y) != want:
		return nil, errors.New("has a comma that may be part of a number; print decimal points (try LC_ALL=C) and put spaces between numbers")
	case want > 0 && len(y) != want && runvalues.AnyPresent(y):
		return nil, fmt.Errorf("has %d numbers where the study has %d", len(y), want)
	}
	return y, nil
}

// ParseValue reads one number. It is NaN if the text stands for the want of one.
func ParseValue(text string) (v float64, ok bool) {
	m := decimal.FindStringSubmatch(text)
	if m == nil {
		return math.NaN(), notFinite.MatchString(text)
	}
	text = m[1] + m[3]
	if exponent := m[2] + m[4]; exponent != "" {
		text += "e" + exponent
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil { // it overflows
		return math.NaN(), true
	}
	return v, true
}

// FormatValue gives the fewest digits that read back as v, with an exponent only
// where plain digits would be unwieldy.
func FormatValue(v float64) string {
	if size := math.Abs(v); size == 0 || size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}
