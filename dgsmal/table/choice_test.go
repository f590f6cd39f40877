package table

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
)

var inferences = []struct{ name, text, inputs, x, warnings string }{
	{"words", "a,b,y\nq,.1,1\np,.2,2\nP,.3,3\nq,.4,4\n", "a: one of p, q; b: from 0.1 to 0.4", "[[1 0.1] [0 0.2] [0 0.3] [1 0.4]]", `line 4: "a" differs from one of its levels only in case`},
	{"no header", "q .1 1\np .2 2\np .3 3\nq .4 4\n", "x1: one of p, q; x2: from 0.1 to 0.4", "[[1 0.1] [0 0.2] [0 0.3] [1 0.4]]", ""},
	{"whole numbers", "a,b,y\n2,10,1\n3,20,2\n4,50,3\n4,10,4\n3,50,5\n2,20,9\n", "a: a whole number from 2 to 4; b: one of 10, 20, 50", "[[2 0] [3 1] [4 2] [4 0] [3 2] [2 1]]", ""},
	{"two levels", "a,b,y\n-1,.5,1\n1,.5,2\n-1,2.5,3\n1,2.5,7\n", "a: one of -1, 1; b: one of 0.5, 2.5", "[[0 0] [1 0] [0 1] [1 1]]", ""},
	{"a number missed by chance", "a,y\n1,1\n2,2\n2,3\n3,4\n5,5\n5,6\n5,7\n1,8\n", "a: a whole number from 1 to 5", "", ""},
	{"a number left out by design", "a,y\n1,1\n2,2\n2,3\n3,4\n5,5\n5,6\n3,7\n1,8\n", "a: one of 1, 2, 3, 5", "", ""},
	{"rounded, not discrete", "a,y\n310,1\n275,2\n402,3\n388,4\n", "a: from 275 to 402", "", ""},
	{"levels like statistics", "a,y\nsum,1\nmax,2\nnone,3\nnone,4\nsum,5\nmax,9\n", "a: one of max, none, sum", "[[2] [0] [1] [1] [2] [0]]", ""},
	{"numbers and words", "a,b,y\n316,.1,1\n304L,.2,2\n304L,.3,3\n316,.4,4\n", "a: one of 304L, 316; b: from 0.1 to 0.4", "", ""},
	{"bands", "depth,y\n0-10,1\n10-30,2\n>30,3\n0-10,4\n>30,5\n10-30,9\n", "depth: one of 0-10, 10-30, >30", "[[0] [1] [2] [0] [2] [1]]", ""},
	{"a level that always fails", "a,y\np,1\nq,2\nr,\np,3\nq,4\nr,\n", "a: one of p, q", "[[0] [1] [0] [1]]", `"y" has no number|lines 4, 7: left out, since every run at that level|no run is left in which "a" is "r"`},
	{"status, notes and ids", "case,runStatus,end,note,day,a,converged,y\nA,x,ok,p,1/2/24,.1,1,1\nA,z,ok,p,1/2/24,.2,1,2\nB,x,slow,q,1/3/24,.3,0,3\nB,z,slow,q,1/3/24,.4,0,4\n",
		"a: from 0.1 to 0.4", "", `"converged": not used|"runStatus": not used|"end": not used|"note": not used|"day": not used`},
	{"levels under the heading of a date", "Date,Notes,a,y\nd16,,.1,1\nd20,redone,.2,2\nd16,,.3,3\nd20,,.4,4\n", "a: from 0.1 to 0.4", "",
		`"Date": not used, and not taken for a choice since its heading is that of a date, a status or a note; to study it, rename it`},
	{"a row with words alone", "a,b,c,y\np,.1,.5,1\nq,.2,.6,2\np,,,\nsee p,,,\np,.3,.7,3\nq,.4,.8,4\n", "a: one of p, q; b: from 0.1 to 0.4; c: from 0.5 to 0.8", "",
		`line 5: left out: text where|line 4: "b" has no number|line 4: "c" has no number`},
	{"words that are no choice", "site,who,gap,a,y\nx,p,u,.1,1\nx,q,v,.2,2\nx,r,,.3,3\nx,s,,.4,4\n", "a: from 0.1 to 0.4", "",
		`since it never varies|since its words seldom repeat|since over a fifth of its cells are empty`},
	{"a rare level", "a,y\nr,5\n" + strings.Repeat("p,1\nq,2\n", 15), "a: one of p, q, r, with chances as 15 : 15 : 1", "", ""},
	{"numbered samples", "Sample Number,a,y\n1,.1,1\n2,.2,2\n1,.3,3\n2,.4,4\n", "a: from 0.1 to 0.4", "", `"Sample Number": not used, taken for labels`},
	{"words after the output", "a,y,band,b\n.1,1,low,p\n.2,2,low,q\n.3,3,high,p\n.4,4,high,q\n", "a: from 0.1 to 0.4; b: one of p, q", "", `"band": not used, and not taken for a choice since it only sorts "y" into bands`},
}

