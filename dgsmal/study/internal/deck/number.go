package deck

import (
	"example.com/gsa/dgsmal/internal/read/numeral"

	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/words"
)

// A fieldFormat writes a value as C's printf does. The zero value writes it in full.
type fieldFormat struct {
	spec     string // as the user wrote it
	verb     string // the same for fmt; empty unless it is for a number
	width    int
	wideText bool // it stands in UTF-16 or UTF-32
}

func (f fieldFormat) placeholder(in dgsmal.Input) string {
	if f.spec == "" {
		return "{" + in.Name + "}"
	}
	return "{" + in.Name + ":" + f.spec + "}"
}

var cFormat = regexp.MustCompile(`^%([-+ #0]*)([1-9]\d{0,2})?(\.\d{0,2})?[lL]{0,2}([eEfFgGdi])$`)

func parseFormat(spec string) (fieldFormat, bool) {
	m := cFormat.FindStringSubmatch(spec)
	if m == nil {
		return parseLevelFormat(spec)
	}
	flags, precision, letter := m[1], m[3], strings.Replace(m[4], "i", "d", 1)
	switch {
	case letter == "d" && precision != "" && strings.Trim(precision, ".0") == "":
		return fieldFormat{}, false // it would write 0 as nothing
	case letter != "d" && precision == "":
		precision = ".6"
	case strings.EqualFold(letter, "g") && strings.Trim(precision, ".0") == "":
		precision = ".1"
	}
	width, _ := strconv.Atoi(m[2])
	return fieldFormat{spec: spec, verb: "%" + flags + m[2] + precision + letter, width: width}, true
}

func (f fieldFormat) write(v float64) string {
	switch {
	case f.verb == "":
		return numeral.Format(v)
	case strings.HasSuffix(f.verb, "d"):
		whole, _ := big.NewFloat(math.Round(v)).Int(nil)
		return fmt.Sprintf(f.verb, whole)
	}
	return fmt.Sprintf(f.verb, v)
}

// writeInput writes a choice as its level, and a whole number without an exponent.
func (f fieldFormat) writeInput(in dgsmal.Input, v float64) string {
	switch {
	case in.Dist == dgsmal.DistChoice:
		return f.writeLevel(in.Format(v))
	case in.Dist == dgsmal.DistInteger && f.verb == "":
		return in.Format(v)
	}
	return f.write(v)
}

// reread returns the value that a simulator gets for v.
func (f fieldFormat) reread(v float64) float64 {
	read, err := strconv.ParseFloat(strings.TrimSpace(f.write(v)), 64)
	switch {
	case err != nil: // rounded up beyond the largest number
		return v
	case read == 0:
		return 0 // and not −0, whose sign takes a place
	}
	return read
}

// Reach returns the range in which an input's points are chosen.
func Reach(in dgsmal.Input) (lower, upper float64) {
	const tail, deviations = 0.001, 4.09
	lower, upper = in.Lower, in.Upper
	byTails := in.Min.Set || in.Max.Set
	switch in.Dist {
	case dgsmal.DistNormal, dgsmal.DistLogNormal, dgsmal.DistWeibull, dgsmal.DistGamma, dgsmal.DistGumbel, dgsmal.DistExponential:
		byTails = true
	case dgsmal.DistTruncatedNormal: // whose bounds may stand in for infinity
		centre := min(max(in.Mean, lower), upper)
		lower, upper = max(lower, centre-deviations*in.SD), min(upper, centre+deviations*in.SD)
	}
	if byTails {
		lower, upper = in.Quantile(tail), in.Quantile(1-tail)
	}
	if in.Min.Set {
		lower = in.Min.At
	}
	if in.Max.Set {
		upper = in.Max.At
	}
	return lower, upper
}

