package show

import (
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// twoOutputs ranks its inputs in opposite orders, so that rows matched by place would show.
func twoOutputs() *dgsmal.Result {
	input := func(name string, share float64, role dgsmal.Role) dgsmal.Sensitivity {
		e := &dgsmal.Estimate{Value: share, Lo: share - 0.0625, Hi: share + 0.0625}
		return dgsmal.Sensitivity{Name: name, Shares: dgsmal.Shares{Bound: e, SobolFirst: e, SobolTotal: e}, Role: role}
	}
	return &dgsmal.Result{Outputs: []dgsmal.Output{
		{
			Name: "head", Fit: &dgsmal.Fit{}, Verdict: dgsmal.Verdict{Settled: true},
			Inputs: []dgsmal.Sensitivity{input("gap", 0.3, dgsmal.Matters), input("speed", 0.7, dgsmal.Matters)},
		},
		{
			Name: "loss", Fit: &dgsmal.Fit{},
			Inputs: []dgsmal.Sensitivity{input("gap", 0.9, dgsmal.Matters), input("speed", 0.1, dgsmal.Undecided)},
		},
	}}
}

func TestCompareMatchesRowsByInput(t *testing.T) {
	cmd := cellCommand(t, "compare", "NB_CELL=1")
	out, err := cmd.Output()
	if err != nil {
		t.Fatal(err)
	}
	rest := string(out)
	for _, want := range []string{
		"head: total Sobol index", "loss: role",
		"\nspeed", "70%", "matters", "10%", "undecided",
		"\ngap", "30%", "matters", "90%", "matters",
		`The verdict on "loss" is not settled.`,
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing or out of order in\n%s", want, out)
		}
	}
	wantFiles(t, cmd.Dir, "cell1-compare.png")
}
