package study

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/study/internal/journal"
)

// fixture is a study written by the first release. It must never be changed.
const fixture = "testdata/format1"

func fixtureText(t testing.TB) string { return readFile(t, filepath.Join(fixture, journal.FileName)) }

func summary(s *Study) string {
	return fmt.Sprint(s.book.Inputs, s.book.Settings, s.book.Command, s.Evaluations())
}

func TestFormat1IsRead(t *testing.T) {
	dir := t.TempDir() // for the fit's cache
	must(t, os.CopyFS(dir, os.DirFS(fixture)))
	s, err := Read(dir)
	must(t, err)
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.LogUniform("débit max", 1, 10), dgsmal.Uniform("c", 3, 3)}
	want := journal.Settings{Model: "paper", Acq: "qr", Budget: 11, Seed: 3, Outputs: []string{"sum", "product"}}
	if !slices.Equal(s.Inputs(), inputs) || !reflect.DeepEqual(s.book.Settings, want) {
		t.Errorf("got %v with %+v", s.Inputs(), s.book.Settings)
	}
	var succeeded, failed, pending int
	for _, e := range s.Evaluations() {
		switch {
		case e.Pending:
			pending++
		case e.Failure != "":
			failed++
		case e.Y[0] == 2*e.X[0]+e.X[1] && (e.Y[1] == e.X[0]*e.X[2] || !runvalues.Present(e.Y[1])):
			succeeded++
		}
	}
	if succeeded != 10 || failed != 2 || pending != 2 {
		t.Errorf("%d right, %d failed and %d pending; want 10, 2 and 2", succeeded, failed, pending)
	}
	if sq := answer(t, s).Outputs[0].Inputs[0].Sq.Value; sq < 3 || sq > 5 {
		t.Errorf("the squared DGSM of a is %v, want about 4", sq)
	}
}

// Release 54e400c was told these runs of y = b, and could then give no answer. A new one is refused.
func TestAStudyWithAnExtremeShapeIsRead(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/extreme")))
	s, err := Read(dir)
	must(t, err)
	if got := s.Evaluations(); len(got) != 10 || slices.ContainsFunc(got, func(e Evaluation) bool { return e.Y[0] != e.X[1] }) {
		t.Errorf("got %v", got)
	}
	if b := answer(t, s).Outputs[0].Inputs[1]; b.Raw.Lo > 1 || b.Raw.Hi < 1 || b.Raw.Hi-b.Raw.Lo > 0.1 {
		t.Errorf("got %+v", b)
	}
	if got := fmt.Sprint(s.Warnings()); !strings.Contains(got, "leaves out its tails") {
		t.Errorf("the warnings are %s", got)
	}
	_, err = Open(t.Context(), filepath.Join(dir, "new"), s.Inputs(), dgsmal.Options{})
	wantError(t, err, "shape is too extreme")
}

func TestFormat1IsContinued(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(fixture)))
	s, err := Open(t.Context(), dir, nil, dgsmal.Options{})
	must(t, err)
	defer s.Close()
	points, err := s.Ask(t.Context(), 1)
	must(t, err)
	if points[0].ID != 15 || !strings.HasPrefix(readFile(t, s.book.Path()), fixtureText(t)) {
		t.Errorf("got id %d, or the old records changed", points[0].ID)
	}
}

func TestTornLineIsSetAsideOnTheNextWrite(t *testing.T) {
	b := newBench(t)
	const torn = `{"n":99,"event":"res`
	for _, text := range []string{fixtureText(t) + torn, strings.TrimSpace(fixtureText(t))} {
		writeFile(t, b.journal(), text)
		s, err := Open(t.Context(), b.study(), nil, dgsmal.Options{})
		must(t, err)
		_, err = s.Ask(t.Context(), 1)
		must(t, err)
		s.Close()
		if again, err := Read(b.study()); err != nil || summary(again) != summary(s) {
			t.Errorf("read back %v", err)
		}
	}
	kept, _ := filepath.Glob(b.journal() + ".torn-*")
	if len(kept) != 1 || readFile(t, kept[0]) != torn {
		t.Errorf("kept %v", kept)
	}
}

func TestDamageIsReportedAndNothingIsWritten(t *testing.T) {
	b := newBench(t)
	text := fixtureText(t)
	lines := strings.SplitAfter(text, "\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	last := len(lines) - 2
	for want, damaged := range map[string]string{
		":5 is damaged: record 6 stands":      strings.Join(slices.Concat(lines[:4], lines[5:]), ""),
		":3 is damaged: record 2 stands":      lines[0] + lines[1] + strings.Join(lines[1:], ""),
		":2 is damaged: the line is not":      lines[0] + "<<<<<<< HEAD\n" + strings.Join(lines[1:], ""),
		":1 is damaged":                       text[:40],
		"the line is not a record":            text + `{"n":36,"event":"retry","id":9,}` + "\n",
		"it is empty":                         "",
		"is damaged: it is empty":             strings.Repeat("\x00", 4096), // as a power cut may leave it
		"UTF-16":                              wide,
		"has format 4":                        strings.Replace(text, `"format":1`, `"format":4`, 1),
		fmt.Sprintf(":%d is damaged", last+1): strings.Join(lines[:last], "") + strings.Replace(lines[last], `"id":`, `"id":1`, 1),
	} {
		writeFile(t, b.journal(), damaged)
		_, err := Open(t.Context(), b.study(), square, dgsmal.Options{})
		if wantError(t, err, want); readFile(t, b.journal()) != damaged {
			t.Errorf("%s: the journal was changed", want)
		}
	}
}
