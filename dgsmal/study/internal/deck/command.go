package deck

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Command is what the journal keeps of a simulator.
type Command struct {
	Args       []string `json:"args"`
	Folder     string   `json:"folder"`             // where it was typed
	Template   string   `json:"template,omitempty"` // their paths, for messages
	Digest     string   `json:"template_sha256,omitempty"`
	ResultFile string   `json:"result_file,omitempty"`
	Extract    []string `json:"extract,omitempty"`
}

// Absolute does not tidy ".." away, which would be wrong after a symbolic link.
func (c Command) Absolute(path string) string {
	switch {
	case filepath.IsAbs(path):
		return path
	case strings.Contains(path, ".."):
		return c.Folder + string(filepath.Separator) + path
	}
	return filepath.Join(c.Folder, path)
}

// resolve returns an absolute path to an existing folder, to which names may be
// joined: joining tidies ".." away.
func (c Command) resolve(dir string) (string, error) {
	if dir = filepath.Clean(dir); strings.HasPrefix(dir, "..") {
		return filepath.EvalSymlinks(c.Absolute(dir))
	}
	return filepath.Abs(dir)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// Change says how the command differs from an earlier one, or is empty. Moving
// the project, or naming the same files from another folder, is no change.
func (c Command) Change(before Command) string {
	same := len(c.Args) == len(before.Args)
	for i := 0; same && i < len(c.Args); i++ {
		// Ranging over runes mends invalid UTF-8 just as the journal's JSON does.
		same = string([]rune(c.Args[i])) == string([]rune(before.Args[i])) || sameFile(c.Absolute(c.Args[i]), before.Absolute(before.Args[i]))
	}
	switch {
	case !same:
		return fmt.Sprintf("it was `%s` and is now `%s`", Display(before.Args), Display(c.Args))
	case c.Digest == before.Digest:
		return ""
	case c.Template != before.Template:
		return fmt.Sprintf("its templates were %s and are now %s", cmp.Or(before.Template, "none"), cmp.Or(c.Template, "none"))
	}
	return "the template " + strings.ReplaceAll(c.Template, ", ", " or ") + " has other contents"
}

// Display joins arguments for a message.
func Display(args []string) string {
	words := slices.Clone(args)
	for i, word := range words {
		if word == "" || strings.ContainsAny(word, " \t\n\"'") {
			words[i] = strconv.Quote(word)
		}
	}
	return strings.Join(words, " ")
}

// ReadsAs reports whether both commands' results are read in the same way.
func (c Command) ReadsAs(other Command) bool {
	return c.ResultFile == other.ResultFile && slices.Equal(c.Extract, other.Extract)
}
