package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// fold returns a name without regard to case, Unicode form or spacing.
func fold(name string) string {
	return strings.Join(strings.FieldsFunc(cases.Fold().String(norm.NFKC.String(name)), isSpace), " ")
}

// squeeze is fold without the marks that programs put in place of a space.
func squeeze(name string) string {
	return strings.Map(func(r rune) rune {
		if r == ' ' || r == '_' || r == '.' || r == '-' || r == ':' {
			return -1
		}
		return r
	}, fold(name))
}

var unitSuffix = regexp.MustCompile(`\s*(\[[^\[\]]*\]|\([^()]*\)|\s/\s.*|,\s\S+)$`)

// withoutUnit returns "length" for "length [mm]", "length (mm)" or "length / mm".
func withoutUnit(name string) string {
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
	{func(s string) string { return norm.NFC.String(withoutUnit(s)) }, norm.NFC.String},
	{fold, fold},
	{squeeze, squeeze},
	{func(s string) string { return squeeze(withoutUnit(s)) }, squeeze},
	{squeeze, func(s string) string { return squeeze(withoutUnit(s)) }},
	{func(s string) string { return squeeze(coded.ReplaceAllString(s, "$1")) }, squeeze},
	{func(s string) string { return squeeze(withoutLead(s)) }, squeeze},
	{func(s string) string { return squeeze(withoutUnit(withoutLead(s))) }, squeeze},
}

// matchNames returns, for each wanted name, the headers that match it best.
// No header is given to two names, nor to one of two that match it equally.
func matchNames(headers, wanted []string) [][]int {
	matches := make([][]int, len(wanted))
	taken := make([]bool, len(headers))
	for _, same := range comparisons {
		seekers := map[string][]int{}
		for w, name := range wanted {
			if key := same.wanted(name); matches[w] == nil && key != "" {
				seekers[key] = append(seekers[key], w)
			}
		}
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

func countMatches(r row, known []string) int {
	return count(matchNames(r.names(), known), func(found []int) bool { return found != nil })
}

// names returns the row's cells as the names of columns.
func (r row) names() []string {
	return mapped(r.cells, func(name string) string { return unguard(strings.ReplaceAll(name, "\n", " ")) })
}

// A vocabulary is a set of words that are compared as squeeze leaves them.
type vocabulary []string

func words(text string) vocabulary { return strings.Fields(text) }

func (v vocabulary) has(word string) bool { return len(word) < 60 && slices.Contains(v, squeeze(word)) }

var (
	idWords = words(`id # № no nr num index idx row run runid runno runnr runnumber run# case caseid caseno sample sampleid sampleno samplenumber casenumber
		trial trialid eval evalid evaluation experiment expid job jobid simid unnamed0`)
	noteWords  = words(`date datetime timestamp datum note notes comment comments remark remarks status exitcode returncode description unit units`)
	totalWords = words(`total totals grandtotal subtotal sum summe gesamt somme suma totale σ`)
	statWords  = words(`mean average avg median min max minimum maximum std stdev stddev sd variance count
		mittelwert moyenne media promedio`)
	failureWords = words(`fail failed failure error err crash crashed timeout timedout diverged aborted killed`)
	unitWord     = regexp.MustCompile(`^(?:[\[(<].*[\])>]|[-–%1]|.*[/°²³^·].*|(?i:units?:?|deg[cf]?|rad|rpm|ppm|psi|bar|min|sec|in|ft|lbf?|db|eur|usd)` +
		`|(?i:(?:(?:milli|centi|kilo|mega|giga|micro)?(?:met(?:er|re)|gram|newton|pascal|joule|watt|volt|ampere|second)|lit(?:er|re)|inch|inche|foot|feet|ton|tonne|hour|kip|ksi|pound|degree|kelvin|celsius|percent)s?)` +
		`|[pnuµμmckMG]?(?:[mgsAKNJWVFHLlCΩΩh]|Pa|Hz|mol|[Oo]hm|eV|Nm|Wh))$`)

	// Sentences have these words, and settings start as "Date: " or "n =" do; lists of names do neither.
	isProse   = regexp.MustCompile(`(^|\s)(by|of|the|from|with|for|my|and|this|is|are|vs\.?|versus)\s`).MatchString
	isSetting = regexp.MustCompile(`^[^\s,;]+( [^\s,;]+)?(:(\s|$)| *=)`).MatchString
)

func isName(cell string) bool { return isText(cell) && !failureWords.has(cell) }

// isUnits reports whether a row gives units rather than names.
func isUnits(r row) bool {
	filled := count(r.cells, func(cell string) bool { return cell != "" })
	return 3*count(r.cells, unitWord.MatchString) >= 2*filled
}

// isRule reports whether a row only draws a line, as "-----" and "|:--|" do.
func isRule(r row) bool {
	if strings.HasPrefix(r.cell(0), "```") { // a Markdown fence
		return true
	}
	drawn := false
	for _, cell := range r.cells {
		if strings.ContainsFunc(cell, func(c rune) bool { return !strings.ContainsRune("-=_+:|─═┼", c) && !unicode.IsSpace(c) }) {
			return false
		}
		drawn = drawn || len(cell) > 2
	}
	return drawn
}
