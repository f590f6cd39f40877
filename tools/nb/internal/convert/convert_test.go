package convert

import (
	"strings"
	"testing"

	"example.com/gsa/tools/nb/internal/notebook"
)

// programOf converts cells. One that begins with # is prose.
func programOf(t *testing.T, sources ...string) (string, error) {
	n := &notebook.Notebook{}
	for i, source := range sources {
		c := &notebook.Cell{Type: notebook.Code, Number: i + 1, Source: notebook.Text(source)}
		if strings.HasPrefix(source, "#") {
			c.Type = notebook.Markdown
		}
		n.Cells = append(n.Cells, c)
	}
	parts, err := read(t.Context(), n, ".")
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
		"initialising data calls os.ReadFile":     {`var data, _ = os.ReadFile("a")`},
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

func TestProseIsFilledButItsBlocksAreKept(t *testing.T) {
	long := strings.Repeat("x", 95)
	got := asComment("One\nparagraph.\n- " + long + " item\n  goes on\n- next\n\n| a |\n| b |\n```\nif  x\ny\n```")
	want := "// One paragraph.\n// - " + long + "\n//   item goes on\n// - next\n//\n// | a |\n// | b |\n// ```\n// if  x\n// y\n// ```\n"
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
