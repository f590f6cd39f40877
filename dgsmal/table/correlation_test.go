package table

import (
	"fmt"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

var correlated = append(uniform("a", "b", "air speed"), dgsmal.Choice("solver", "cg", "lu"))

var correlationForms = []string{
	"a b 0.6\nb 'air speed' -0.25\n",
	"# pairs\r\n\"air speed\"\tb\t-0.25\r\nB\tA\t0.6 # measured\r\n",
	"a b 0,6\nb air speed -0,25\na air speed 0\nb a 0,6\n",
	"first,second,rho\na,b,0.6\nb,air_speed,−0.25\n",
	"a,b,rho\na,b,0.6\nb,air speed,-25%\n",
	"rho,second,first,source\n0.6,b,a,guess\n-0.25,air speed,b,\n",
	",a,b,air speed,notes\na,1,0.6,0,checked\nb,0.6,1,-0.25\nair speed,0,-0.25,1\n",
	",level_0,level_1,r\n0,a,b,0.6\n1,b,air speed,-0.25\n",
	",a,b,air speed\na,1,0.6,0\nb,0.6000000000000001,1,-0.25\nair speed,0,-0.25,1\n",
	"name;a;b;air speed\nair speed;0;-0,250;1\na;1;0,600;0\nb;0,600;1;-0,250\n",
	"a,b,air speed\n1,0.6,0\n0.6,1,-0.25\n0,-0.25,1\n",
	"# a b 'air speed'\n1 0.6 0\n0.6 1 -0.25\n0 -0.25 1\n",
	"a 1\nb 0.6 1\n'air speed' 0 -0.25 1\n",
	"  a b air speed\na 1 0.6 0\nb 1 -0.25\nair speed 1\n",
	",a,b,air speed\na,1,0.6,\nb,,1,-0.25\nair speed,,,1\n",
	",a,b,air speed\na,,,\nb,0.6,,\nair speed,0,-0.25,\n",
	",a,b\nb,0.6\nair speed,0,-0.25\n",
	"a,b,air speed,\n1,0.6,0,a\n0.6,1,-0.25,b\n0,-0.25,1,air speed\n",
	"a,b,air speed,name\n0,-0.25,1,air speed\n1,0.6,0,a\n0.6,1,-0.25,b\n",
	"1 0.6 0 a\n0.6 1 -0.25 b\n0 -0.25 1 air speed\n",
	"1 a\n0.6 1 b\n0 -0.25 1 'air speed'\n",
	"1,0.6,0,a\n,1,-0.25,b\n,,1,air speed\n",
	"1,0.6,0\n0.6,1,-0.25\n0,-0.25,1\na,b,air speed\n",
	"a,1\nb,0.6,1\nair speed,0,-0.25,1\n,a,b,air speed\n",
	"a 0.6 b\nb -0.25 'air speed'\n",
	"Correlations\n|  | a | b | air speed |\n|---|---|---|---|\n| a | 1 | 0.6 | 0 |\n| b | - | 1 | -0.25 |\n| air speed | - | - | 1 |\n",
}

func TestCorrelationForms(t *testing.T) {
	for _, text := range correlationForms {
		got, warnings, err := parseCorrelations(textFile(text), correlated)
		if fmt.Sprint(got) != "[{a b 0.6} {b air speed -0.25}]" || len(warnings) > 0 {
			t.Errorf("%q: got %v, %q, %v", text, got, warnings, err)
		}
	}
}

func TestCorrelationsThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "holds no correlations",
		"a c 0.6\n":                     `line 1: there is no input "c"`,
		"a b\nb 'air speed' 0.1\n":      `line 1: "a b" is not two names and a number`,
		"a b high\nb 'air speed' 0.1\n": `line 1: "a b high" is not two names and a number`,
		"a b 60\n":                      `"60", not a number between -1 and 1`,
		"a b 1\n":                       "not positive definite",
		"a solver 0.5\n":                "is a choice",
		",a,b\na,4,0.6\nb,0.6,9\n":      "not covariances",
		",a,b\na,1,0.6\nb,0.5,1\n":      "line 3: the correlation of \"b\" and \"a\" is given as both 0.6 and 0.5",
		",a,b\na,1,0.6,0\nb,0.6,1,0\n":  "3 numbers for the 2 columns",
		"1 0.6\n0.6 1\n":                "needs the inputs' names",
		"a b .9\nb air_speed .9\na air_speed -.9": `["a" "b" "air speed"] contradict each other`,
	} {
		_, _, err := parseCorrelations(textFile(text), correlated)
		checkError(t, err, want)
	}
}

func TestTheCopulasParameterIsToldFromPearsons(t *testing.T) {
	// For two lognormals Pearson's is (exp(ρσ²) − 1) / (exp(σ²) − 1); for a normal and a lognormal it is ρσ / √(exp(σ²) − 1).
	// Spearman's is 6/π asin(ρ/2). Two whole numbers from 0 to 1 have 2/π asin(ρ) for both.
	for _, c := range []struct {
		a, b dgsmal.Input
		want string
	}{
		{dgsmal.LogNormal("a", 0, 1), dgsmal.LogNormal("b", 3, 1), `0.7 for "a" and "b" gives Pearson's 0.59 and Spearman's 0.68`},
		{dgsmal.LogNormal("a", 0, 2), dgsmal.LogNormal("b", 0, 2), "Pearson's 0.29 and"},
		{dgsmal.Normal("a", 0, 1), dgsmal.LogNormal("b", 0, 1), "Pearson's 0.53 and"},
		{dgsmal.Integer("a", 0, 1), dgsmal.Integer("b", 0, 1), "Pearson's 0.49 and Spearman's 0.49"},
		{dgsmal.Normal("a", 0, 1), dgsmal.Normal("b", 5, 2), ""},
		{dgsmal.LogNormal("a", 0, 1), dgsmal.Uniform("b", 1, 1), ""},
	} {
		_, warnings, err := parseCorrelations(textFile("a b 0.7\n"), dgsmal.Inputs{c.a, c.b})
		if checkWarnings(t, warnings, c.want); err != nil {
			t.Error(err)
		}
	}
}

// Allocations stand for the work: a cell costs as much in a large matrix as in a small one.
func TestAMatrixCostsAFewStepsForEachCell(t *testing.T) {
	const n = 60
	names, text := numbered("x", n), ""
	for i, name := range names {
		text += strings.ToUpper(name) + strings.Repeat(",0.3", i) + ",1" + strings.Repeat(",0.3", n-1-i) + "\n"
	}
	allocations := testing.AllocsPerRun(1, func() {
		if got, _, err := parseCorrelations(textFile(text), uniform(names...)); len(got) != n*(n-1)/2 {
			t.Fatalf("got %d pairs, %v", len(got), err)
		}
	})
	if allocations > 25*n*n {
		t.Errorf("%.0f allocations for each cell", allocations/(n*n))
	}
}
