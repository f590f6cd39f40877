// Package numeral reads a number in any usual notation, from a cell of a table or a word of a log.
package numeral

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Number is a cell read as a number. One such as "1,234" has two readings
// until other cells show which mark is the decimal one.
type Number struct {
	Value     float64 // with a doubtful mark taken as the decimal one
	Thousands float64 // with it taken as a thousands separator; 0 unless doubtful
	Mark      byte    // the decimal mark, '.' or ',', that the cell shows or may show
	grouped   bool    // it surely has a thousands separator
	Unit      string  // written beside it, as in "12 mm" or "$5"
}

// Doubtful reports whether the number has two readings.
func (n Number) Doubtful() bool { return n.Thousands != 0 }

var (
	// Fortran writes D or Q for E, and drops the letter before three digits.
	numberParts = regexp.MustCompile(`^(\p{Sc}?) ?([-+]?) ?(\p{Sc}?)([.,]?\d(?:[\d.,']| \d)*)` +
		`(?:(?:[eEdDqQ]| ?[x×·*] ?10\^|\*\^)([-+]?\d+)|([-+]\d{3}))?(-?)( ?[%‰\p{Sc}]| ?°\pL?|[µmck]m|kg|ms|k[NW]|m[AV]|[kMG]?(?:Pa|Hz)| \pL[\pL\d/^²³·*-]{0,9})?$`)
	westernGroups = regexp.MustCompile(`^[1-9]\d{0,2}(_\d{3})+$`)
	indianGroups  = regexp.MustCompile(`^[1-9]\d?(_\d\d)+_\d{3}$`)
	plainSigns    = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "’", "'", "\u00a0", " ", "\u202f", " ", "\u2009", " ")
	// Excel's ways to keep a number as text, and how NumPy prints an array of one.
	wrapped = regexp.MustCompile(`^(?:="(.*)"|'(.*)|\[(.*\..*)\])$`)
)

// Parse reads a cell as a number in any usual notation.
func Parse(cell string) (Number, bool) {
	if n, ok := ParsePlain(cell); ok {
		return n, true
	}
	if len(cell) > 400 || !strings.ContainsFunc(cell, unicode.IsDigit) {
		return Number{}, false
	}
	cell = plainSigns.Replace(strings.Map(narrow, cell))
	if strings.HasSuffix(cell, ")") {
		cell = Unwrap(cell)
	}
	if m := wrapped.FindStringSubmatch(cell); m != nil {
		cell = m[1] + m[2] + m[3]
	}
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' { // an accountant's minus
		cell = "-" + cell[1:len(cell)-1]
	}
	m := numberParts.FindStringSubmatch(cell)
	if m == nil {
		return Number{}, false
	}
	sign, digits, exponent, unit := m[2]+m[7], m[4], m[5]+m[6], m[1]+m[3]+strings.TrimSpace(m[8])
	n, plain, ok := readMarks(digits)
	power, err := strconv.ParseInt(cmp.Or(exponent, "0"), 10, 16)
	if !ok || err != nil || m[6] != "" && !strings.Contains(digits, ".") { // "12-345" is a label
		return Number{}, false
	}
	switch unit {
	case "%":
		power -= 2
	case "‰":
		power -= 3
	default:
		n.Unit = unit
	}
	scaled := func(power int64) (float64, bool) {
		return parseFloat(sign + plain + "e" + strconv.FormatInt(power, 10))
	}
	if exponent == "" && !n.grouped && mayBeThousands(plain) {
		n.Thousands, _ = scaled(power + 3)
	}
	n.Value, ok = scaled(power)
	return n, ok
}