func TestInputsThatATableShows(t *testing.T) {
	for _, c := range inferences {
		t.Run(c.name, func(t *testing.T) {
			runs, err := parseRuns(textFile(c.text), nil, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.Join(lists.Map(runs.Inputs, dgsmal.Input.String), "; "); got != c.inputs || c.x != "" && fmt.Sprint(runs.X) != c.x {
				t.Errorf("got %s and %v", got, runs.X)
			}
			checkWarnings(t, runs.Warnings, c.warnings)
		})
	}
}

func TestAdviceOnAnUnknownLevelFitsIt(t *testing.T) {
	inputs := dgsmal.Inputs{dgsmal.Choice("a", "0.4", "0.1"), dgsmal.Choice("b", "oak", "elm")}
	for _, c := range []struct {
		row  string
		opts Options
		want string
	}{
		{"0.2,oak", Options{}, `"0.1"; add that level or, for values in between, declare it as a range`},
		{"0,oak", Options{}, `"0.1"; add that level. For an answer on fewer levels, keep the runs with --study and use report --under`},
		{"0.5,oak", Options{}, `"0.1"; add that level. For`},
		{"0.1,pine", Options{}, `"elm"; add that level. For`},
		{"0,oak", Options{ByID: true}, `"0.1"; that needs a new study with that level`},
		{"0.2,oak", Options{NoOutputs: true}, `"0.1"; that needs a new study with that level or, for values in between, with a range`},
	} {
		c.opts.Inputs = inputs
		_, err := parseRuns(textFile("a,b,y\n0.1,elm,1\n"+c.row+",2\n"), nil, c.opts)
		checkError(t, err, c.want)
	}
}

func TestDeclaredChoices(t *testing.T) {
	opts := Options{Inputs: dgsmal.Inputs{dgsmal.Choice("a", "max", "none", "TRUE"), dgsmal.Choice("b", "50", "0.5", "2")}}
	const want = "[a b] [y] [[2 1] [1 2] [0 0]] [[1] [2] [3]]"
	checkRuns(t, textFile("a;b;y\ntrue;0,5;1\nNone;2.0;2\nmax;50;3\n;2;4\n"), nil, opts, want, `line 5: "a" has no level (empty); left out`)
	checkRuns(t, textFile("TRUE .5 1\nnone 2 2\nmax 50 3\n"), nil, opts, want, "")
	_, err := parseRuns(textFile("a,b,y\nmax,1,3\n"), nil, opts)
	checkError(t, err, `line 2: "b" is "1", which is none of its levels "50", "0.5", "2"`)
	checkRuns(t, textFile("n;y\n1.500;7\n"), nil, Options{Inputs: dgsmal.Inputs{dgsmal.Choice("n", "900", "1500")}}, "[n] [y] [[1]] [[7]]", "")
	checkRuns(t, textFile("a,b,car,y\nmax,2,4runner,1\nmax,2,jetta,2\nmax,2,golf,3\n"), nil, opts, "[a b] [y] [[0 2] [0 2] [0 2]] [[1] [2] [3]]", "")
	_, err = parseRuns(textFile("a,u,v\n1,2,3\n"), nil, Options{Outputs: []string{"u,v"}})
	checkError(t, err, "Name each output on its own")
	checkRuns(t, textFile("a,u,v\np,1,2\nq,3,4\np,,\nq,5,6\n"), nil, Options{Outputs: []string{"u", "v"}}, "[a] [u v] [[0] [1] [0] [1]] [[1 2] [3 4] [NaN NaN] [5 6]]", `"u" has no number|"v" has no number`)
	opts.NoOutputs = true
	checkRuns(t, textFile("b,a\n2,max\n"), nil, opts, "[a b] [] [[0 2]] [[]]", "")
	checkRuns(t, textFile("max,2\nnone,50\n"), nil, opts, "[a b] [] [[0 2] [1 0]] [[] []]", "")

	twoLevels := checkRuns(t, textFile("a,b,y\n0,-5,1\n1,-5,2\n0,5,3\n1,5,4\n"), nil, Options{Inputs: ab}, "[a b] [y] [[0 -5] [1 -5] [0 5] [1 5]] [[1] [2] [3] [4]]", "")
	if !slices.Equal(twoLevels.Inputs, ab) {
		t.Errorf("declared inputs became %v", twoLevels.Inputs)
	}
}

func TestLevelsComeBackAsWritten(t *testing.T) {
	levels := []string{"cold", "none", "NA", "10", "-1", "007", "1.10", "1.1", "=A1", "1/2", "#2", "a,b", "cast iron", "true", "mean", "total", "failed", "mm", "5 mm"}
	inputs := dgsmal.Inputs{dgsmal.Choice("c", levels...), dgsmal.Choice("d", levels...)}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		rows := make([][]float64, 1+rng.IntN(6))
		for i := range rows {
			rows[i] = []float64{float64(rng.IntN(len(levels))), float64(rng.IntN(len(levels))), rng.Float64()}
		}
		var out bytes.Buffer
		if err := WriteRuns(&out, inputs, []string{"c", "d", "y"}, rows); err != nil {
			t.Fatal(err)
		}
		runs, err := parseRuns(textFile(out.String()), nil, Options{Inputs: inputs})
		if err != nil || !slices.EqualFunc(runs.X, rows, func(x, row []float64) bool { return slices.Equal(x, row[:2]) }) {
			t.Errorf("%q: %v", &out, err)
		}
	}
	var out bytes.Buffer
	if err := WriteRuns(&out, inputs, []string{"id", "c"}, [][]float64{{1, 1}, {2, 4}, {3, 8}, {4, 9}}); err != nil || out.String() != "id,c\n1,none\n2,-1\n3,\"'=A1\"\n4,\"'1/2\"\n" {
		t.Errorf("got %q, %v", &out, err)
	}
	checkError(t, WriteRuns(&out, inputs, []string{"c"}, [][]float64{{99}}), "no level 99")
}

func TestAFullFactorialComesOutRight(t *testing.T) {
	text := "size,switch,material,y\n"
	for _, size := range []float64{10, 20, 50} {
		for _, on := range []float64{-1, 1} {
			for m, material := range []string{"oak", "ash", "elm"} {
				text += fmt.Sprintf("%g,%g,%s,%g\n", size, on, material, size/10+on+float64(m%2*3))
			}
		}
	}
	runs, err := parseRuns(textFile(text), nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := runs.Readings[0].String(); !strings.Contains(got, `"switch" (choice), "material" (choice)`) {
		t.Errorf("got %s", got)
	}
	model, err := runs.Model(t.Context(), dgsmal.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, variance := range []float64{26, 9, 18} { // in ninths
		if got := model.Result().Outputs[0].Inputs[i]; math.Abs(got.SobolTotal.Value-variance/53) > 0.02 {
			t.Errorf("%s has %v, want %.3f", got.Name, got.SobolTotal, variance/53)
		}
	}
}
