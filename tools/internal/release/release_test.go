package release

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	module = "example.com/gsa"
	root   = "../../.."
)

// command runs a program in dir, with extra environment variables, and returns its stdout.
func command(t *testing.T, dir string, env []string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", args, err, stderr.String())
	}
	return string(out)
}

// layer returns a package's height; none may import a higher one.
func layer(path string) int {
	for _, l := range []struct {
		height  int
		pattern string
	}{
		{6, `^(tools|notebooks)/`},
		{5, `^figures`},
		{4, `^dgsmal/(experiment|study|table|problems|internal/analysis/gptest|internal/calibrate)`},
		{3, `^dgsmal$`},
		{2, `^dgsmal/(acq|internal/analysis)`},
		{1, `^dgsmal/(gp|entropy)`},
	} {
		if regexp.MustCompile(l.pattern).MatchString(strings.TrimPrefix(path, module+"/")) {
			return l.height
		}
	}
	return 0
}

func TestImportsPointOneWay(t *testing.T) {
	checked := 0
	for line := range strings.Lines(command(t, root, nil, "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			if !strings.HasPrefix(imported, module) {
				continue
			}
			if checked++; layer(imported) > layer(paths[0]) {
				t.Errorf("%s imports %s, which stands above it", paths[0], imported)
			}
		}
	}
	if checked == 0 {
		t.Error("found no imports to check")
	}
}

func TestTopLevelHoldsOnlyTheNamedFolders(t *testing.T) {
	allowed := []string{"dgsmal", "figures", "notebooks", "tools", "docs"}
	for path := range strings.Lines(command(t, root, nil, "go", "list", "./...")) {
		folder, _, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(path), module+"/"), "/")
		if !slices.Contains(allowed, folder) {
			t.Errorf("%s is outside %v", path, allowed)
		}
	}
}

func TestLibraryNeedsOnlyNumericalModules(t *testing.T) {
	modules := strings.Fields(command(t, root, nil, "go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", "./dgsmal"))
	for _, path := range modules {
		if !slices.Contains([]string{module, "gonum.org/v1/gonum", "golang.org/x/sys"}, path) {
			t.Errorf("importing dgsmal pulls in %s", path)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// readmeProgram writes the README's library example into dir.
func readmeProgram(t *testing.T, dir string) string {
	t.Helper()
	block := regexp.MustCompile("(?s)```go\n(package main.*?)```").FindStringSubmatch(read(t, filepath.Join(root, "README.md")))
	if block == nil {
		t.Fatal("the README has no Go program")
	}
	path := filepath.Join(dir, "main.go")
	if err := os.WriteFile(path, []byte(block[1]), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func checkPendulum(t *testing.T, output string) {
	t.Helper()
	for _, want := range []string{"These inputs matter: length, swing.", "variance: mass."} {
		if !strings.Contains(output, want) {
			t.Errorf("want %q in:\n%s", want, output)
		}
	}
}

func TestReadmeProgram(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program of its own")
	}
	checkPendulum(t, command(t, root, nil, "go", "run", readmeProgram(t, t.TempDir())))
}
