package journal

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/layout"
)

func fixtureText(t testing.TB) string {
	text, err := os.ReadFile("../../testdata/format1/" + FileName)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func replayText(text string) (*Journal, error) {
	j := New("study", nil, nil)
	return j, j.replay([]byte(text))
}

func summary(j *Journal) string {
	text := fmt.Sprint(j.Inputs, j.Settings, j.Command)
	for _, e := range j.Evaluations {
		text += fmt.Sprint(*e)
	}
	return text
}

func TestEveryCutAfterTheFirstLineIsRecovered(t *testing.T) {
	t.Parallel()
	text := strings.Join(strings.SplitAfter(fixtureText(t), "\n")[:6], "")
	for cut := strings.Index(text, "\n"); cut <= len(text); cut++ {
		want := strings.Count(text[:min(cut+1, len(text))], "\n")
		for _, tail := range []string{"", "\n", "\x00\x00\x00"} {
			if s, err := replayText(text[:cut] + tail); err != nil || s.file.records != want {
				t.Fatalf("cut at %d, then %q: %d records, want %d; %v", cut, tail, s.file.records, want, err)
			}
		}
	}
}

func TestNoChangedByteIsMisread(t *testing.T) {
	t.Parallel()
	lines := strings.SplitAfter(fixtureText(t), "\n")[:7]
	text := strings.Join(lines, "")
	for at := range len(text) - len(lines[6]) {
		damaged := []byte(text)
		damaged[at] ^= 1
		if _, err := replayText(string(damaged)); err == nil {
			t.Fatalf("a change at byte %d went unnoticed", at)
		}
	}
}

func TestJournalSurvivesAnEditor(t *testing.T) {
	text := fixtureText(t)
	want, err := replayText(text)
	if err != nil {
		t.Fatal(err)
	}
	for name, edited := range map[string]string{
		"byte-order mark": "\ufeff" + text,
		"CR LF":           strings.ReplaceAll(text, "\n", "\r\n"),
		"blank lines":     "\n" + strings.ReplaceAll(text, "\n", "  \n\n"),
		"no checksums":    strings.ReplaceAll(wholeRecordEnd.ReplaceAllString(text, "}"), ",}", "}"),
	} {
		if got, err := replayText(edited); err != nil || summary(got) != summary(want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzJournal(f *testing.F) {
	text := fixtureText(f)
	f.Add(text)
	// Without checksums, mutations reach the rules behind them.
	bare := strings.ReplaceAll(wholeRecordEnd.ReplaceAllString(text, "}"), ",}", "}")
	f.Add(bare)
	f.Add(`{"n":1,"event":"study","format":1,"inputs":[{"name":"a","upper":1}]}
{"n":2,"event":"settings","settings":{"outputs":["y"]}}
{"n":3,"event":"start","id":1,"x":[0.5]}
{"n":4,"event":"result","id":1,"y":[1]}`)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := replayText(text)
		if err != nil {
			return
		}
		if sound := text[:s.file.size]; sound+string(s.file.torn) != text {
			t.Fatal("the sound and torn parts do not make up the file")
		} else if again, err := replayText(sound); err != nil || summary(again) != summary(s) {
			t.Fatalf("the sound part reads differently: %v", err)
		}
		learner, err := dgsmal.NewLearner(s.Inputs, layout.WithSomeLengths(dgsmal.Options{Outputs: s.Settings.Outputs, Series: s.Settings.Series}))
		for _, e := range s.Where((*Evaluation).Succeeded) {
			if len(e.Y) != s.Settings.Layout().Width() {
				t.Fatalf("evaluation %d has %d values", e.ID, len(e.Y))
			}
			if err == nil {
				_ = learner.Tell(e.X, e.Y...) // it may refuse, but not panic
			}
		}
	})
}

func TestAWriterOnAnotherMachineIsNotOverwritten(t *testing.T) {
	for name, text := range map[string]string{"whole": fixtureText(t), "torn": fixtureText(t) + `{"n":99,"ev`, "new": ""} {
		dir := t.TempDir()
		if text != "" {
			if err := os.WriteFile(filepath.Join(dir, FileName), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		var both [2]*Journal
		for i := range both {
			j := New(dir, func(string) {}, func(Settings) error { return nil })
			if i == 0 {
				_ = j.Lock(t.Context())
				defer j.Close()
			} else {
				j.lock = both[0].lock // each believes that it has the lock
			}
			if both[i] = j; errors.Is(j.Load(), ErrNoStudy) {
				_ = j.Declare(dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1), dgsmal.Uniform("c", 0, 1)})
			}
		}
		ask := func(j *Journal, v float64) error {
			return j.Commit(Record{Event: EventAsk, ID: len(j.Evaluations) + 1, X: []float64{v, 1, 1}})
		}
		if err := errors.Join(ask(both[0], 0.25), ask(both[0], 0.5)); err != nil {
			t.Fatal(err)
		}
		if err := ask(both[1], 0.75); err == nil || !strings.Contains(err.Error(), "changed by another process") {
			t.Errorf("%s: the second writer got %v", name, err)
		}
		if kept := New(dir, nil, nil); kept.Load() != nil || summary(kept) != summary(both[0]) {
			t.Errorf("%s: the first writer's records are gone", name)
		}
	}
}
