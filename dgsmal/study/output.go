package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// unreadable says why a simulator's output holds no result.
type unreadable string

func (u unreadable) Error() string { return string(u) }

// parseResult reads a simulator's last line. If the outputs are known it returns
// their values; otherwise it names them too. A JSON member that only echoes an
// input of the point is no output.
func parseResult(line string, outputs []string, point map[string]float64) (names []string, y []float64, err error) {
	if line == "" {
		return nil, nil, unreadable("it printed nothing on its standard output")
	}
	switch {
	case line[0] == '{':
		names, y, err = parseObject(line, outputs, point)
	case line == "}":
		err = errors.New("ends a JSON object of several lines; print it on one")
	default:
		y, err = parseNumbers(line, len(outputs))
		if names = outputs; names == nil {
			names = defaultOutputs(len(y))
		}
	}
	if err != nil {
		return nil, nil, unreadable(fmt.Sprintf("its last line, %s, %v", excerpt(line), err))
	}
	return names, y, nil
}

func defaultOutputs(count int) []string {
	if count == 1 {
		return []string{"y"}
	}
	names := make([]string, count)
	for i := range names {
		names[i] = "y" + strconv.Itoa(i+1)
	}
	return names
}

func excerpt(line string) string {
	if runes := []rune(line); len(runes) > 60 {
		line = string(runes[:60]) + "…"
	}
	return strconv.Quote(line)
}

var (
	// A list as JSON, Python and NumPy print it, and a vector as R does.
	enclosed = regexp.MustCompile(`^(?:\[1\] +(.*)|\[([^\[\]]*)\]|\((.*)\))$`)
	// "3,14" and "1,234.5" could each be one number or two.
	doubtfulComma = regexp.MustCompile(`^[-+]?(\d+,\d+|[1-9]\d{0,2}(,\d{3})+(\.\d*)?|[1-9]\d{0,2}(\.\d{3})+,\d+)([eEdD][-+]?\d+)?$`)
	// Fortran writes D or Q for E, and drops the letter before three digits.
	decimal   = regexp.MustCompile(`^([-+]?(?:\d+\.?\d*|\.\d+))(?:[eEdDqQ]([-+]?\d+))?$|^([-+]?\d*\.\d+)([-+]\d{3})$`)
	notFinite = regexp.MustCompile(`(?i)^[-+]?([qs]?nan(\(\w*\))?|inf(inity)?|na|null|none|1\.#\w+|\*{3,})$`)
	// Strings are matched too, so that words inside them are left alone.
	bareNotFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|(?i)[-+]?\b(?:nan|inf(?:inity)?)\b`)
)

// parseNumbers reads numbers parted by spaces, commas or semicolons. want is how
// many there must be, or 0.
func parseNumbers(line string, want int) (y []float64, err error) {
	line = strings.ReplaceAll(line, "−", "-")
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
			v, ok := parseValue(field)
			if !ok {
				return nil, errors.New("is neither numbers nor a JSON object")
			}
			y = append(y, v)
		}
	}
	switch {
	case len(y) == 0:
		return nil, errors.New("has no numbers")
	case doubtful && len(y) != want:
		return nil, errors.New("has a comma that may be part of a number; print decimal points (try LC_ALL=C) and put spaces between numbers")
	case want > 0 && len(y) != want && anyPresent(y):
		return nil, fmt.Errorf("has %d numbers where the study has %d", len(y), want)
	}
	return y, nil
}

// parseValue reads one number. It is NaN if the text stands for the want of one.
func parseValue(text string) (v float64, ok bool) {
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

// A member is a number in a JSON object.
type member struct {
	name   string
	value  float64
	quoted bool // it was written as a string
}

// parseObject picks the outputs from a JSON object, or finds what they are.
func parseObject(line string, outputs []string, point map[string]float64) (names []string, y []float64, err error) {
	members, err := numericMembers(line)
	if err != nil {
		return nil, nil, err
	}
	if outputs == nil {
		members = slices.DeleteFunc(members, func(m member) bool {
			x, isInput := point[m.name]
			return strings.TrimSpace(m.name) == "" || isInput && math.Abs(m.value-x) <= 0.01*math.Abs(x)
		})
		// Beside real numbers, a string such as "1.2" is a label.
		if slices.ContainsFunc(members, func(m member) bool { return !m.quoted }) {
			members = slices.DeleteFunc(members, func(m member) bool { return m.quoted })
		}
		for _, m := range members {
			names, y = append(names, m.name), append(y, m.value)
		}
		if names == nil {
			return nil, nil, errors.New("has no numbers other than the inputs")
		}
		return names, y, nil
	}
	y = slices.Repeat([]float64{math.NaN()}, len(outputs))
	err = fmt.Errorf("has no number named %s", list(outputs, " or "))
	for _, m := range members {
		if i := slices.Index(outputs, m.name); i >= 0 {
			y[i], err = m.value, nil
		}
	}
	return outputs, y, err
}

// numericMembers reads a JSON object, in which NaN and Infinity may stand bare as
// Python writes them.
func numericMembers(line string) (members []member, err error) {
	line = bareNotFinite.ReplaceAllStringFunc(line, func(match string) string {
		if match[0] == '"' {
			return match
		}
		return "null"
	})
	if !json.Valid([]byte(line)) {
		return nil, errors.New("is not valid JSON")
	}
	seen := map[string]bool{}
	decoder := json.NewDecoder(strings.NewReader(line))
	for _, _ = decoder.Token(); decoder.More(); { // valid JSON cannot fail to decode
		key, _ := decoder.Token()
		var raw json.RawMessage
		_ = decoder.Decode(&raw)
		name := key.(string)
		if seen[name] {
			return nil, fmt.Errorf("gives %q twice", name)
		}
		seen[name] = true
		if v, ok := parseValue(strings.Trim(string(raw), `"`)); ok {
			members = append(members, member{name, v, raw[0] == '"'})
		}
	}
	return members, nil
}
