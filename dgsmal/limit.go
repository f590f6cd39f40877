package dgsmal

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/sheet"
)

// An OutputLimit is passed by an output above Value or, with Below, by one below it. A series passes it if
// any of its steps does. A value that only meets it does not. As text and in JSON it reads "stress > 300".
type OutputLimit struct {
	Output string
	Below  bool
	Value  float64
}

// Above returns the limit that an output passes by being greater than value.
func Above(output string, value float64) OutputLimit {
	return OutputLimit{Output: output, Value: value}
}

// Below returns the limit that an output passes by being less than value.
func Below(output string, value float64) OutputLimit {
	return OutputLimit{Output: output, Below: true, Value: value}
}

// ParseLimit reads a limit such as "stress > 300" or "margin < 0".
func ParseLimit(text string) (OutputLimit, error) {
	refuse := func(why string) (OutputLimit, error) {
		return OutputLimit{}, fmt.Errorf("the limit %q %s; write it as in 'stress > 300'", text, why)
	}
	at := strings.LastIndexAny(text, "<>")
	if at < 0 {
		return refuse("has no > or <")
	}
	name, value := strings.TrimSpace(text[:at]), strings.TrimSpace(text[at+1:])
	name = strings.TrimSuffix(name, "[*]")
	number, ok := plainNumber(value)
	first := strings.IndexAny(name+"<", "<>")
	switch _, backward := plainNumber(name[:first]); {
	case name == "" || backward && first == len(name):
		return refuse("does not begin with an output's name")
	case strings.HasPrefix(value, "=") || strings.ContainsAny(name[len(name)-1:], "<>="):
		return refuse("needs just > or <")
	case backward || strings.Contains(name, " > ") || strings.Contains(name, " < "):
		return refuse("has two sides, which are two limits")
	case !ok:
		return refuse("does not end in a plain number, with a decimal point and no unit")
	}
	return OutputLimit{Output: name, Below: text[at] == '<', Value: number}, nil
}

func plainNumber(text string) (float64, bool) {
	number, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), "−", "-", 1), 64)
	return number, err == nil && finite(number)
}

// String returns the text that [ParseLimit] reads.
func (l OutputLimit) String() string {
	side, format := " > ", byte('f')
	if l.Below {
		side = " < "
	}
	if size := math.Abs(l.Value); size < 1e-4 || size >= 1e9 {
		format = 'g'
	}
	return l.Output + side + strconv.FormatFloat(l.Value, format, -1, 64)
}

// MarshalText implements [encoding.TextMarshaler].
func (l OutputLimit) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (l *OutputLimit) UnmarshalText(text []byte) (err error) {
	*l, err = ParseLimit(string(text))
	return err
}

// validateLimits can check their outputs only once those have names.
func (o Options) validateLimits() error {
	names := lists.Map(o.outputs(), func(out runs.Output) string { return out.Name })
	for k, limit := range o.Limits {
		if _, err := ParseLimit(limit.String()); err != nil {
			return err
		}
		if slices.Contains(o.Limits[:k], limit) {
			return fmt.Errorf("the limit %q is given twice", limit)
		}
		if len(names) > 0 && !slices.Contains(names, limit.Output) {
			return fmt.Errorf("the limit %q is on no output or whole series; there are %s", limit, words.Few(lists.Map(names, words.Excerpt), ", "))
		}
	}
	return nil
}

// limitsOfUnnamed refuses, before the first run, a limit on a name that outputs without names cannot get.
func (o Options) limitsOfUnnamed() error {
	for _, limit := range o.Limits {
		if len(o.outputs()) == 0 && strings.TrimRight(limit.Output, "0123456789") != "y" {
			return fmt.Errorf("the limit %q is on no output: unless they are named, they are called y, or y1, y2 and so on", limit)
		}
	}
	return nil
}

func (o Options) limits() []runs.Limit {
	return lists.Map(o.Limits, func(l OutputLimit) runs.Limit { return runs.Limit(l) })
}

// Exceedance is what is known of passing a limit.
type Exceedance struct {
	Limit OutputLimit `json:"limit"`
	// Probability is that of passing it, under the inputs' distributions and without any noise.
	Probability Estimate `json:"probability"`
	// BoundOnly says that the runs support no estimate: the interval reaches 0 or 1, and only its other end is worth quoting.
	// No bound is under 1e-6.
	BoundOnly bool `json:"bound_only"`
	// Verdict is settled once no input is undecided, and the interval's ends are within a factor of two.
	// A limit that seems never, or always, to be passed has no indices, and is settled once its bound is 1e-4 or less.
	Verdict Verdict  `json:"verdict"`
	Inputs  []Driver `json:"inputs"` // in the order of the study's Inputs
	Groups  []Driver `json:"groups,omitempty"`
}