// asWritten returns a value near v that each of the formats writes exactly. Where
// rounding would leave the input's range, it goes the other way.
func asWritten(in dgsmal.Input, formats []fieldFormat, v float64) (float64, error) {
	lower, upper := Reach(in)
	lower, upper, median := min(lower, v), max(upper, v), in.Quantile(0.5)
	for pull := 0.0; pull <= 1; pull = max(2*pull, 0x1p-50) {
		w := v + pull*(median-v)
		for _, f := range slices.Concat(formats, formats) {
			w = f.reread(w)
		}
		if !in.Fixed() && (w < lower || w > upper) || slices.ContainsFunc(formats, func(f fieldFormat) bool { return f.reread(w) != w }) {
			continue
		}
		for _, f := range formats {
			if text := f.write(w); f.width > 0 && len(text) > f.width {
				return 0, fmt.Errorf("the value %s is too wide for the %d places of %s; widen the field, or give no width", words.Excerpt(text), f.width, f.placeholder(in))
			}
		}
		return w, nil
	}
	return 0, tooCoarse(in, formats)
}

// checkFormats tries the formats at each level, or at the ends and the middle of the input's range.
func checkFormats(in dgsmal.Input, formats []fieldFormat) error {
	if in.Dist == dgsmal.DistChoice {
		for _, f := range formats {
			if err := f.checkLevels(in); err != nil {
				return err
			}
		}
		return nil
	}
	if i := slices.IndexFunc(formats, fieldFormat.isForLevels); i >= 0 {
		return fmt.Errorf("%s has a format for a choice's level, but %q is a number and needs one such as %s", formats[i].placeholder(in), in.Name, numberFormats)
	}
	lower, upper := Reach(in)
	var written []float64
	for _, v := range []float64{lower, in.Quantile(0.5), upper} {
		w, err := asWritten(in, formats, v)
		if err != nil {
			return err
		}
		written = append(written, w)
	}
	const harmless = 1e-3 // more than rounding to four digits does
	if in.Fixed() && math.Abs(written[0]-lower) > harmless*math.Abs(lower) {
		return fmt.Errorf("%w, which would be run as %v", tooCoarse(in, formats), written[0])
	}
	if !in.Fixed() && len(slices.Compact(written)) == 1 {
		return tooCoarse(in, formats)
	}
	return nil
}

// formatNotes describes what is doubtful about formats that have passed checkFormats.
func formatNotes(in dgsmal.Input, formats []fieldFormat) (notes words.List) {
	if in.Fixed() && in.Dist != dgsmal.DistChoice {
		if w, _ := asWritten(in, formats, in.Quantile(0.5)); w != in.Quantile(0.5) {
			notes.Add("%q is fixed at %v, but its format rounds that to %v", in.Name, in.Quantile(0.5), w)
		}
	}
	for _, f := range formats {
		if text := f.pointless(in); text != "" {
			pointed := fieldFormat{spec: "%#" + f.spec[1:]}
			notes.Add("%s can write %s with no decimal point, which a Fortran field such as F%d.3 reads as a thousandth of that; %s always writes one",
				f.placeholder(in), text, f.width, pointed.placeholder(in))
		}
	}
	return notes
}

// pointless returns a value other than 0 that a field of fixed width for real numbers may get without a decimal point, or "".
func (f fieldFormat) pointless(in dgsmal.Input) string {
	if f.width == 0 || f.verb == "" || strings.HasSuffix(f.verb, "d") {
		return ""
	}
	var values []float64
	for _, level := range in.LevelNames() {
		v, _ := numeral.Printed(level)
		values = append(values, v)
	}
	if in.Dist != dgsmal.DistChoice {
		lower, upper := Reach(in)
		values = []float64{in.Quantile(0.5), lower, upper, math.Ceil(lower), math.Floor(upper), 1e-5, -1e-5}
		for _, v := range values[:3] { // in an exponent's form, a single digit has no point
			values = append(values, fieldFormat{verb: "%.0e"}.reread(v))
		}
		values = slices.DeleteFunc(values, func(v float64) bool { return v < lower || v > upper })
	}
	for _, v := range values {
		if text := strings.TrimSpace(f.write(v)); f.reread(v) != 0 && !strings.Contains(text, ".") {
			return text
		}
	}
	return ""
}

func tooCoarse(in dgsmal.Input, formats []fieldFormat) error {
	specs := make([]string, len(formats))
	for i, f := range formats {
		specs[i] = f.placeholder(in)
	}
	return fmt.Errorf("%s keeps too few digits for %v", words.Few(specs, " with "), in)
}
