package assist

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/tools/nb/internal/cell"
)

const library = `// Package rig holds a test rig.
package rig

import "strings"

// A Rig pulls on a sample.
type Rig struct {
	// Load is in newtons.
	Load  float64
	Log   strings.Builder // of every pull
	Frame
	secret int
}

type Frame struct{ Height float64 }

// Lift raises the frame.
func (f *Frame) Lift(by float64) {}

// New builds a rig.
func New(load float64) (*Rig, error) { return nil, nil }

// Must drops the error.
func Must[T any](value T, err error) T { return value }

// Limit is the most that it bears.
const Limit = 12

func hidden() {}
`

const earlier = `import text "strings"

// bench is set up once.
var bench = rig.Must(rig.New(1))

type point struct{ x, y float64 }

// norm is a length.
func (p point) norm() float64 { return 0 }
`

// asker returns a function that asks at the ‸ in a cell.
func asker(t *testing.T) func(source string) Question {
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module lab.example/rig\n\ngo 1.26\n", "rig.go": library} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	c, err := cell.Parse(1, earlier)
	if err != nil {
		t.Fatal(err)
	}
	program, err := cell.Memory{}.Add(c)
	if err != nil {
		t.Fatal(err)
	}
	packages := NewPackages(dir, os.Environ())
	return func(source string) Question {
		before, after, _ := strings.Cut(source, "‸")
		return Question{before + after, len(before), program.Decls, packages}
	}
}

func TestComplete(t *testing.T) {
	const members = "Frame Height Lift Load Log"
	ask := asker(t)
	for source, want := range map[string]string{
		"rig.‸":                                         "Frame Limit Must New Rig",
		"%%\nrig.‸":                                     "Frame Limit Must New Rig",
		"%%\nrig.‸\nfmt.Println()":                      "Frame Limit Must New Rig",
		"import r \"lab.example/rig\"\nr.N‸":            "New",
		"import \"lab.example/rig\"\n%%\nrig.N‸":        "New",
		"import . \"lab.example/rig\"\n%%\nLim‸":        "Limit",
		"import \"far.example/gone\"\n%%\nrig.N‸":       "New",
		"%%\ntext.TrimP‸":                               "TrimPrefix",
		"%%\nmath.Sq‸(2)":                               "Sqrt Sqrt2 SqrtE SqrtPhi SqrtPi",
		"%%\nrand.Text()\nrand.Pr‸":                     "Prime",
		"%%\nbench.‸":                                   members,
		"%%\nbench.Log.WriteS‸":                         "WriteString",
		"%%\nr, err := rig.New(2)\nfmt.Println(r.‸":     members,
		"%%\nr := rig.Must(rig.New(2))\nif r.‸":         members,
		"%%\nfor i := range int(bench.‸":                members,
		"%%\nfor _, r := range []rig.Rig{} {\n\tr.‸\n}": members,
		"%%\nx := := 1\nfmt.Println(bench.‸)":           members,
		"%%\ndefer bench.‸":                             members,
		"%%\nswitch bench.‸":                            members,
		"%%\nswitch {\ncase bench.‸":                    members,
		"%%\nfor i := 0; i < bench.‸":                   members,
		"%%\nif r := bench.‸":                           members,
		"r := rig.Rig{}\nr.‸":                           members,
		"func f(r rig.Rig) {\n\tgo func() { r.‸":        members,
		"!ls\r\n%%\r\nbench.‸\r\n":                      members,
		"%%\nlater().‸\n}\nfunc later() point {":        "norm x y",
		"%%\nrig.Frame{}.‸":                             "Height",
		"var bench point\n%%\nbench.‸":                  "norm x y",
		"%%\nrig := point{}\nrig.‸":                     "norm x y",
		"%%\n_ = rig.Rig{‸}":                            "Frame Load Log",
		"%%\n_ = &rig.Rig{Load: 1, L‸":                  "Log",
		"%%\n_ = rig.Rig{\n\tLoad: 1,\n\tL‸\n}":         "Log",
		"%%\n_ = rig.Rig{Load: benc‸}":                  "bench",
		"%%\nbenchA := 1\nbenc‸\nbenchB := 2":           "bench benchA",
		"%%\n{ benchA := 1 }\nbenc‸":                    "bench",
		"%%\nformula := 1\nprint(for‸)":                 "format formula",
		"strco‸":                                        "strconv",
		"import \"lab.ex‸\"":                            "lab.example/rig",
		"import (\n\t\"fmt\"\n\tr \"lab.ex‸":            "lab.example/rig",
		"%re‸":                                          "%remove %reset",
		"%%\n// bench.‸":                                "",
		"%%\nprint(\"bench.‸\")":                        "",
		"!echo bench.‸":                                 "",
		"%%writefile a\nbench.‸":                        "",
		"%%\nnothing.‸":                                 "",
		"%%\nprint(1.‸":                                 "",
	} {
		q := ask(source)
		start, candidates := q.Complete(t.Context())
		var got []string
		for _, c := range candidates {
			if got = append(got, c.Text); !strings.HasPrefix(c.Text, q.Source[start:q.Cursor]) {
				t.Errorf("%q: %s would replace %q", source, c.Text, q.Source[start:q.Cursor])
			}
		}
		if !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("%q: got %q, want %s", source, got, want)
		}
	}
}

