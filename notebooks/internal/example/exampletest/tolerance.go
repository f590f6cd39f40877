package exampletest

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A tolerance says how far two printed numbers may lie apart.
type tolerance struct {
	relative float64 // as a share of the larger
	integers bool    // whether it applies to two whole numbers, which otherwise must be equal
}

var defaultTolerance = tolerance{relative: 0.01}

// roundoff is the size below which two numbers are both taken for zero.
const roundoff = 1e-12

// A word is a name, a number, a run of the dashes that rule a table, or any
// other character but white space. So the layout of a table does not count.
var (
	word   = regexp.MustCompile(`[\pL_][\pL\d_]*|[-+]?(?:\d+\.\d+|\d+)(?:[eE][-+]?\d+)?|[-─]{2,}|\S`)
	number = regexp.MustCompile(`^[-+]?\d+(?:\.(\d+))?(?:[eE]([-+]?\d+))?$`)
	rule   = regexp.MustCompile(`^[-─]{2,}$`)
)

// compare reports the first word in which two texts differ.
func (t tolerance) compare(got, want string) error {
	gotWords, wantWords := words(got), words(want)
	for i := range min(len(gotWords), len(wantWords)) {
		if g, w := gotWords[i], wantWords[i]; g != w && !t.near(g, w) && (!rule.MatchString(g) || !rule.MatchString(w)) {
			return fmt.Errorf("got %q where the notebook has %q", g, w)
		}
	}
	return nil
}

func words(text string) []string {
	return append(word.FindAllString(strings.ReplaceAll(text, "−", "-"), -1), "(the end)")
}

// near allows one unit in the last printed place as well, since a tiny
// difference can fall on either side of the rounding.
func (t tolerance) near(a, b string) bool {
	x, xUnit, xOK := parseNumber(a)
	y, yUnit, yOK := parseNumber(b)
	if !xOK || !yOK {
		return false
	}
	if math.IsInf(xUnit, 1) && math.IsInf(yUnit, 1) {
		return t.integers && math.Abs(x-y) <= t.relative*max(math.Abs(x), math.Abs(y))
	}
	unit := min(xUnit, yUnit) * (1 + 1e-9)
	return math.Abs(x-y) <= max(t.relative*max(math.Abs(x), math.Abs(y)), unit, roundoff)
}

// parseNumber returns a number and the unit of its last place, which is +Inf
// for a whole number.
func parseNumber(text string) (value, unit float64, ok bool) {
	parts := number.FindStringSubmatch(text)
	value, err := strconv.ParseFloat(text, 64)
	if parts == nil || err != nil {
		return 0, 0, false
	}
	if parts[1] == "" && parts[2] == "" {
		return value, math.Inf(1), true
	}
	exponent, _ := strconv.Atoi(parts[2]) // 0 if there is none
	return value, math.Pow10(exponent - len(parts[1])), true
}
