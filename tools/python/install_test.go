//go:build integration

// Package python installs the Python package as users do, and runs its tests there.
package python

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"example.com/gsa/tools/internal/python"
)

func try(dir string, env []string, args ...string) (string, error) {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	printed, err := cmd.CombinedOutput()
	return strings.TrimSpace(string(printed)), err
}

func command(t *testing.T, dir string, env []string, args ...string) string {
	t.Helper()
	printed, err := try(dir, env, args...)
	if err != nil {
		t.Fatalf("%s: %v\n%s", args, err, printed)
	}
	return printed
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// toolbox returns the Python of an environment with what the tests need, apart from the package.
func toolbox(t *testing.T) string {
	script := python.Script{Name: "python-tests", Requirements: must(os.ReadFile("tests/requirements.txt"))}
	return must(script.Install(t.Context(), t.Output()))
}

// clone returns a fresh clone of the last commit.
func clone(t *testing.T) string {
	dir := filepath.Join(t.TempDir(), "a checkout")
	command(t, "../..", nil, "git", "clone", "--quiet", ".", dir)
	return dir
}

// install makes a fresh environment with just the package and what it declares, and returns its Python.
func install(t *testing.T, tools, source string) string {
	dir := t.TempDir()
	command(t, dir, nil, tools, "-m", "venv", "--without-pip", dir)
	fresh := filepath.Join(dir, "bin", "python")
	command(t, ".", nil, tools, "-m", "pip", "--python", fresh, "install", "--quiet", "--no-compile", "--constraint", "tests/requirements.txt", source)
	return fresh
}

// check runs a study with nothing else installed, and then the chosen tests, with no Go on the PATH.
func check(t *testing.T, tools, fresh, tests, chosen string) {
	env := []string{"PATH=" + filepath.Dir(fresh)}
	const study = "import dgsmal; print(dgsmal.run(sum, {'a': (0, 1)}, budget=6, study='s').table().sobol_total.round(1).to_dict())"
	if got := command(t, t.TempDir(), env, fresh, "-W", "ignore", "-c", study); got != "{'a': 1.0}" {
		t.Errorf("got %s", got)
	}
	const site = "import site; print(site.getsitepackages()[0])"
	if err := os.WriteFile(filepath.Join(command(t, ".", nil, fresh, "-c", site), "toolbox.pth"), []byte(command(t, ".", nil, tools, "-c", site)), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Log(command(t, tests, env, fresh, "-m", "pytest", "--quiet", "-k", chosen))
}

// testsAlone moves the tests and the docs that they run out of a checkout, and removes the rest.
func testsAlone(t *testing.T, checkout string) string {
	dir := filepath.Join(t.TempDir(), "tools", "python")
	command(t, checkout, nil, "mkdir", "-p", dir)
	command(t, checkout, nil, "mv", "tools/python/tests", "tools/python/pyproject.toml", dir)
	command(t, checkout, nil, "mv", "docs", filepath.Join(dir, "..", ".."))
	if err := os.RemoveAll(checkout); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestPythonFromAWheelOfAnSdist(t *testing.T) {
	tools, checkout, dist := toolbox(t), clone(t), t.TempDir()
	command(t, checkout, nil, tools, "-m", "build", "--no-isolation", "--sdist", "--outdir", dist, "tools/python")
	tests := testsAlone(t, checkout)
	command(t, dist, nil, tools, "-m", "pip", "wheel", "--quiet", "--no-deps", must(filepath.Glob(dist + "/*.tar.gz"))[0])
	wheel := must(filepath.Glob(dist + "/*.whl"))[0]
	if strings.HasSuffix(wheel, "-any.whl") || !strings.Contains(wheel, map[string]string{"linux": "manylinux", "darwin": "macosx"}[runtime.GOOS]) {
		t.Errorf("%s does not name its platform", wheel)
	}
	check(t, tools, install(t, tools, wheel), tests, "")
}

func TestPythonFromAGitURL(t *testing.T) {
	tools, checkout := toolbox(t), clone(t)
	fresh := install(t, tools, "git+file://"+strings.ReplaceAll(checkout, " ", "%20")+"#subdirectory=tools/python")
	check(t, tools, fresh, testsAlone(t, checkout), "ishigami or real_simulator or interrupted_study")
}

func TestPythonBuildSaysWhatItLacks(t *testing.T) {
	tools, alone := toolbox(t), filepath.Join(t.TempDir(), "a", "b")
	if err := os.CopyFS(alone, os.DirFS(".")); err != nil {
		t.Fatal(err)
	}
	for source, want := range map[string]string{".": "there is no `go` on the PATH", alone: "Go source is not around"} {
		printed, err := try(source, []string{"PATH=" + t.TempDir()}, tools, "-B", "-m", "pip", "wheel", "--no-build-isolation", "--no-deps", "--wheel-dir", t.TempDir(), ".")
		if err == nil || !strings.Contains(printed, want) || strings.Contains(printed, "Traceback") {
			t.Errorf("want %q and no traceback; got %v\n%s", want, err, printed)
		}
	}
}
