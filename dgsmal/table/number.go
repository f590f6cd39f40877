package table

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A number is a cell read as a number. One such as "1,234" has two readings
// until other cells show which mark is the decimal one.
type number struct {
	value     float64 // with a doubtful mark taken as the decimal one
	thousands float64 // with it taken as a thousands separator; 0 unless doubtful
	mark      byte    // the decimal mark, '.' or ',', that the cell shows or may show
	grouped   bool    // it surely has a thousands separator
	unit      string  // written beside it, as in "12 mm" or "$5"
}

func (n number) doubtful() bool { return n.thousands != 0 }

var (
	// Fortran writes D or Q for E, and drops the letter before three digits.
	numberParts = regexp.MustCompile(`^(\p{Sc}?) ?([-+]?) ?(\p{Sc}?)([.,]?\d(?:[\d.,']| \d)*)` +
		`(?:(?:[eEdDqQ]| ?[x×·*] ?10\^|\*\^)([-+]?\d+)|([-+]\d{3}))?(-?)( ?[%‰\p{Sc}]| ?°\pL?|[µmck]m|kg|ms|k[NW]|m[AV]|[kMG]?(?:Pa|Hz)| \pL[\pL\d/^²³·*-]{0,9})?$`)
	westernGroups = regexp.MustCompile(`^[1-9]\d{0,2}(_\d{3})+$`)
	indianGroups  = regexp.MustCompile(`^[1-9]\d?(_\d\d)+_\d{3}$`)
	plainSigns    = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "’", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ")
	// Excel's ways to keep a number as text, and how NumPy prints a single number.
	wrapped = regexp.MustCompile(`^(?:="(.*)"|'(.*)|np\.(?:float|int)\d+\((.*)\)|\[(.*\..*)\])$`)
)

// parseNumber reads a cell as a number in any usual notation.
func parseNumber(cell string) (number, bool) {
	if n, ok := parsePlain(cell); ok {
		return n, true
	}
	if len(cell) > 400 || !strings.ContainsFunc(cell, unicode.IsDigit) {
		return number{}, false
	}
	cell = plainSigns.Replace(width.Fold.String(cell))
	if m := wrapped.FindStringSubmatch(cell); m != nil {
		cell = m[1] + m[2] + m[3] + m[4]
	}
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' { // an accountant's minus
		cell = "-" + cell[1:len(cell)-1]
	}
	m := numberParts.FindStringSubmatch(cell)
	if m == nil {
		return number{}, false
	}
	sign, digits, exponent, unit := m[2]+m[7], m[4], m[5]+m[6], m[1]+m[3]+strings.TrimSpace(m[8])
	if m[6] != "" && !strings.Contains(digits, ".") { // "12-345" is a label
		return number{}, false
	}
	n, digits, ok := readMarks(digits)
	if !ok {
		return number{}, false
	}
	power, err := strconv.ParseInt(exponent, 10, 16)
	if exponent != "" && err != nil {
		return number{}, false
	}
	switch unit {
	case "%":
		power -= 2
	case "‰":
		power -= 3
	default:
		n.unit = unit
	}
	scaled := func(power int64) (float64, bool) {
		return parseFloat(sign + digits + "e" + strconv.FormatInt(power, 10))
	}
	if exponent == "" && !n.grouped && mayBeThousands(digits) {
		n.thousands, _ = scaled(power + 3)
	}
	n.value, ok = scaled(power)
	return n, ok
}

