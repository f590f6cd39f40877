package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/runvalues"
)

// token matches the strings of JSON and Python, and the bare words, numbers and
// tuples' brackets between them.
var token = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[-+.\w]+|\(|,?\)`)

// asJSON rewrites a dict as Python prints it, and the NaN and Infinity that it puts into JSON.
func asJSON(text string) string {
	return token.ReplaceAllStringFunc(text, func(t string) string {
		switch v, isValue := ParseValue(t); {
		case t[0] == '\'':
			inner := strings.NewReplacer(`\\`, `\\`, `\'`, `'`, `"`, `\"`).Replace(t[1 : len(t)-1])
			if unquoted, err := strconv.Unquote(`"` + inner + `"`); err == nil {
				inner = unquoted
			}
			quoted, _ := json.Marshal(inner)
			return string(quoted)
		case t == "True" || t == "False":
			return strings.ToLower(t)
		case t == "(":
			return "["
		case t == ")" || t == ",)":
			return "]"
		case isValue && !runvalues.Present(v):
			return "null"
		case isValue:
			return FormatValue(v)
		}
		return t
	})
}

// parseObject returns the numbers and arrays in a JSON object or a Python dict.
func parseObject(line string) (members []member, err error) {
	if !json.Valid([]byte(line)) {
		if line = asJSON(plainNumbers(line)); !json.Valid([]byte(line)) {
			return nil, errors.New("is not valid JSON")
		}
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
		if raw[0] == '[' {
			members = append(members, parseArray(name, raw))
		} else if v, ok := ParseValue(strings.Trim(plainNumbers(string(raw)), `"`)); ok {
			members = append(members, member{name: name, value: v, quoted: raw[0] == '"'})
		}
	}
	return members, nil
}

// parseArray reads valid JSON. The member has no steps unless all items are numbers or stand for none.
func parseArray(name string, raw []byte) member {
	m := member{name: name, value: math.NaN(), array: true}
	var items []json.RawMessage
	_ = json.Unmarshal(raw, &items)
	steps := make([]float64, len(items))
	for i, item := range items {
		v, err := strconv.ParseFloat(string(item), 64)
		if errors.Is(err, strconv.ErrSyntax) && !notFinite.Match(bytes.Trim(item, `"`)) {
			return m
		}
		if steps[i] = v; err != nil {
			steps[i] = math.NaN()
		}
	}
	m.steps = steps
	return m
}

// pair matches "name = value" or "name: value", and what parts it from the next.
var pair = regexp.MustCompile(`^([\pL_][^=:,;{}"]*?)\s*[=:]\s*([^\s=:,;]+)(\s*[,;]\s*|\s+|$)`)

// parsePairs reads a line that consists of pairs and nothing else. A unit after
// a number is refused, as it would pass for the start of the next name.
func parsePairs(line string) (members []member, err error) {
	seen := map[string]bool{}
	for parted := true; line != ""; {
		m := pair.FindStringSubmatch(line)
		if m == nil || !parted && strings.ContainsAny(m[1], " \t") {
			return nil, errNoResult
		}
		line, parted = line[len(m[0]):], strings.TrimSpace(m[3]) != ""
		if seen[m[1]] {
			return nil, fmt.Errorf("gives %q twice", m[1])
		}
		seen[m[1]] = true
		if v, ok := ParseValue(m[2]); ok {
			members = append(members, member{name: m[1], value: v})
		}
	}
	if members == nil {
		return nil, errNoResult
	}
	return members, nil
}
