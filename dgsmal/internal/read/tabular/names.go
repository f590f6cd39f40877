package tabular

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
)

// Fold returns a name without regard to case, Unicode form or spacing.
func Fold(name string) string {
	return strings.Join(strings.FieldsFunc(cases.Fold().String(norm.NFKC.String(name)), isSpace), " ")
}

// Squeeze is [Fold] without the marks that programs put in place of a space.
func Squeeze(name string) string { return spaceMarks.Replace(Fold(name)) }

var spaceMarks = strings.NewReplacer(" ", "", "_", "", ".", "", "-", "", ":", "")

var unitSuffix = regexp.MustCompile(`\s*(\[[^\[\]]*\]|\([^()]*\)|\s/\s.*|,\s\S+)$`)

// WithoutUnit returns "length" for "length [mm]", "length (mm)" or "length / mm".
func WithoutUnit(name string) string {
	if bare := unitSuffix.ReplaceAllString(name, ""); bare != "" {
		return bare
	}
	return name
}

// coded matches a name with a code before it, such as "P1 - thickness" or "2:load".
var coded = regexp.MustCompile(`^([A-Za-z]*\d+)(?: - |: ?| ?= ?)(\pL.*)$`)

// withoutLead returns a heading without the code, number or comment mark before it.
func withoutLead(name string) string {
	return lead.ReplaceAllString(coded.ReplaceAllString(name, "$2"), "")
}

var lead = regexp.MustCompile(`^([#%!;*$@']+|//+|--+|\[\d+\]|\(\d+\)) ?`)

// comparisons hold a header and a wanted name to be the same if their keys are.
// They run from strict to loose, so that "t" and "T" each find their own
// column. A unit is passed over on one side only: "L [m]" is not "L [mm]".
var comparisons = []struct{ header, wanted func(string) string }{
	{norm.NFC.String, norm.NFC.String},
	{func(s string) string { return norm.NFC.String(WithoutUnit(s)) }, norm.NFC.String},
	{Fold, Fold},
	{Squeeze, Squeeze},
	{func(s string) string { return Squeeze(WithoutUnit(s)) }, Squeeze},
	{Squeeze, func(s string) string { return Squeeze(WithoutUnit(s)) }},
	{func(s string) string { return Squeeze(coded.ReplaceAllString(s, "$1")) }, Squeeze},
	{func(s string) string { return Squeeze(withoutLead(s)) }, Squeeze},
	{func(s string) string { return Squeeze(WithoutUnit(withoutLead(s))) }, Squeeze},
}

// MatchNames returns, for each wanted name, the headers that match it best.
// No header is given to two names, nor to one of two that match it equally.
func MatchNames(headers, wanted []string) [][]int {
	matches := make([][]int, len(wanted))
	taken := make([]bool, len(headers))
	for _, same := range comparisons {
		if !slices.Contains(taken, false) {
			break
		}
		seekers := map[string][]int{}
		for w, name := range wanted {
			if matches[w] == nil {
				key := same.wanted(name)
				seekers[key] = append(seekers[key], w)
			}
		}
		delete(seekers, "")
		for h, header := range headers {
			if taken[h] || len(seekers) == 0 {
				continue
			}
			if found := seekers[same.header(header)]; len(found) == 1 {
				matches[found[0]] = append(matches[found[0]], h)
				taken[h] = true
			}
		}
	}
	return matches
}

// CountMatches counts the known names that some cell matches.
func CountMatches(cells, known []string) int {
	return lists.Count(MatchNames(Row{Cells: cells}.Names(), known), func(found []int) bool { return found != nil })
}

// Names returns the row's cells as the names of columns.
func (r Row) Names() []string {
	return lists.Map(r.Cells, func(name string) string { return Unguard(strings.ReplaceAll(name, "\n", " ")) })
}

// A Vocabulary is a set of words that are compared as [Squeeze] leaves them.
type Vocabulary []string

func Words(text string) Vocabulary { return strings.Fields(text) }

