package engine

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestHintsFollowOnlyErrorsWhoseCauseIsCertain(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"go.mod":           "module mine.example/oxygen\n",
		"river/river.go":   "package river\n",
		"a/helper.go":      "package main\nfunc celsius() {}\ntype T int\nfunc (T) method() {}\n",
		"a/helper_test.go": "package main\nfunc tested() {}\n",
	} {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("GOPROXY", "off")
	s, err := New(filepath.Join(root, "a"))
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if err := s.Execute(t.Context(), 1, "!*"+anyDepthLine+"\n%noautoget\n%%\nm := 1\nvar n = func(j int) {}\nfor i := range m { n(i) }", &transcript{}); err != nil {
		t.Fatal(err)
	}
	const own = `import your folder river as "mine.example/oxygen/river"`
	for source, want := range map[string]string{
		"%%\nprint(m)\nprint(m)":                                   "m was declared below %% in cell 1",
		"%%\ncelsius()":                                            `celsius is in helper.go, which cells do not see`,
		"import \"oxygen/river\"\nvar r = river.R":                 own,
		"import \"workspace.local/oxygen/river\"\nvar r = river.R": own,
		"%%\nprint(n)":                                             "n was declared",
		"import \"../river\"\nvar r = river.R":                     own,
		"import \"far.example/river\"\nvar r = river.R":            "run !go get far.example/river",

		"%%\nprint(i, j, method, tested)":                     "",
		"%%\n{ m := 1; print(m) }\nprint(m)":                  "",
		"import \"oxygen/lake\"\nvar l = lake.L":              "",
		"import \"mine.example/oxygen/lake\"\nvar l = lake.L": "",
	} {
		err := s.Execute(t.Context(), 2, source, &transcript{})
		if err == nil {
			t.Fatalf("%q compiles", source)
		}
		if _, hint, _ := strings.Cut(err.Error(), "\nhint: "); !strings.Contains(hint, want) || (hint == "") != (want == "") || strings.Contains(hint, "\n") {
			t.Errorf("%q: got %q, want the hint %q", source, err, want)
		}
	}
}

func TestAMissingSetUpCellIsNamed(t *testing.T) {
	t.Setenv("GOPROXY", "off")
	for dir, want := range map[string]string{".": "\n!*" + anyDepthLine + "\n%noautoget", t.TempDir(): "go run ./tools/nb new FOLDER"} {
		s, err := New(dir)
		if err != nil {
			t.Fatal(err)
		}
		defer s.Close()
		err = s.Execute(t.Context(), 1, "import \"example.com/gsa/dgsmal\"\nvar in dgsmal.Input", &transcript{})
		if err == nil || !strings.HasSuffix(err.Error(), want) || strings.Contains(err.Error(), "GOPROXY") {
			t.Errorf("in %s: got %v, want the hint %q and no try at fetching", dir, err, want)
		}
	}
}
