package claims

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal/experiment"
)

func TestCompareCountsClearDifferences(t *testing.T) {
	var s study
	add := func(problem, acq string, values ...float64) {
		metrics := map[experiment.Metric][]float64{sq.metric: values, rankSq.metric: values}
		s.Results = append(s.Results, experiment.Summary{Problem: problem, Acq: acq, Final: metrics, Average: metrics})
	}
	add("lower", "new", 1, 2, 3)
	add("lower", "old", 8, 9, 10)
	add("mixed", "new", 1, 5, 3)
	add("mixed", "old", 4, 1, 3)
	add("unshared", "old", 1, 1, 1)
	if got := s.compare("new", "old", sq)[4]; got != "1 / 1 / 0" {
		t.Errorf("a lower error counts as %s", got)
	}
	if got := s.compare("new", "old", rankSq)[3:]; !slices.Equal(got, []string{"–", "0 / 1 / 1", "0 / 1 / 1"}) {
		t.Errorf("a lower NDCG counts as %s", got)
	}
}

func TestEachProtocolKeepsItsLabel(t *testing.T) {
	published, corrected := study{experiment.Results{{Acq: "stale"}}}, study{experiment.Results{{Acq: "fresh"}}}
	compute := func(s study) table { return table{{"name", "value"}, {"row", s.Results[0].Acq}} }
	for want, r := range map[string]recipe{
		"[[name as published: value corrected: value] [row stale fresh]]":        beside(1, compute),
		"[[name protocol value] [row as published stale] [row corrected fresh]]": stacked(1, compute),
	} {
		if got := fmt.Sprint([][]string(r(published, corrected))); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFillReplacesOnlyTheTables(t *testing.T) {
	got, err := Fill("before\n<!-- table: entropies -->\n| stale |\n\nafter\n", nil, nil)
	if err != nil || strings.Contains(got, "stale") ||
		!strings.HasPrefix(got, "before\n<!-- table: entropies -->\n| approximation |") || !strings.HasSuffix(got, "|\n\nafter\n") {
		t.Errorf("got %q, error %v", got, err)
	}
	if _, err := Fill("<!-- table: absent -->\n", nil, nil); err == nil {
		t.Error("an unknown table was passed over")
	}
}
