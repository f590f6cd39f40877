package convert

import (
	"strings"
	"testing"

	"example.com/gsa/tools/nb/internal/notebook"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// partsOf reads cells. One that begins with # is prose.
func partsOf(t *testing.T, sources ...string) ([]*part, error) {
	n := &notebook.Notebook{}
	for i, source := range sources {
		c := &notebook.Cell{Type: notebook.Code, Number: i + 1, Source: notebook.Text(source)}
		if strings.HasPrefix(source, "#") {
			c.Type = notebook.Markdown
		}
		n.Cells = append(n.Cells, c)
	}
	return read(t.Context(), n, ".")
}

func programOf(t *testing.T, sources ...string) (string, error) {
	parts, err := partsOf(t, sources...)
	if err != nil {
		return "", err
	}
	main, _, err := write(parts, strings.Join(sources, "\n"), "m.example/example", "../../a.ipynb")
	return string(main), err
}

func TestAProgramReadsLikeItsNotebook(t *testing.T) {
	got, err := programOf(t,
		"# Title\n\n+build */ "+strings.Repeat("word ", 20),
		"!*go work init .\n%noautoget",
		"// rate is per hour.\nconst rate = 1 // or so\n\n// cost has a rate.\nfunc cost() int { return rate }\n\n%%\n// Once.\nfmt.Println(cost())\n",
		"// rate is higher now.\nconst rate = 2\n%env MODE fast\n%%\nfmt.Println(cost())",
	)
	want := header + `
// This program is the notebook a.ipynb.
package main

import (
	"fmt"

	"m.example/example"
)

// # Title
//
// \+build */ ` + strings.Repeat("word ", 17) + `word
// word word

// rate is per hour.
const rate = 1 // or so

// cost has a rate.
func cost() int { return rate }

func cell3() {
	// Once.
	fmt.Println(cost())
}

// rate2 is higher now.
const rate2 = 2

// As in cell 3, with what has been redefined since.
func cost2() int { return rate2 }

func cell4() {
	fmt.Println(cost2())
}

// steps lists what the cells do. As in the notebook, each runs in a new process.
var steps = []example.Step{
	example.Go(3, cell3),
	example.Setenv(4, "MODE", "fast"),
	example.Go(4, cell4),
}

func main() { example.Run(steps) }
`
	if err != nil || got != want {
		t.Errorf("got %v and\n%s", err, got)
	}
}

func TestWhatOneProgramCannotMeanIsRefused(t *testing.T) {
	for want, cells := range map[string][]string{
		"cell 1, line 2: initialising n prints":   {"func f() int { fmt.Println(); return 1 }\nvar n = f()"},
		"initialising id changes count":           {"var count int\nfunc next() int { count++; return count }\nvar id = next()"},
		"initialising x draws from rng":           {"var rng = rand.New(rand.NewPCG(1, 2))\nvar x = rng.Float64()"},
		"initialising file calls os.Create":       {`var file, _ = os.Create("a")`},
		"would run without the value of data":     {"var data, _ = os.ReadFile(\"a\")\nfunc TestA(t *testing.T) { print(data) }\n%test"},
		"cell 1 does not compile":                 {`var data, _ = os.ReadFile(1)`},
		"cell 2, line 2: n is redefined":          {"const n = 1\n%%\nprint(n)", "const n = 2\n%%\nprint(struct{ n int }{n: n}.n)"},
		"names an embedded field":                 {"type T int\n%%\nprint(T(1))", "type T bool\ntype U struct{ *T }"},
		"looks at the names of types":             {"type T int\n%%\nprint(T(1))", "type T bool\n%%\nfmt.Printf(\"%T\", T(true))"},
		"defined twice":                           {"var n = flag.Int(\"n\", 1, \"\")\n%%\nprint(*n)", `var n = flag.Int("n", 2, "")`},
		"dot import":                              {`import . "math"`},
		"would run without init_a":                {"func init_a() {}\n%test"},
		"undefined: nowhere":                      {"%%\nnowhere.F()"},
		"cell 1, line 1: an example has no build": {"!*ls"},
		"needs a plain path":                      {"%%writefile ~/a"},
		"unknown command %what":                   {"%what"},
	} {
		if _, err := programOf(t, cells...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", cells, err, want)
		}
	}
}

func TestHarmlessInitialisersAreAccepted(t *testing.T) {
	if _, err := programOf(t, `type T struct{}
func (T) Print() { fmt.Println() }
func newT() T { return T{} }
var value = newT()
var report = func() { fmt.Println(value) }
var label = fmt.Sprint(1)`); err != nil {
		t.Error(err)
	}
}

func TestAVariableThatReadsAFileGetsItsValueInEachCell(t *testing.T) {
	got, err := programOf(t, `// size is in bytes.
var size = len(data)
var data, _ = os.ReadFile("a")
var info, err = os.Stat("a")
var read = func() []byte { text, _ := os.ReadFile("b"); return text }
var called = read()
var atOnce = func() []byte { text, _ := os.ReadFile("c"); return text }()`, "%%\nprint(size)")
	check(t, err)
	for _, want := range []string{"// size is in bytes.\nvar size int\n", "\tdata, _ = os.ReadFile(", "var info os.FileInfo\n", "var err error\n",
		"var read = func", "var called []byte\n", "var atOnce []byte\n", "\tinit_size()\n\tprint(size)"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in\n%s", want, got)
		}
	}
	if strings.LastIndex(got, "init_data()") > strings.LastIndex(got, "init_size()") {
		t.Errorf("size gets its value before data:\n%s", got)
	}
}

func TestProseIsFilledButItsBlocksAreKept(t *testing.T) {
	long := strings.Repeat("x", 95)
	got := asComment("One\nparagraph.\n- " + long + " item\n  goes on\n- next\n\n| a |\n| b |\n```\nif  x\ny\n```")
	want := "// One paragraph.\n// - " + long + "\n//   item goes on\n// - next\n//\n// | a |\n// | b |\n// ```\n// if  x\n// y\n// ```\n"
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
