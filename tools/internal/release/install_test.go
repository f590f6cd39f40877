//go:build integration

package release

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// clone returns a fresh clone of the last commit.
func clone(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "gsa")
	command(t, root, nil, "git", "clone", "--quiet", ".", dir)
	return dir
}

func TestCommandWorksWithTheCheckoutGone(t *testing.T) {
	checkout, bin := clone(t), t.TempDir()
	command(t, checkout, []string{"GOBIN=" + bin}, "go", "install", "-buildvcs=true", "./tools/dgsmal")
	if err := os.RemoveAll(checkout); err != nil {
		t.Fatal(err)
	}
	commit := command(t, root, nil, "git", "rev-parse", "HEAD")[:12]
	if version := command(t, bin, nil, filepath.Join(bin, "dgsmal"), "--version"); !strings.Contains(version, commit) {
		t.Errorf("want the commit %s in %q", commit, version)
	}
	output := command(t, bin, nil, filepath.Join(bin, "dgsmal"), "run", "--problem", "branin", "--html", "report.html")
	if !strings.Contains(output, "These inputs matter: x2, x1.") || !strings.Contains(read(t, filepath.Join(bin, "report.html")), "echarts") {
		t.Errorf("want a verdict and a report with its script; got:\n%s", output)
	}
}

// The module has no published home, so git is told where its address leads.
func TestAnotherModuleGetsOursFromGit(t *testing.T) {
	checkout, user := clone(t), t.TempDir()
	commit := strings.TrimSpace(command(t, checkout, nil, "git", "rev-parse", "HEAD"))
	env := []string{
		"GOPRIVATE=" + module + "*", "GIT_ALLOW_PROTOCOL=file:https", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://" + checkout + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
	}
	readmeProgram(t, user)
	command(t, user, env, "go", "mod", "init", "pendulum")
	command(t, user, env, "go", "mod", "edit", "-require", module+"@v0.0.0", "-replace", module+"="+module+".git@"+commit)
	checkPendulum(t, command(t, user, env, "go", "run", "-mod=mod", "."))
}
