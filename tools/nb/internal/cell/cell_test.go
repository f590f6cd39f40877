package cell

import (
	"errors"
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"
)

// programOf returns the program of the last cell.
func programOf(sources ...string) (p *Program, err error) {
	var memory Memory
	for i, source := range sources {
		c, err := Parse(i+1, source)
		if err != nil {
			return nil, err
		}
		if p, err = memory.Add(c); err != nil {
			return nil, err
		}
		memory = p.Decls
	}
	return p, nil
}

var refusals = []struct {
	cells []string
	want  string
}{
	{[]string{"%%\nf()\n%%\ng()"}, "cell 1, line 3: a second %%"},
	{[]string{"%%\npackages := 3"}, "cell 1, line 2: GoNB deletes"},
	{[]string{"var s = `\npackage main\n`"}, "cell 1, line 2: GoNB deletes"},
	{[]string{"", "\nvar _ = f()"}, "cell 2, line 2: GoNB runs var _"},
	{[]string{"//go:embed a.txt\nvar s string"}, "cell 1, line 1: GoNB loses //go:embed"},
	{[]string{`import _ "image/png"`, `import _ "image/gif"`}, "cell 2, line 1: GoNB keeps only one blank"},
	{[]string{`import "math/rand/v2"`, `import "a.example/b/v2"`}, "cell 2, line 1: GoNB would drop"},
	{[]string{"func (A[T]) M() {}\nfunc (B[K, V]) M() {}"}, "cell 1, line 2: GoNB confuses"},
	{[]string{"func (*A[K, V]) M() {}", "func (*B[K, V]) M() {}"}, "cell 2, line 1: GoNB confuses two methods M"},
	{[]string{"const (_ = iota; a)", "const (_ = iota; b)"}, "cell 2, line 1: GoNB confuses two const blocks"},
	{[]string{"\n%wasm"}, "cell 1, line 2: %wasm is not supported"},
	{[]string{"%%html\n<b>"}, "cell 1, line 1: %%html is not supported"},
	{[]string{"\n%%bash\nls"}, "cell 1, line 2: %%bash must be the first line"},
	{[]string{"%%writefile"}, "usage: %%writefile"},
	{[]string{"%env A=b"}, "usage: %env"},
	{[]string{"%exec"}, "usage: %exec"},
	{[]string{"%reset all"}, "usage: %reset"},
	{[]string{"!ls \\\n -l\nx := 1"}, "cell 1, line 3: expected declaration, found x (statements belong below"},
	{[]string{"var s = `a\n!ls\n!ls\nb`\nvar = 1"}, "cell 1, line 5: expected"},
	{[]string{"%%\nif true {"}, "cell 1, line 2: expected"},
}

func TestRefusalsNameCellAndLine(t *testing.T) {
	for _, r := range refusals {
		if _, err := programOf(r.cells...); err == nil || !strings.Contains(err.Error(), r.want) {
			t.Errorf("%q: got %v, want %q", r.cells, err, r.want)
		}
	}
}

func TestWhatIsRemembered(t *testing.T) {
	for _, test := range []struct {
		cells []string
		want  string
	}{
		{[]string{"var a, b = f()", "var b = 1"}, "var b = 1"},
		{[]string{"var a, b int = 1, 2", "var b = 3"}, "var a int = 1|var b = 3"},
		{[]string{"var (\nz = 1\ny = 2\n)"}, "var y = 2|var z = 1"},
		{[]string{"const (a = iota; b)", "const a = 5"}, "const a = 5"},
		{[]string{"const (a = iota; b)", "const b = 5"}, "const (a = iota; b)|const b = 5"},
		{[]string{"var f = 1", "func f() {}"}, "func f() {}|var f = 1"},
		{[]string{"func (t T) M() {}\nfunc (U) M() {}", "func (t *T) M() {}"}, "func (t *T) M() {}|func (U) M() {}"},
		{[]string{"func (*A[T]) M() {}\nfunc (B[T]) M() {}"}, "func (*A[T]) M() {}|func (B[T]) M() {}"},
		{[]string{"// A program.\npackage main\r\nfunc main() {}\r\nvar _ I = (*T)(nil)"}, "var _ I = (*T)(nil)"},
	} {
		p, err := programOf(test.cells...)
		if err != nil {
			t.Errorf("%q: %v", test.cells, err)
			continue
		}
		var texts []string
		for _, d := range p.Decls {
			texts = append(texts, StripDirectives(d.Text))
		}
		if got := strings.Join(texts, "|"); got != test.want {
			t.Errorf("%q: got %s, want %s", test.cells, got, test.want)
		}
	}
}

func TestImports(t *testing.T) {
	for source, want := range map[string]string{
		"%%\nrand.Intn(2)":                           "flag math/rand",
		"func main() { template.New() }":             "text/template",
		"%%\nrand.IntN(2)":                           "flag math/rand/v2",
		"%%\nrand.Read(nil)":                         "crypto/rand flag",
		"func main() { var sort T; sort.Ints() }":    "",
		"var path T\nfunc main() { path.Join() }":    "",
		"func main() { flock.New(notebook.Read) }":   "github.com/gofrs/flock",
		"import \"os\"\nfunc main() { nowhere.F() }": "",
		"import (\n_ \"embed\"\n\"html/template\"\n)\nfunc main() { template.New() }": "embed html/template",
	} {
		p, err := programOf(source)
		if err != nil {
			t.Fatal(err)
		}
		imports, err := p.Imports(t.Context(), ".")
		var paths []string
		for _, d := range imports {
			paths = append(paths, d.Path)
		}
		slices.Sort(paths)
		if got := strings.Join(paths, " "); err != nil || got != want {
			t.Errorf("%q: got %q and %v, want %q", source, got, err, want)
		}
	}
}

func TestWords(t *testing.T) {
	got := words(`a  "b c"d "" "\"\n" C:\größe`)
	if want := []string{"a", "b cd", "", "\"\n", `C:\größe`}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestExplainPositions(t *testing.T) {
	for text, want := range map[string]string{
		"./cell_2:5:3: undefined: x":             "cell 2, line 5: undefined: x",
		"\t/some where/build/0/cell_12:7 +0x1d":  "\tcell 13, line 7",
		"    cell_1:3: wrong":                    "    cell 1, line 3: wrong",
		"cell_1:3:1: a/b also at ./cell_2:4:9":   "cell 1, line 3: a/b also at cell 2, line 4",
		"the ratio a/b of cell_3:14 is no place": "the ratio a/b of cell_3:14 is no place",
		"cell_3:14":                              "cell_3:14",
	} {
		if got := ExplainPositions(text, map[int]int{1: 1, 2: 2, 3: 3, 12: 13}); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

// A cell is refused at a position, or becomes a program that parses.
func FuzzCell(f *testing.F) {
	for _, r := range refusals {
		f.Add(r.cells[0])
	}
	f.Add("import \"os\"\n// Doc.\ntype (\nT[K any] struct{ *U } // beside\n)\nvar a, b = m{k: 1}, `\n!ls\n`\nfunc init_a() {}\n%% -x\na++")
	f.Fuzz(func(t *testing.T, source string) {
		p, err := programOf(source)
		if err != nil {
			if at, ok := errors.AsType[*Error](err); !ok || at.Line < 1 {
				t.Fatalf("no position in %v", err)
			}
			return
		}
		if _, err := parser.ParseFile(token.NewFileSet(), "", p.Source(nil), 0); err != nil {
			t.Fatalf("%v in\n%s", err, p.Source(nil))
		}
	})
}
