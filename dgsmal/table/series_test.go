package table

import (
	"fmt"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
)

func TestSeries(t *testing.T) {
	const text = "id,a,T_10 [K],b,T_2 [K],q[1],q[2],peak\n1,0.5,1.5,-2,2.5,7,8,9\n2,0.25,3.5,3.5,4.5,5,6,7\n"
	opts := Options{Inputs: ab, Series: []string{"t_*", "q[?]"}}
	runs := checkRuns(t, textFile(text), nil, opts, "[a b] [peak] [[0.5 -2] [0.25 3.5]] [[9 1.5 2.5 7 8] [7 3.5 4.5 5 6]]", "")
	if got := fmt.Sprint(lists.Map(runs.Series, func(s dgsmal.SeriesOutput) []any { return []any{s.Name, s.Steps, s.Labels} })); got != "[[t 2 [T_10 [K] T_2 [K]]] [q 2 [q[1] q[2]]]]" {
		t.Errorf("got %s", got)
	}
	if got := runs.Readings[0].String(); !strings.Contains(got, `outputs "peak"; series "t" (2 steps, "T_10 [K]" to "T_2 [K]"), "q" (2 steps, "q[1]" to "q[2]"); ids "id"`) {
		t.Errorf("got %s", got)
	}
	only := Options{Series: []string{"T_*"}}
	checkRuns(t, textFile("a,T_1,T_2,b\n0.5,1,2,0.1\n0.25,3,,0.2\n"), nil, only, "[a b] [] [[0.5 0.1] [0.25 0.2]] [[1 2] [3 NaN]]", `line 3: the series "T" lacks a number, first under "T_2"`)
	checkRuns(t, textFile("a,T_in,T_1,T_2\n0.5,9,1,2\n0.25,8,3,4\n"), nil, only, "[a] [] [[0.5] [0.25]] [[9 1 2] [8 3 4]]", `"T_in": taken among the numbered steps`)
	checkRuns(t, textFile("0.5 -2\n0.25 3.5\n"), new(textFile("1 2 3\n4 5 6\n")), Options{Inputs: ab, Series: []string{"*"}}, "[a b] [] [[0.5 -2] [0.25 3.5]] [[1 2 3] [4 5 6]]", "")
	_, err := parseRuns(textFile("a,y\n1,2\n"), nil, only)
	checkError(t, err, `no column of numbers is left for the series "T_*"`)
}

func TestLongSeries(t *testing.T) {
	const steps = 100_000
	text := "a,b," + strings.Join(numbered("T_", steps), ",") + strings.Repeat("\n0.5,1"+strings.Repeat(",2.5", steps-1)+",7", 2)
	runs, err := parseRuns(textFile(text), nil, Options{Inputs: ab, Series: []string{"T_*"}})
	if err != nil {
		t.Fatal(err)
	}
	if s := runs.Series[0]; s.Steps != steps || s.Labels[steps-1] != "T_100000" || runs.Y[1][steps-1] != 7 {
		t.Errorf("%d steps, the last %v", s.Steps, runs.Y[1][steps-1])
	}
}
