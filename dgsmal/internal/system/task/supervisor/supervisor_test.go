package supervisor

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// Any other import would let a user's package be initialised first.
func TestImportsOnlyWhatOSDoes(t *testing.T) {
	for _, system := range []string{"linux", "darwin", "windows"} {
		dependencies := func(path string) []string {
			cmd := exec.Command("go", "list", "-f", `{{join .Deps " "}}`, path)
			cmd.Env = append(os.Environ(), "GOOS="+system)
			out, err := cmd.Output()
			if err != nil {
				t.Fatal(err)
			}
			return strings.Fields(string(out))
		}
		allowed := dependencies("os")
		for _, path := range dependencies(".") {
			if !slices.Contains(allowed, path) {
				t.Errorf("on %s it imports %s", system, path)
			}
		}
	}
}
