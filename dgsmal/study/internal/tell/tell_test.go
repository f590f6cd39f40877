package tell

import (
	"errors"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/journal/journaltest"
)

func TestAConflictIsNamedAndNothingIsRecorded(t *testing.T) {
	j := journaltest.New(t, journal.Settings{Outputs: []string{"p"}, Series: []dgsmal.SeriesOutput{{Name: "T", Steps: 2}}})
	pass := func() error { return nil }
	if n, err := Record(j, nil, []Row{{X: []float64{0.1, 0.2}, Y: []float64{1, 2, 3}}}, pass); n != 1 || err != nil {
		t.Fatalf("%d recorded; %v", n, err)
	}
	fresh := Row{X: []float64{0.3, 0.4}, Y: []float64{4, 5, 6}}
	for want, y := range map[string][]float64{"p of evaluation 1": {9, 2, 3}, "T[2] of evaluation 1": {1, 2, 9}} {
		_, err := Record(j, nil, []Row{fresh, {ID: 1, Y: y}}, pass)
		if !errors.Is(err, ErrConflict) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Record(j, nil, []Row{fresh}, func() error { return errors.New("refused") }); err == nil || len(j.Evaluations) != 1 {
		t.Errorf("%d evaluations after %v", len(j.Evaluations), err)
	}
}
