package table

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
)

// drawTable writes runs whose cells come from three uniform numbers.
func drawTable(rng *rand.Rand, header string, runs int, cells func(a, b, c float64) []any) file {
	text := header + "\n"
	for range runs {
		text += strings.Join(lists.Map(cells(rng.Float64(), rng.Float64(), rng.Float64()), func(cell any) string { return fmt.Sprint(cell) }), ",") + "\n"
	}
	return textFile(text)
}

func TestAnOutputThatStandsSecondIsAskedAbout(t *testing.T) {
	runs, err := ReadRuns(sample("trials.csv"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkError(t, runs.CheckOutput(), `"params_drop", varies freely as an input does, and "value" looks like a result; name the output with --output`)
	_, err = runs.Model(t.Context(), dgsmal.Options{})
	checkError(t, err, "--output")
	if runs, err = ReadRuns(sample("trials.csv"), Options{Outputs: []string{"value"}}); err != nil || runs.CheckOutput() != nil {
		t.Errorf("with the output named: %v", err)
	}
}

func TestHowOftenAGuessIsDoubted(t *testing.T) {
	const tables = 100
	for _, c := range []struct {
		name, header string
		cells        func(a, b, c float64) []any
		least, most  int
	}{
		{"first", "u,a,b,c", func(a, b, c float64) []any { return []any{a + b + c, a, b, c} }, 85, tables},
		{"second, and a bowl", "a,u,b,c", func(a, b, c float64) []any { return []any{a, math.Pow(a-0.5, 2) + math.Pow(c-0.5, 2), b, c} }, 85, tables},
		{"blind to the last input", "a,b,u,c", func(a, b, c float64) []any { return []any{a, b, math.Exp(a + 3*b), c} }, 85, tables},
		{"headed as a result", "a,loss,b", func(a, b, _ float64) []any { return []any{a, b * b, b} }, 85, tables},
		{"under the heading of a status", "a,b,c,failed", func(a, b, c float64) []any { return []any{a, b, c, a+c > 1} }, 85, tables},

		{"last", "a,b,c,u", func(a, b, c float64) []any { return []any{a, b, c, a + b + c} }, 0, 2},
		{"last, of one input", "a,b,c,u", func(a, b, c float64) []any { return []any{a, b, c, a * a} }, 0, 2},
		{"last, and wavy", "a,b,c,u", func(a, b, c float64) []any { return []any{a, b, c, math.Sin(20*a) * math.Sin(9*b)} }, 0, 2},
		{"last, of correlated inputs", "a,b,c,u", func(a, b, c float64) []any { return []any{a, a + b, c, a + c} }, 0, 2},
		{"last, after a coordinate", "x,y,u", func(a, b, _ float64) []any { return []any{a, b, b * b} }, 0, 2},
		{"last, after another output", "a,b,u,v", func(a, b, _ float64) []any { return []any{a, b, a + b, a * b} }, 0, 2},
	} {
		rng, doubted := rand.New(rand.NewPCG(1, 2)), 0
		for range tables {
			if runs, err := parseRuns(drawTable(rng, c.header, 50, c.cells), nil, Options{}); err != nil {
				t.Fatal(err)
			} else if runs.CheckOutput() != nil {
				doubted++
			}
		}
		if t.Logf("the output is %s: %d of %d", c.name, doubted, tables); doubted < c.least || doubted > c.most {
			t.Errorf("want %d to %d", c.least, c.most)
		}
	}
}

func TestYesAndNoAreAnOutput(t *testing.T) {
	const x, want = "[[0.5 2] [0.25 3.5] [0.75 1]]", " [[1] [0] [1]]"
	for _, pair := range [][2]any{{"yes", "no"}, {"True", "False"}, {"TRUE", "FALSE"}, {"Y", "N"}, {"T", "F"}, {".true.", ".false."}, {"WAHR", "FALSCH"}, {"PASS", "FAIL"}, {"passed", "failed"}} {
		rows := fmt.Sprintf("0.5,2,%[1]s\n0.25,3.5,%[2]s\n0.75,1,%[1]s\n", pair[:]...)
		for _, opts := range []Options{{}, {Outputs: []string{"buckled"}}, {Inputs: ab}, {Inputs: ab, Outputs: []string{"buckled"}, ByID: true}} {
			checkRuns(t, textFile("a,b,buckled\n"+rows), nil, opts, "[a b] [buckled] "+x+want, "")
		}
		checkRuns(t, textFile(rows), nil, Options{Inputs: ab}, "[a b] [y] "+x+want, "")
		checkRuns(t, textFile("a,b,failed\n"+rows), nil, Options{Inputs: ab}, "[a b] [failed] "+x+want, "")
		checkRuns(t, textFile("0.5 2\n0.25 3.5\n0.75 1\n"), new(textFile(fmt.Sprintf("buckled\n%[1]s\n%[2]s\n%[1]s\n", pair[:]...))), Options{Inputs: ab}, "[a b] [buckled] "+x+want, "")
	}
	checkRuns(t, textFile("u,a\nyes,1\n,2\nno,3\n"), nil, Options{Outputs: []string{"u"}}, "[a] [u] [[1] [2] [3]] [[1] [NaN] [0]]", `line 3: "u" has no number`)
	checkRuns(t, textFile("a,u,ok,note\n1,yes,no\n2,no,yes,redone\n"), nil, Options{}, "[a] [u] [[1] [2]] [[1] [0]]", `"ok": not used`)
	w := newWorkbook(t)
	for line, truth := range []bool{true, false, true} {
		w.fill("Sheet1", 4, 4+line, []any{truth})
	}
	checkRuns(t, w.file(), nil, Options{}, "[a b] [y] [[0.5 -2] [0.25 3.5] [0.75 1]]"+want, "")
}

func TestYesAndNoAfterAnOutputAreNone(t *testing.T) {
	for header, want := range map[string]string{"a,b,u,cooled": "[a b cooled] [u]", "a,b,u,converged": "[a b] [u]"} {
		f := drawTable(rand.New(rand.NewPCG(1, 2)), header, 40, func(a, b, c float64) []any { return []any{a, b, a + b + math.Round(c)/2, c > 0.5} })
		if runs, err := parseRuns(f, nil, Options{}); err != nil || fmt.Sprint(runs.Inputs.Names(), runs.Outputs) != want || runs.CheckOutput() != nil {
			t.Errorf("%s: got %v, %v", header, runs, err)
		}
	}
}
