package deck

import (
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// notesOn returns what the plan assumes or doubts about the simulator's words and templates.
func notesOn(t *testing.T, spec Spec, inputs dgsmal.Inputs) []string {
	t.Helper()
	self, _ := os.Executable()
	spec.Command = slices.Insert(spec.Command, 0, self)
	p, err := New(spec, inputs, "")
	must(t, err)
	return p.notes
}

func TestAFieldThatShiftsColumnsIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	inputs := dgsmal.Inputs{
		dgsmal.Uniform("x", 1, 9), dgsmal.Uniform("wide", 1, 20), dgsmal.Uniform("fixed", 2.5, 2.5),
		dgsmal.Integer("digit", 1, 9), dgsmal.Integer("signed", -1, 99),
		dgsmal.Choice("even", "CCIR", "URSI"), dgsmal.Choice("odd", "9.70", "11.85"),
	}
	const card = "CARD{x:%5.2f}\n"
	for deck, want := range map[string]string{
		card + "7.20{odd}11.85":                  "{odd} on line 2",
		card + "{odd} 7.20\n{odd} 1\n{x}{even}":  "{odd} on line 2, {x} on line 4",
		card + "LABEL {odd}, Morocco   BELGRADE": "{odd} on line 2",
		card + "# for {x} W\n{odd} 1":            "{odd} on line 3",
		card + "{signed} 1":                      "{signed} on line 2",
		"{wide:%.2f}{x:%5.2f}":                   "{wide:%.2f} on line 1",
		card + "{x:%.3g} 1":                      "{x:%.3g} on line 2",

		card + "{even}{digit}{fixed}{x:%.2f}{wide:%.3E}{odd:%5s} 1": "",
		card + "{odd}  \r\n{x}\r{wide}":                             "",
		card + "{odd}   ! in MHz, for {x} W":                        "",
		"{odd} {x} {wide:%.2f} 1":                                   "",
		"{x:%10.3E}, {odd}, 1, {wide:%10.3E}":                       "",
		"R1 a b r={x:%10.3E} f={odd} m=1":                           "",
		`{"f": {odd}, "x": {x:%10.3E}}`:                             "",
	} {
		notes := strings.Join(notesOn(t, Spec{Templates: []string{writeFile(t, "deck", deck)}}, inputs), "\n")
		if (notes == "") != (want == "") || want != "" && !strings.Contains(notes, ": "+want+";") {
			t.Errorf("%q gave %q, want %q", deck, notes, want)
		}
	}
}
