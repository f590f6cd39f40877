package problems

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// reference is a problem as computed separately with NumPy, its DGSMs from
// central differences on 2^18 Sobol points.
type reference struct {
	Bounds [][2]float64
	X      [][]float64
	Y      []float64
	dgsmal.DGSM
}

func readReferences(t *testing.T) map[string]reference {
	t.Helper()
	references := map[string]reference{}
	for _, file := range []string{"testdata/problems.json", "testdata/heldout.json"} {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(data, &references); err != nil {
			t.Fatal(err)
		}
	}
	return references
}

func TestProblemsMatchTheReference(t *testing.T) {
	references := readReferences(t)
	if len(All()) != len(references) || len(Paper()) != 13 || len(HeldOut()) != 10 {
		t.Fatalf("%d problems for %d references", len(All()), len(references))
	}
	for name, want := range references {
		t.Run(name, func(t *testing.T) {
			p, err := Lookup(name)
			if err != nil {
				t.Fatal(err)
			}
			if err := p.Inputs.Validate(); err != nil || len(p.Inputs) != len(want.Bounds) {
				t.Fatalf("%d inputs, want %d; error %v", len(p.Inputs), len(want.Bounds), err)
			}
			for i, input := range p.Inputs {
				if [2]float64{input.Lower, input.Upper} != want.Bounds[i] {
					t.Errorf("%v, want bounds %v", input, want.Bounds[i])
				}
			}
			for k, x := range want.X {
				if got := p.F(x); !(math.Abs(got-want.Y[k]) <= 1e-12*(1+math.Abs(want.Y[k]))) {
					t.Errorf("F(%v) = %v, want %v", x, got, want.Y[k])
				}
			}
			tolerance := 1e-3 // the reference's own accuracy
			if name == "morris" {
				tolerance = 1e-2
			}
			checkTruth(t, p, want.DGSM, tolerance)
		})
	}
}

// checkTruth compares each measure relative to the input with the largest one,
// with every input scaled to the unit interval.
func checkTruth(t *testing.T, p Problem, want dgsmal.DGSM, tolerance float64) {
	t.Helper()
	got := p.Truth()
	width := func(i int) float64 { return p.Inputs[i].Upper - p.Inputs[i].Lower }
	var topAbs, topSq float64
	for i := range p.Inputs {
		topAbs, topSq = max(topAbs, want.Abs[i]*width(i)), max(topSq, want.Sq[i]*square(width(i)))
	}
	for i := range p.Inputs {
		gap := max(math.Abs(got.Raw[i]-want.Raw[i])*width(i)/topAbs, math.Abs(got.Abs[i]-want.Abs[i])*width(i)/topAbs,
			math.Abs(got.Sq[i]-want.Sq[i])*square(width(i))/topSq)
		if !(gap <= tolerance) {
			t.Errorf("%s: DGSMs %v, %v, %v, want %v, %v, %v", p.Inputs[i].Name,
				got.Raw[i], got.Abs[i], got.Sq[i], want.Raw[i], want.Abs[i], want.Sq[i])
		}
	}
}

func TestUnknownNameListsTheKnownOnes(t *testing.T) {
	_, err := Lookup("ishigami")
	if err == nil || !strings.Contains(err.Error(), `"ishigami"`) || !strings.Contains(err.Error(), "ishigami1, ishigami2") {
		t.Errorf("error = %v", err)
	}
}

func TestCallersCannotChangeTheCatalogue(t *testing.T) {
	for i, p := range Paper() {
		before := slices.Clone(p.Truth().Sq)
		p.Inputs[0].Name = "changed"
		clear(p.Truth().Sq)
		if again := Paper()[i]; again.Inputs[0].Name != "x1" || !slices.Equal(again.Truth().Sq, before) {
			t.Errorf("%s was changed", p.Name)
		}
	}
}