func (v Vocabulary) Has(word string) bool { return len(word) < 60 && slices.Contains(v, Squeeze(word)) }

var (
	IDWords = Words(`id # № no nr num index idx row run runid runno runnr runnumber run# case caseid caseno sample sampleid sampleno samplenumber casenumber
		trial trialid eval evalid evaluation experiment expid job jobid simid unnamed0`)
	NoteWords  = Words(`date datetime timestamp datum note notes comment comments remark remarks status exitcode returncode description unit units`)
	TotalWords = Words(`total totals grandtotal subtotal sum summe gesamt somme suma totale σ`)
	statWords  = Words(`mean average avg median min max minimum maximum std stdev stddev sd variance count
		mittelwert moyenne media promedio`)
	FailureWords = Words(`fail failed failure error err crash crashed timeout timedout diverged aborted killed`)
	UnitWord     = regexp.MustCompile(`^(?:[\[(<].*[\])>]|[-–%1]|.*[/°²³^·].*|(?i:units?:?|deg[cf]?|rad|rpm|ppm|psi|bar|min|sec|in|ft|lbf?|db|eur|usd)` +
		`|(?i:(?:(?:milli|centi|kilo|mega|giga|micro)?(?:met(?:er|re)|gram|newton|pascal|joule|watt|volt|ampere|second)|lit(?:er|re)|inch|inche|foot|feet|ton|tonne|hour|kip|ksi|pound|degree|kelvin|celsius|percent)s?)` +
		`|[pnuµμmckMG]?(?:[mgsAKNJWVFHLlCΩΩh]|Pa|Hz|mol|[Oo]hm|eV|Nm|Wh))$`)

	// Sentences have these words, and settings start as "Date: " or "n =" do; lists of names do neither.
	IsProse   = regexp.MustCompile(`(^|\s)(by|of|the|from|with|for|my|and|this|is|are|vs\.?|versus)\s`).MatchString
	IsSetting = regexp.MustCompile(`^[^\s,;]+( [^\s,;]+)?(:(\s|$)| *=)`).MatchString
)

// IsName reports whether a cell is text, and no word for failure.
func IsName(cell string) bool { return numeral.IsText(cell) && !FailureWords.Has(cell) }

// IsUnits reports whether a row gives units rather than names.
func IsUnits(r Row) bool {
	filled := lists.Count(r.Cells, func(cell string) bool { return cell != "" })
	return 3*lists.Count(r.Cells, UnitWord.MatchString) >= 2*filled
}

// IsRule reports whether a row only draws a line, as "-----", "|:--|" and a Markdown fence do.
func IsRule(r Row) bool {
	writes := func(cell string) bool { return strings.Trim(cell, "-=_+:|─═┼ \t") != "" }
	return strings.HasPrefix(r.Cell(0), "```") || !slices.ContainsFunc(r.Cells, writes) && slices.ContainsFunc(r.Cells, func(cell string) bool { return len(cell) > 2 })
}

var reinterpreted = regexp.MustCompile(`(?i)^\s*([-=+@−＝＋－＠].*|\d[\d/:. -]*|true|false|` +
	`(jan|feb|mar|march|apr|may|jun|jul|aug|sept?|oct|nov|dec)[ -]?\d+)(\n|$)`)

// NeedsGuard reports whether a spreadsheet would change the name. A name that
// looks guarded already needs a guard too, to be read back as written.
func NeedsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	return reinterpreted.MatchString(name) || numeral.IsValue(name)
}

// Unguard takes off the apostrophe that guards a name from a spreadsheet.
func Unguard(name string) string {
	if strings.HasPrefix(name, "'") && NeedsGuard(name) {
		return name[1:]
	}
	return name
}

// Mention returns where a text mentions a name in whole words, as a place among its letters, or -1.
func Mention(text, name string) int {
	spaced := func(text string) string {
		return " " + strings.Join(strings.FieldsFunc(Fold(text), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) }), " ") + " "
	}
	return strings.Index(spaced(text), spaced(WithoutUnit(name)))
}
