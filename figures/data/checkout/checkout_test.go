//go:build integration

package checkout

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestOnlyCodeCountsAsModified(t *testing.T) {
	t.Chdir(t.TempDir())
	if got := Commit(t.Context()); got != "unknown" {
		t.Errorf("outside a repository, the commit is %q", got)
	}
	for _, args := range []string{"init --quiet", "-c user.name=test -c user.email=test@example.com commit --quiet --allow-empty -m first"} {
		if printed, err := exec.CommandContext(t.Context(), "git", strings.Fields(args)...).CombinedOutput(); err != nil {
			t.Fatalf("git %s: %v\n%s", args, err, printed)
		}
	}
	for _, step := range []struct{ file, suffix string }{{"results.json", ""}, {"main.go", "-modified"}} {
		if err := os.WriteFile(step.file, nil, 0o644); err != nil {
			t.Fatal(err)
		}
		if got := Commit(t.Context()); len(got) < 12 || got[12:] != step.suffix {
			t.Errorf("with %s, the commit is %q", step.file, got)
		}
	}
}
