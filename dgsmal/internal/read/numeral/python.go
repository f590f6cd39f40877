package numeral

import (
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// NumPy and PyTorch wrap a number that is printed inside a list or a dict.
var scalar = regexp.MustCompile(`("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')|\b(?:(?:np|numpy)\.\w+|array|tensor)\(([-+.\w]+)(?:, *\w+=[^(),]*)*\)`)

// Unwrap takes the wrappers of NumPy and PyTorch off the numbers in a text, and makes minus signs plain.
func Unwrap(text string) string {
	return scalar.ReplaceAllString(strings.ReplaceAll(text, "−", "-"), "$1$2")
}

// token matches the strings of JSON and Python, and the bare words, numbers, brackets and comments between them.
var token = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[-+.\w]+|\(|,(?:\s|#.*\n)*[\]})]|\)|\s#.*`)

// AsJSON rewrites a dict as Python prints it, and the NaN and Infinity that it puts into JSON.
func AsJSON(text string) string {
	if json.Valid([]byte(text)) {
		return text
	}
	return token.ReplaceAllStringFunc(Unwrap(text), func(t string) string {
		switch v, isValue := Printed(t); {
		case t[0] == '\'':
			inner := strings.NewReplacer(`\\`, `\\`, `\'`, `'`, `"`, `\"`).Replace(t[1 : len(t)-1])
			if unquoted, err := strconv.Unquote(`"` + inner + `"`); err == nil {
				inner = unquoted
			}
			quoted, _ := json.Marshal(inner)
			return string(quoted)
		case t[0] <= ' ':
			return ""
		case t == "True" || t == "False":
			return strings.ToLower(t)
		case strings.ContainsAny(t[:1], "(,)"):
			return strings.NewReplacer("(", "[", ")", "]").Replace(t[len(t)-1:])
		case isValue && math.IsNaN(v):
			return "null"
		case isValue:
			return Format(v)
		}
		return t
	})
}
