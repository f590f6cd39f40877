//go:build unix

package study

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.com/gsa/dgsmal/study/internal/journal"
)

// printing is a simulator that runs the script with a and b in $a and $b.
func (b bench) printing(script string) Simulator {
	return shell(`a={a} b={b}; echo $DGSMAL_ID >>` + filepath.Join(b.dir, "finished") + "; " + script)
}

// checkEchoes checks that the study on the disk has these outputs, that each holds
// the input at its place in from, and that no evaluation ran twice.
func (b bench) checkEchoes(t *testing.T, outputs []string, from ...int) {
	t.Helper()
	s, err := Read(b.study())
	must(t, err)
	if paid := b.ledger("finished"); !slices.Equal(s.Outputs(), outputs) || len(paid) != len(s.Evaluations()) {
		t.Fatalf("the outputs are %q, and the simulator finished %v", s.Outputs(), paid)
	}
	for _, e := range s.Evaluations() {
		if !slices.EqualFunc(e.Y, from, func(y float64, input int) bool { return y == e.X[input] }) {
			t.Errorf("got %+v", e)
		}
	}
}

func TestMisnamedOutputIsMendedFromTheLogs(t *testing.T) {
	b := newBench(t)
	sim, opts := b.printing(`echo "{'lift': $a, 'drag': $b, 'error': None}"`), quick(6)
	opts.Outputs = []string{"Lift"}
	_, err := b.run(t, opts, sim)
	wantError(t, err, "no number named Lift, only lift, drag")

	opts.Outputs = []string{"lift"}
	b.runWarned(t, opts, sim)
	b.checkEchoes(t, opts.Outputs, 0)

	opts.Outputs = []string{"drag", "lift"}
	b.runWarned(t, opts, sim)
	b.checkEchoes(t, opts.Outputs, 1, 0)

	before := readFile(t, b.journal())
	opts.Outputs = []string{"thrust"}
	_, err = b.run(t, opts, sim)
	if wantError(t, err, "no kept log can be read in the new way"); readFile(t, b.journal()) != before {
		t.Error("a slip changed the journal")
	}
}

func TestWrongPatternIsMendedFromTheLogs(t *testing.T) {
	b := newBench(t)
	sim := b.printing(`echo "guess $b"; echo "final $a"; echo "final $b" >report; echo bye`)
	for _, c := range []struct {
		file, rule string
		input      int
	}{{"", `q=guess (\S+)`, 1}, {"", `q=final (\S+)`, 0}, {"report", `q=final (\S+)`, 1}} {
		sim.ResultFile, sim.Extract = c.file, []string{c.rule}
		b.runWarned(t, quick(3), sim)
		b.checkEchoes(t, []string{"q"}, c.input)
	}

	// Values that were read in two ways are never mixed.
	must(t, os.RemoveAll(filepath.Join(b.study(), journal.RunsName, "0002")))
	sim.ResultFile = ""
	_, err := b.run(t, quick(3), sim)
	wantError(t, err, "evaluation 2 has no log to read again")
	b.checkEchoes(t, []string{"q"}, 1)
}

func TestOutputThatTheFirstResultLacksIsAdded(t *testing.T) {
	b := newBench(t)
	s, _ := b.runWarned(t, quick(5), b.printing(`
		if [ $DGSMAL_ID = 1 ]; then echo '{"iterations": 500}'; else echo "{\"iterations\": 9, \"lift\": $a, \"error\": null}"; fi`))
	if !slices.Equal(s.Outputs(), []string{"iterations", "lift"}) || len(b.ledger("finished")) != 5 {
		t.Fatalf("the outputs are %q, from the runs %v", s.Outputs(), b.ledger("finished"))
	}
	for _, e := range s.Evaluations() {
		want := fmt.Sprint([]float64{9, e.X[0]})
		if e.ID == 1 {
			want = "[500 NaN]"
		}
		if fmt.Sprint(e.Y) != want {
			t.Errorf("got %+v", e)
		}
	}
}

func TestResultsWithNothingInCommonWithTheFirstAreKept(t *testing.T) {
	b := newBench(t)
	s, _ := b.runWarned(t, quick(8), b.printing(`if [ $DGSMAL_ID = 1 ]; then echo '{"iterations": 500}'; else echo "{\"lift\": $a}"; fi`))
	lift := slices.Index(s.Outputs(), "lift")
	for _, e := range s.Evaluations()[1:] {
		if lift < 0 || e.Y == nil || e.Y[lift] != e.X[0] || len(b.ledger("finished")) != 8 {
			t.Fatalf("got %+v for %q, from the runs %v", e, s.Outputs(), b.ledger("finished"))
		}
	}
}