func TestExplain(t *testing.T) {
	const newDoc = "func rig.New(load float64) (*rig.Rig, error)\n\nNew builds a rig."
	const packageDoc = "package rig (\"lab.example/rig\")\n\nPackage rig holds a test rig."
	ask := asker(t)
	for source, want := range map[string]string{
		"rig.New‸":                          newDoc,
		"%%\nrig.‸New(1)":                   newDoc,
		"%%\nrig.N‸ew(1)":                   newDoc,
		"%%\nrig.New(‸":                     newDoc,
		"%%\nrig.Must(rig.New(1 + ‸":        newDoc,
		"%%\nrig.Must(rig.New(1, ‸))":       newDoc,
		"%%\nr‸ig.New(1)":                   packageDoc,
		"rig‸":                              packageDoc,
		"%%\nrig.Must(rig.New(1), ‸)":       "func rig.Must[T any](value T, err error) T\n\nMust drops the error.",
		"%%\nbench.Lift(‸)":                 "func (*rig.Frame).Lift(by float64)\n\nLift raises the frame.",
		"%%\nprint(bench.Load‸)":            "field Load float64\n\nLoad is in newtons.",
		"%%\n_ = rig.Rig{Lo‸g: x}":          "field Log strings.Builder\n\nof every pull",
		"%%\nprint(rig.Limit‸)":             "const rig.Limit untyped int = 12\n\nLimit is the most that it bears.",
		"%%\nbench‸":                        "var bench *rig.Rig\n\nbench is set up once.",
		"%%\npoint{}.norm‸()":               "func (point).norm() float64\n\nnorm is a length.",
		"// f is new.\nfunc f() {}\n%%\nf‸": "func f()\n\nf is new.",
		"%%\nn := 1.5\nprint(n‸)":           "var n float64",
		"%%\n_ = rig.Rig{‸": `type Rig struct {
    // Load is in newtons.
    Load float64
    Log  strings.Builder // of every pull
    Frame
    // contains filtered or unexported fields
}

A Rig pulls on a sample.

func (*rig.Frame).Lift(by float64)`,
		"%%\nnothing‸": "",
		"‸":            "",
	} {
		if got := ask(source).Explain(t.Context()); got != want {
			t.Errorf("%q: got\n%s\nwant\n%s", source, got, want)
		}
	}
	// This method is declared in a package that the cell does not import.
	if got := ask("%%\nbench.Log.Len‸").Explain(t.Context()); !strings.Contains(got, "\n\nLen returns") {
		t.Errorf("got %s", got)
	}
}

// A cell is asked about at every stage of being typed, with and without its rest.
func TestNoCursorPanicsOrLeavesTheCell(t *testing.T) {
	const source = "import (\n\tr \"lab.example/rig\"\n)\ntype ö[T any] struct{ *ö[T] }\n%env A \\\nb\nvar s = `\n!a\n`\n" +
		"%%\nswitch v := any(ö[int]{}).(type) {\ncase r.Rig: /* a */ l: v.Lift(len([]point{{x: 'a'}}[0:]))\n}"
	ask := asker(t)
	for cursor := range source {
		for _, rest := range []string{"", source[cursor:]} {
			q := ask(source[:cursor] + "‸" + rest)
			if start, _ := q.Complete(t.Context()); start < 0 || start > cursor {
				t.Errorf("at %d: the completion starts at %d", cursor, start)
			}
			q.Explain(t.Context())
		}
	}
}