// ParsePlain is the fast path, for numbers as programs print them.
func ParsePlain(cell string) (n Number, ok bool) {
	for i := range len(cell) {
		switch c := cell[i]; {
		case c == '.' || c == ',':
			n.Mark = c
		case (c < '0' || c > '9') && c != '-' && c != '+' && c != 'e' && c != 'E':
			return Number{}, false
		}
	}
	if n.Mark == ',' {
		cell = strings.Replace(cell, ",", ".", 1)
	}
	if n.Value, ok = parseFloat(cell); ok && mayBeThousands(strings.TrimLeft(cell, "+-")) {
		n.Thousands = math.Round(1000 * n.Value)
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

var otherMark = map[string]byte{".": ',', ",": '.'}

// readMarks tells the decimal mark of digits from any thousands separators,
// and returns the digits with at most a decimal point.
func readMarks(digits string) (n Number, plain string, ok bool) {
	whole, fraction := digits, ""
	if last := strings.LastIndexAny(digits, ".,"); last >= 0 && strings.IndexByte(digits, digits[last]) == last {
		n.Mark, whole, fraction = digits[last], digits[:last], "."+digits[last+1:]
	}
	at := strings.IndexAny(whole, ".,' ")
	if at < 0 {
		return n, whole + fraction, true
	}
	separator := whole[at : at+1]
	n.grouped, n.Mark = true, cmp.Or(otherMark[separator], n.Mark)
	shape := strings.ReplaceAll(whole, separator, "_")
	ok = westernGroups.MatchString(shape) || separator == "," && indianGroups.MatchString(shape)
	return n, strings.ReplaceAll(whole, separator, "") + fraction, ok
}

// Value returns the number in a cell, or NaN.
func Value(cell string) float64 {
	if n, ok := Parse(cell); ok {
		return n.Value
	}
	return math.NaN()
}

var printed = regexp.MustCompile(`^[-+−]?\d*\.?\d*([eEdDqQ]?[-+−]?\d+)?$`)

// Printed reads a number only as programs print it, with no unit and no mark but a decimal point.
// That is for a word that stands alone, with no column to show its notation. The value is NaN if
// it overflows, or if the word stands for the want of a number.
func Printed(word string) (value float64, ok bool) {
	if value = Value(word); !printed.MatchString(word) || math.IsNaN(value) {
		return math.NaN(), strings.Trim(word, "-–—?.") != "" && IsMissing(word)
	} else if math.IsInf(value, 0) {
		return math.NaN(), true
	}
	return value, true
}

// Format gives the fewest digits that read back as v, with an exponent only
// where plain digits would be unwieldy.
func Format(v float64) string {
	if size := math.Abs(v); size == 0 || size >= 1e-5 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'e', -1, 64)
}

// Is reports whether a cell is a number.
func Is(cell string) bool { return !math.IsNaN(Value(cell)) }

func IsFraction(cell string) bool { return strings.ContainsAny(cell, ".,") && Is(cell) }

// errorValue matches what programs and spreadsheets write for want of a
// number: NaN and infinity, "#DIV/0!" in any language, and Fortran's stars.
var errorValue = regexp.MustCompile(`(?i)^(?:[-+−]?(?:[qs]?nan[qs]?(?:\(\w*\))?|inf(?:inity)?|∞|1[.,]#[a-z]+\d*(?:e[-+]\d+)?)` +
	`|n/?a|n\.a\.|<na>|null|none|nil|missing|#(?:n/?[adbv]|nv|[¡¿]?[\pL_/0]+[!?])|err:\d+|[-+]?\*{3,}|[-–—?.]|--)$`)

// IsMissing reports whether a cell stands for the want of a number.
func IsMissing(cell string) bool { return len(cell) < 30 && errorValue.MatchString(cell) }

// IsValue reports whether a cell is a number or stands for the want of one.
func IsValue(cell string) bool { return Is(cell) || IsMissing(cell) }

// IsText reports whether a cell is neither empty nor a value.
func IsText(cell string) bool { return cell != "" && !IsValue(cell) }

// IsBroken reports whether text was probably meant as a number, as
// "1.2.3", "<0.01" and "5k" are and "diverged" is not.
func IsBroken(text string) bool {
	rest := strings.TrimLeft(text, "+-−.,<>≤≥~≈=([ ")
	return rest != "" && rest[0] >= '0' && rest[0] <= '9'
}

// A Notation is what a set of cells shows of how its numbers are written.
type Notation struct{ Point, Comma, Grouped bool }

func (s *Notation) Observe(n Number) {
	if !n.Doubtful() {
		s.Point = s.Point || n.Mark == '.'
		s.Comma = s.Comma || n.Mark == ','
		s.Grouped = s.Grouped || n.grouped
	}
}

// TruthWords are words for yes and no, in pairs.
var TruthWords = strings.Fields("yes no true false .true. .false. ja nein wahr falsch oui non vrai faux y n t f")

// Truth reads a word for yes as 1, and one for no as 0.
func Truth(cell string) (value float64, ok bool) {
	if at := slices.Index(TruthWords, strings.ToLower(cell)); at >= 0 {
		return float64(1 - at%2), true
	}
	return math.NaN(), false
}

// narrow returns the ASCII character for its full-width form. A library for that would burden every importer of dgsmal.
func narrow(r rune) rune {
	switch {
	case '！' <= r && r <= '～':
		return r - '！' + '!'
	case r == '\u3000':
		return ' '
	}
	return r
}
