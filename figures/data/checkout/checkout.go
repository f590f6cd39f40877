// Package checkout says which code made a stored result.
package checkout

import (
	"context"
	"os/exec"
	"strings"
)

// Commit names the commit of the repository around the working folder, or is "unknown". It ends in
// "-modified" if any code differs from it; results and prose may, so that one part can be stored after another.
func Commit(ctx context.Context) string {
	hash, err := exec.CommandContext(ctx, "git", "rev-parse", "--short=12", "HEAD").Output()
	if err != nil {
		return "unknown"
	}
	name := strings.TrimSpace(string(hash))
	changes, err := exec.CommandContext(ctx, "git", "status", "--porcelain", "--", ":/*.go", ":/*.s", ":/*.py", ":/go.mod").Output()
	if err != nil || len(changes) > 0 {
		name += "-modified"
	}
	return name
}
