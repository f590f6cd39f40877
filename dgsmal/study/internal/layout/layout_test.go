package layout

import (
	"fmt"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestValuesFollowTheirNames(t *testing.T) {
	from := Layout{[]string{"p", "q"}, []dgsmal.SeriesOutput{{Name: "T", Steps: 2}, {Name: "U", Steps: 1}}}
	to := Layout{[]string{"q", "r"}, []dgsmal.SeriesOutput{{Name: "U", Steps: 2}, {Name: "T", Steps: 2}}}
	if got := fmt.Sprint(to.Join(from.Split([]float64{1, 2, 3, 4, 5}))); got != "[2 NaN NaN NaN 3 4]" {
		t.Errorf("got %s", got)
	}
	if got := from.Label(1) + " " + from.Label(3); got != "q T[2]" {
		t.Errorf("the labels are %s", got)
	}
}

func TestUnnamedValuesFillALayout(t *testing.T) {
	for _, c := range []struct {
		outputs []string
		values  int
		want    string
	}{
		{nil, 2, "[{y1 0 1 false} {y2 1 2 false}]"},
		{[]string{"T[*]", "p"}, 4, "[{p 0 1 false} {T 1 4 true}]"},
		{[]string{"p"}, 2, "has 2 numbers where the study has 1"},
		{[]string{"T[*]", "U[*]"}, 4, `where the series "T" ends`},
	} {
		l, err := Of(WithSeriesMarked(dgsmal.Options{Outputs: c.outputs})).Holding(c.values)
		if got := fmt.Sprint(l.Slots(), err); !strings.Contains(got, c.want) {
			t.Errorf("%d values for %q gave %s, want %s", c.values, c.outputs, got, c.want)
		}
	}
}