// Driver is how passing a limit depends on one input or group. The indices are those of the function
// that is 1 where the limit is passed and 0 elsewhere. They are nil if it seems never, or always, to be passed.
type Driver struct {
	Name       string    `json:"name"`
	Role       Role      `json:"role"`
	SobolFirst *Estimate `json:"sobol_first"`
	SobolTotal *Estimate `json:"sobol_total"`
	Shapley    *Estimate `json:"shapley,omitempty"` // only for correlated inputs
}

func (m *Model) exceedances() (all []Exceedance) {
	var rulings []judge.LimitRuling
	for _, s := range m.analysis.Subjects {
		rulings = append(rulings, s.Known().Limits...)
	}
	for _, limit := range m.analysis.Limits {
		all = append(all, m.exceedance(rulings[slices.IndexFunc(rulings, func(r judge.LimitRuling) bool { return r.Limit == limit })]))
	}
	return all
}

func (m *Model) exceedance(r judge.LimitRuling) Exceedance {
	space := m.analysis.Asked
	e := Exceedance{Limit: OutputLimit(r.Limit), Probability: Estimate(r.Chance), BoundOnly: r.Bound, Verdict: Verdict{Settled: r.Settled, Text: r.Text}}
	driver := func(name string, part int) Driver {
		d := Driver{Name: name, Role: Fixed}
		if r.Parts != nil {
			if d.SobolFirst, d.SobolTotal = &(Estimate{}), &(Estimate{}); space.Copula != nil && part < len(space.Free) {
				d.Shapley = &Estimate{}
			}
		}
		if part < 0 {
			return d
		}
		if d.Role = Role(r.Roles[part]); r.Parts != nil {
			*d.SobolFirst, *d.SobolTotal = Estimate(r.Parts[part].First), Estimate(r.Parts[part].Total)
		}
		if d.Shapley != nil {
			*d.Shapley = Estimate(r.Parts[part].Shapley)
		}
		return d
	}
	for i, in := range m.inputs {
		e.Inputs = append(e.Inputs, driver(in.Name, slices.Index(space.Free, i)))
	}
	groups, _ := space.Groups()
	for g, name := range groups {
		e.Groups = append(e.Groups, driver(name, len(space.Free)+g))
	}
	return e
}

// AsOutput returns the ranking and the verdict in the form of an output's, without DGSMs.
func (e Exceedance) AsOutput() Output {
	out := Output{Name: e.Limit.String(), Verdict: e.Verdict}
	shares := func(d Driver) Shares {
		return Shares{SobolFirst: d.SobolFirst, SobolTotal: d.SobolTotal, Shapley: d.Shapley}
	}
	for _, d := range e.Inputs {
		out.Inputs = append(out.Inputs, Sensitivity{Name: d.Name, Role: d.Role, Shares: shares(d)})
	}
	for _, d := range e.Groups {
		out.Groups = append(out.Groups, Group{Name: d.Name, Role: d.Role, Shares: shares(d)})
	}
	return out
}

// Tables returns the ranked inputs and any groups, or nothing if the indices are undefined.
func (e Exceedance) Tables() []sheet.Table {
	if len(e.Inputs) == 0 || e.Inputs[0].SobolTotal == nil {
		return nil
	}
	tables := e.AsOutput().ranking(false, explained{})
	tables[len(tables)-1].Notes = []string{
		"Shares are of the variance of passing it. A rare event needs several inputs at once, so the totals add up to over 100%.",
		"For what a tighter tolerance would gain, ask a what-if.",
	}
	return tables
}

// chanceCell gives just a bound where the interval reaches 0 or 1.
func chanceCell(e Estimate) sheet.Cell {
	switch {
	case e.Lo == 0 && e.Hi < 1:
		return sheet.Cell{Text: "at most " + sheet.AtMost(e.Hi)}
	case e.Hi == 1 && e.Lo > 0:
		return sheet.Cell{Text: "all but at most " + sheet.AtMost(1-e.Lo)}
	}
	return sheet.Chance(e.Value, e.Lo, e.Hi)
}