// parsePlain is the fast path, for numbers as programs print them.
func parsePlain(cell string) (n number, ok bool) {
	for i := range len(cell) {
		switch c := cell[i]; {
		case c == '.' || c == ',':
			n.mark = c
		case (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E':
			return number{}, false
		}
	}
	if n.mark == ',' {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	if n.value, ok = parseFloat(cell); ok && mayBeThousands(strings.TrimLeft(cell, "+-")) {
		n.thousands = math.Round(1000 * n.value)
	}
	return n, ok
}

// parseFloat takes an overflow as an infinity.
func parseFloat(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// mayBeThousands reports whether digits have the shape of "12.345".
func mayBeThousands(digits string) bool {
	point := len(digits) - 4
	return point >= 1 && point <= 3 && digits[point] == '.' && digits[0] != '0' && !strings.ContainsAny(digits, "eE")
}

// readMarks tells the decimal mark of digits from any thousands separators,
// and returns the digits with at most a decimal point.
func readMarks(digits string) (n number, plain string, ok bool) {
	whole, fraction := digits, ""
	if last := strings.LastIndexAny(digits, ".,"); last >= 0 && strings.IndexByte(digits, digits[last]) == last {
		n.mark, whole, fraction = digits[last], digits[:last], "."+digits[last+1:]
	}
	at := strings.IndexAny(whole, ".,' ")
	if at < 0 {
		return n, whole + fraction, true
	}
	separator := whole[at : at+1]
	n.grouped = true
	switch separator {
	case ".":
		n.mark = ','
	case ",":
		n.mark = '.'
	}
	shape := strings.ReplaceAll(whole, separator, "_")
	ok = westernGroups.MatchString(shape) || separator == "," && indianGroups.MatchString(shape)
	return n, strings.ReplaceAll(whole, separator, "") + fraction, ok
}

var (
	wholeStart = regexp.MustCompile(`^[-+−]?[1-9]\d{0,2}(\pZ\d{3})*$`)
	groupStart = regexp.MustCompile(`^\d{3}(\D|$)`)
)

// partsThousands reports whether a space between two texts is within a number.
func partsThousands(before, after string) bool {
	return len(before) < 30 && wholeStart.MatchString(before) && groupStart.MatchString(after)
}

// valueOf returns the number in a cell, or NaN.
func valueOf(cell string) float64 {
	if n, ok := parseNumber(cell); ok {
		return n.value
	}
	return math.NaN()
}

func isNumber(cell string) bool { return !math.IsNaN(valueOf(cell)) }

func isFraction(cell string) bool { return strings.ContainsAny(cell, ".,") && isNumber(cell) }

// errorValue matches what programs and spreadsheets write for want of a
// number: NaN and infinity, "#DIV/0!" in any language, and Fortran's stars.
var errorValue = regexp.MustCompile(`(?i)^(?:[-+−]?(?:[qs]?nan[qs]?(?:\(\w*\))?|inf(?:inity)?|∞|1[.,]#[a-z]+\d*(?:e[-+]\d+)?)` +
	`|n/?a|n\.a\.|<na>|null|none|nil|missing|#(?:n/?[adbv]|nv|[¡¿]?[\pL_/0]+[!?])|err:\d+|\*{3,}|[-–—?.]|--)$`)

func isErrorValue(cell string) bool { return len(cell) < 30 && errorValue.MatchString(cell) }

// isValue reports whether a cell is a number or stands for the want of one.
func isValue(cell string) bool { return isNumber(cell) || isErrorValue(cell) }

// isText reports whether a cell is neither empty nor a value.
func isText(cell string) bool { return cell != "" && !isValue(cell) }

// isBrokenNumber reports whether text was probably meant as a number, as
// "1.2.3", "<0.01" and "5k" are and "diverged" is not.
func isBrokenNumber(text string) bool {
	rest := strings.TrimLeft(text, "+-−.,<>≤≥~≈=([ ")
	return rest != "" && rest[0] >= '0' && rest[0] <= '9'
}

// A notation is what a set of cells shows of how its numbers are written.
type notation struct{ point, comma, grouped bool }

func (s *notation) observe(n number) {
	if !n.doubtful() {
		s.point = s.point || n.mark == '.'
		s.comma = s.comma || n.mark == ','
		s.grouped = s.grouped || n.grouped
	}
}

// resolve reads a number by the notation of its column or, failing that, of its
// sheet. guessed is true if the reading is only likely.
func (s *sheet) resolve(line int, cell string, column notation) (value float64, guessed bool, err error) {
	n, _ := parseNumber(cell)
	shown := column
	if !shown.point && !shown.comma {
		shown = s.notation
	}
	switch {
	case !n.doubtful():
		return n.value, false, nil
	case n.mark == '.' && (!column.comma && s.notation.point || !shown.comma):
		// Semicolons part cells where commas mark decimals.
		return n.value, s.delimiter == ';' && !shown.point && !shown.comma, nil
	case n.mark == ',' && !shown.point && (shown.comma || s.delimiter == ';'):
		return n.value, false, nil
	case shown.point == shown.comma:
		return 0, false, s.errorAt(line, "%s may be %g or %g; write it with a decimal point and no thousands separator", quote(cell), n.value, n.thousands)
	}
	return n.thousands, !s.notation.grouped, nil
}

// warnOfGuess tells of the lines on which resolve has guessed.
func (s *sheet) warnOfGuess(lines []int, cell string, value float64) {
	s.warnAt(lines, "%s is read as %g, though its mark could stand for decimals or for thousands", quote(cell), value)
}
