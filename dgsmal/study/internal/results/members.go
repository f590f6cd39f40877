package results

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"example.com/gsa/dgsmal/internal/read/numeral"
)

// lastObject reads the JSON object or Python dict that ends a log, on one line or several.
func lastObject(l *log) ([]member, error) {
	const mostTries = 8 // without indentation, an inner object also begins a line
	var lines []string  // last first
	object := func() string {
		return numeral.AsJSON(strings.TrimFunc(inOrder(lines), isBlank))
	}
	size, tries := 0, 0
	for line := range l.lines {
		lines, size = append(lines, line), size+len(line)
		if strings.HasPrefix(strings.TrimLeftFunc(line, isBlank), "{") && (line[0] == '{' || size == len(line)) {
			if tries++; json.Valid([]byte(object())) {
				break
			}
		}
		if tries > mostTries || size > longestObject {
			break
		}
	}
	return parseObject(object())
}

// parseObject returns the numbers, flags and arrays in a JSON object.
func parseObject(text string) ([]member, error) {
	if !json.Valid([]byte(text)) || text[0] != '{' {
		return nil, errors.New("is not valid JSON")
	}
	var pairs [][2]string
	decoder := json.NewDecoder(strings.NewReader(text))
	for _, _ = decoder.Token(); decoder.More(); { // valid JSON cannot fail to decode
		name, _ := decoder.Token()
		var raw json.RawMessage
		_ = decoder.Decode(&raw)
		pairs = append(pairs, [2]string{name.(string), string(raw)})
	}
	return parseMembers(pairs)
}

// parseMember reads a value. An array has no steps unless all its items are numbers or stand for none.
func parseMember(name, text string) (m member, ok bool) {
	m = member{name: name, value: math.NaN(), quoted: text[0] == '"'}
	var items []json.RawMessage
	if m.array = text[0] == '[' && json.Unmarshal([]byte(text), &items) == nil; m.array {
		m.steps = make([]float64, len(items))
		for i, item := range items {
			if m.steps[i], ok = numeral.Printed(strings.Trim(string(item), `"`)); !ok || item[0] == '"' && !math.IsNaN(m.steps[i]) {
				m.steps = nil
				break
			}
		}
		return m, true
	}
	if m.value, ok = numeral.Printed(numeral.Unwrap(strings.Trim(text, `"`))); !ok {
		m.value, m.truth = numeral.Truth(strings.Trim(text, `"`))
	}
	return m, ok || m.truth
}

// parseMembers reads pairs of a name and a value, and leaves out those whose value is text.
func parseMembers(pairs [][2]string) (members []member, err error) {
	seen := map[string]bool{}
	for _, pair := range pairs {
		if seen[pair[0]] {
			return nil, fmt.Errorf("gives %q twice", pair[0])
		}
		seen[pair[0]] = true
		if m, ok := parseMember(pair[0], pair[1]); ok {
			members = append(members, m)
		}
	}
	return members, nil
}

// pair matches "name = value" or "name: value", and what parts it from the next.
var pair = regexp.MustCompile(`^([\pL_][^=:,;{}"]*?)\s*[=:]\s*([^\s=:,;]+)(\s*[,;]\s*|\s+|$)`)

// parsePairs reads a line that consists of pairs and nothing else. A unit after
// a number is refused, as it would pass for the start of the next name.
func parsePairs(line string) (members []member, err error) {
	var pairs [][2]string
	for parted := true; line != ""; {
		m := pair.FindStringSubmatch(line)
		if m == nil || !parted && strings.ContainsAny(m[1], " \t") {
			return nil, errNoResult
		}
		line, parted = line[len(m[0]):], strings.TrimSpace(m[3]) != ""
		pairs = append(pairs, [2]string{m[1], m[2]})
	}
	if members, err = parseMembers(pairs); members == nil {
		return nil, cmp.Or(err, errNoResult)
	}
	return members, nil
}
