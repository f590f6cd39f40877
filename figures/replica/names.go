package replica

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/gsa/dgsmal/problems"
)

// paperNames holds the paper's name for each acquisition that its figures show.
var paperNames = map[string]string{
	"qr": "QR", "qr-p": "QR-P", "fvar": "fVAR", "fig": "fIG",
	"dv": "DV", "dvr": "DVr", "dig": "DIG",
	"dabv": "DAbV", "dabvr": "DAbVr", "dabig1": "DAbIG₁", "dabig3": "DAbIG₃",
	"dsqv": "DSqV", "dsqvr": "DSqVr", "dsqig1": "DSqIG₁", "dsqig2": "DSqIG₂",
	"idvr": "IDVr", "idabvr": "IDAbVr", "idsqvr": "IDSqVr", "idig": "IDIG", "idabig1": "IDAbIG₁", "idsqig1": "IDSqIG₁",
	"trace": "Trace", "var1": "Var1", "var2": "Var2",
}

// PaperName returns what the figures call an acquisition, such as DAbVr for
// dabvr. One that is in no figure keeps its own name.
func PaperName(acq string) string { return cmp.Or(paperNames[acq], acq) }

// longProblems holds the names that need two lines: above a panel, and beside a row of low ones.
var longProblems = map[string]struct{ title, row string }{
	"car-side-impact-weight":      {"Car Side Impact\nWeight", "Car Side\nWeight"},
	"vehicle-safety-weight":       {"Vehicle Safety\nWeight", "Vehicle\nWeight"},
	"vehicle-safety-acceleration": {"Vehicle Safety\nAcceleration", "Vehicle\nAcceleration"},
}

// problemName returns the paper's name for a problem.
func problemName(problem string) string {
	if long, ok := longProblems[problem]; ok {
		return long.title
	}
	if problem == "a-function" || problem == "" {
		return problem
	}
	return strings.ToUpper(problem[:1]) + problem[1:]
}

// problemTitle adds the number of inputs.
func problemTitle(problem string) (string, error) {
	definition, err := problems.Lookup(problem)
	return fmt.Sprintf("%s (%d)", problemName(problem), len(definition.Inputs)), err
}

func oneLine(label string) string { return strings.ReplaceAll(label, "\n", " ") }
