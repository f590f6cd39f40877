package deck

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/gsa/dgsmal"
)

var (
	awkward = dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("débit max", 0, 1e7)}
	point   = []float64{0.30000000000000004, 2e6}
)

func TestTemplateKeepsEveryOtherByte(t *testing.T) {
	const deck = "µ {a}\r\n{\"q\": {débit max}} {{a}} {R1*2} { a } {A} {} }{ {a"
	const want = "µ 0.30000000000000004\r\n{\"q\": 2000000} {0.30000000000000004} {R1*2} { a } {A} {} }{ {a"
	path := filepath.Join(t.TempDir(), "deck")
	check := func(name any, deck, want string) {
		template, err := readTemplate(writeFile(t, path, deck), newLexicon(awkward.Names()))
		must(t, err)
		if got := string(template.fill(awkward, point)[0].Data); got != want {
			t.Errorf("%v: got %q, want %q", name, got, want)
		}
	}
	for _, e := range append([]encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252}, wideEncodings...) {
		from, _ := e.NewEncoder().String(deck)
		to, _ := e.NewEncoder().String(want)
		check(e, from, to)
	}
	check("decomposed accent", "{de\u0301bit max}", "2000000")
	check("binary", "\xff\xfe\x00\xd8{débit max}\x00", "\xff\xfe\x00\xd82000000\x00")
}

func TestArguments(t *testing.T) {
	t.Chdir(t.TempDir())
	here, _ := os.Getwd()
	for _, name := range []string{"model.py", "decks/deck.in", "2000000", "mesh-2000000", "study/x", "deck.in", "4/x"} {
		writeFile(t, name, "{a}")
	}
	self, _ := os.Executable()
	work := filepath.Join(here, "work")
	in := filepath.Join
	for _, c := range []struct {
		template   string
		args, want []string
	}{
		{"", nil, []string{"0.30000000000000004", "2000000"}},
		{"", []string{"model.py", "{x}", ""}, []string{in(here, "model.py"), "{x}", "", "0.30000000000000004", "2000000"}},
		{"", []string{"{débit max}", "mesh-{débit max}", "-a={a};$HOME"}, []string{"2000000", in(here, "mesh-2000000"), "-a=0.30000000000000004;$HOME"}},
		{"", []string{"--in=./model.py", "./decks", "study", "out.dat", "{débit max}"}, []string{"--in=" + in(here, "model.py"), in(here, "decks"), "study", "out.dat", "2000000"}},
		{"", []string{"-n", "4", "2000000", "--mode=decks", "decks/", ".", "{a}"}, []string{"-n", "4", "2000000", "--mode=decks", in(here, "decks"), here, "0.30000000000000004"}},
		{"decks/deck.in", []string{"./decks/deck.in", "-i=" + in(here, "decks/deck.in"), "deck.in"}, []string{in(work, "deck.in"), "-i=" + in(work, "deck.in"), "deck.in"}},
	} {
		p, err := New(Spec{Command: append([]string{self}, c.args...), Templates: []string{c.template}}, awkward, "study")
		must(t, err)
		if got, _ := p.arguments(point, work); !slices.Equal(got[1:], c.want) {
			t.Errorf("%q became %q, want %q", c.args, got, c.want)
		}
	}
}

func TestALongPathIsNotForcedOnASolver(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "deck.in", "{a}")
	must(t, os.Chmod(writeFile(t, "solve.sh", "#!/bin/sh\n"), 0o777))
	self, _ := os.Executable()
	deep := filepath.Join(t.TempDir(), strings.Repeat("deep", 20))
	whole := filepath.Join(deep, "deck.in")
	for _, c := range []struct {
		command []string
		want    string
	}{
		{[]string{self, "-i", "deck.in"}, "deck.in"},
		{[]string{self, "--in=./deck.in"}, "--in=deck.in"},
		// A script may change its folder before it opens the deck.
		{[]string{"./solve.sh", "deck.in"}, whole},
		{[]string{self, "solve.sh", "deck.in"}, whole},
		{[]string{self, "-c", `cd ..; solve "$0"`, "deck.in"}, whole},
	} {
		p, err := New(Spec{Command: c.command, Templates: []string{"deck.in"}}, awkward, "study")
		must(t, err)
		if got, _ := p.arguments(point, deep); got[len(got)-1] != c.want {
			t.Errorf("%q became %q, want it to end in %q", c.command, got, c.want)
		}
	}
}

func TestAFolderThatIsNotTheEvaluationsIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	here, _ := os.Getwd()
	deck := writeFile(t, "decks/deck.in", "{a}{b}")
	writeFile(t, "meshes/wing", "")
	for _, c := range []struct {
		sim  Spec
		want string
	}{
		{Spec{Command: []string{"--run-dir=."}, Templates: []string{deck}}, "`--run-dir=.` is passed as `--run-dir=" + here + "`"},
		{Spec{Command: []string{"./", "./", here}, ResultFile: "out"}, "`./` is passed as"},
		{Spec{Command: []string{"decks/"}, Templates: []string{deck}}, "passed as `" + filepath.Join(here, "decks") + "`"},
		{Spec{Command: []string{"."}}, ""},
		{Spec{Command: []string{"./meshes", "", "--dir=", "-c", "solve --run-dir=.", deck}, Templates: []string{deck}}, ""},
		{Spec{Command: []string{"decks"}, Templates: []string{deck}}, ""}, // its copy holds the filled template
	} {
		notes := slices.DeleteFunc(notesOn(t, c.sim, square), func(note string) bool { return !strings.Contains(note, "sh -c") })
		if len(notes) != min(len(c.want), 1) || !strings.Contains(strings.Join(notes, ""), c.want) {
			t.Errorf("%q gave %q, want %q", c.sim.Command, notes, c.want)
		}
	}
}

func TestInputsThatNeverReachTheSimulatorAreNamed(t *testing.T) {
	self, _ := os.Executable()
	for arg, want := range map[string]string{"-v": "", "BEGIN {print ARGV[1]}": "", `print({"y": 1})`: "", "{a}{b}": "", "{a} {B}": "never given {b}:", "{ a }": "none of {a}, {b} is"} {
		p, err := New(Spec{Command: []string{self, arg}}, square, "study")
		must(t, err)
		if got := p.Doubt(); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q gave %q, want %q", arg, got, want)
		}
	}
}

func TestSameFilesFromAnotherFolderAreNoChange(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, "sub", "model.py"), "")
	before := Command{Args: []string{"python", "sub/model.py", "\ufffd"}, Folder: dir}
	for _, now := range []Command{
		{Args: []string{"python", "model.py", "\xe9"}, Folder: filepath.Join(dir, "sub")},
		{Args: before.Args, Folder: filepath.Join(dir, "moved")},
	} {
		if change := now.Change(before); change != "" {
			t.Error(change)
		}
	}
}
