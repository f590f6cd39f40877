package intake

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/study/internal/journal"
	"example.com/gsa/dgsmal/study/internal/journal/journaltest"
	"example.com/gsa/dgsmal/study/internal/results"
)

// feed records a run for each log, as a scheduler would, and returns what the journal then holds.
func feed(t *testing.T, settings journal.Settings, logs ...string) (*Intake, string) {
	t.Helper()
	j := journaltest.New(t, settings)
	reader, err := results.NewReader("", nil, j.Inputs)
	in := New(j, reader)
	for i, text := range logs {
		err = errors.Join(err, j.Commit(journal.Record{Event: journal.EventStart, ID: i + 1, X: []float64{0.5, 0.5}}))
		e := j.Numbered(i + 1)
		err = errors.Join(err, os.MkdirAll(j.FolderOf(e), 0o777), os.WriteFile(filepath.Join(j.FolderOf(e), task.Stdout), []byte(text), 0o666))
		got, fault := in.Read(e)
		err = errors.Join(err, fault, j.Transact(func() error { return in.Take(e, got) }), in.Reconsider(e, got))
	}
	kept := journal.New(j.Dir, nil, nil)
	if err = errors.Join(err, kept.Load()); err != nil {
		t.Fatal(err)
	}
	held := fmt.Sprint(kept.Settings.Layout().Names())
	for i, e := range kept.Evaluations {
		if held += fmt.Sprint(e.Y); fmt.Sprint(e.Y) != fmt.Sprint(j.Evaluations[i].Y) {
			t.Errorf("evaluation %d was %v, and is read back as %v", e.ID, j.Evaluations[i].Y, e.Y)
		}
	}
	return in, held
}

func TestNoGoodOutputIsLostForABadOne(t *testing.T) {
	stated := journal.Settings{Outputs: []string{"y"}, Series: []dgsmal.SeriesOutput{{Name: "T"}}}
	timed := journal.Settings{Axis: "t"}
	for name, c := range map[string]struct {
		settings journal.Settings
		logs     []string
		want     string
	}{
		"a short curve":          {stated, []string{`{"y":1,"T":[1,2]}`, `{"y":2,"T":[3]}`}, "[y T][1 1 2][2 NaN NaN]"},
		"none at first":          {stated, []string{`{"y":1}`, `{"y":2,"T":[3,4]}`}, "[y T][1 NaN NaN][2 3 4]"},
		"a short one first":      {stated, []string{`{"y":1,"T":[1]}`, `{"y":2,"T":[3,4]}`, `{"y":3,"T":[5,6]}`}, "[y T][1 NaN NaN][2 3 4][3 5 6]"},
		"a long one first":       {journal.Settings{}, []string{`{"T":[1,2,3]}`, `{"T":[3,4]}`, `{"T":[5,6]}`}, "[T][][3 4][5 6]"},
		"numbers without names":  {stated, []string{"1 1", "2 3 4", "3 5 6"}, "[y T][][2 3 4][3 5 6]"},
		"an early end":           {timed, []string{`{"y":1,"t":[0],"T":[7]}`, `{"y":2,"t":[0,1],"T":[3,4]}`}, "[y T][1 7 7][2 3 4]"},
		"a gap on an axis":       {timed, []string{`{"y":1,"t":[0,1],"T":[7,null]}`, `{"y":2,"t":[0,1],"T":[3,4]}`}, "[y T][1 NaN NaN][2 3 4]"},
		"times that turn":        {timed, []string{`{"y":1,"t":[0,1],"T":[1,2]}`, `{"y":2,"t":[0,2,1],"T":[3,4,5]}`}, "[y T][1 1 2][2 NaN NaN]"},
		"a series off the axis":  {timed, []string{`{"t":[0,1],"T":[1,2],"modes":[1,2,3]}`}, "[T modes][1 2 NaN]"},
		"no axis at first":       {timed, []string{`{"y":1}`, `{"y":2,"t":[0,1],"T":[3,4]}`}, "[y T][1 NaN NaN][2 3 4]"},
		"no axis in a later one": {timed, []string{`{"y":1,"t":[0,1],"T":[3,4]}`, `{"y":2,"T":[5,6]}`}, "[y T][1 3 4][2 NaN NaN]"},
	} {
		if _, got := feed(t, c.settings, c.logs...); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestTimesThatDifferArePointedOut(t *testing.T) {
	for logs, want := range map[[2]string]string{
		{"t T\n0 1\n1 2\n", "t T\n0 1\n2 2\n"}:                            "t",
		{"Index s T\n0 0 1\n1 1 2\n", "Index s T\n0 0 1\n1 1 2\n2 2 3\n"}: "s",
		{`{"T":[1,2],"time":[0,1]}`, `{"T":[1,2],"time":[0,2]}`}:          "time",
		{"t p T\n0 1 1\n1 2 2\n", "t p T\n0 1 1\n1.000001 5 3\n"}:         "",
		{"T p\n0 1\n1 2\n", "T p\n0 1\n2 2\n"}:                            "",
		{`{"T":[1,2],"pressure":[0,1]}`, `{"T":[1,2],"pressure":[0,2]}`}:  "",
		{"p T\n0 1\n2 2\n1 3\n", "p T\n0 1\n3 2\n1 3\n"}:                  "",
	} {
		in, _ := feed(t, journal.Settings{Series: []dgsmal.SeriesOutput{{Name: "T"}}}, logs[0], logs[1])
		if got := strings.Join(in.Notes(), ""); (got == "") != (want == "") || want != "" && !strings.HasPrefix(got, strconv.Quote(want)) {
			t.Errorf("%q gave %q, want %q", logs, got, want)
		}
	}
}
