package study

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/slurm"
)

// Simulator is an outside program and the way to run it.
//
// The program is started without a shell, in a new folder for each evaluation.
// "{name}" in an argument or in the template becomes that input's value; with no
// such placeholder anywhere, the values are appended as arguments. The result is
// the last non-empty line of its standard output: one or more numbers, or a JSON
// object of named numbers.
type Simulator struct {
	// Command is the program and its arguments. One that names the template
	// means the filled copy. One that names any other file, relative to the
	// current folder, still means that file.
	Command []string
	// Template is a file that is filled in and written to each evaluation's
	// folder under its own name. Empty means none.
	Template string
	// Jobs is the number of evaluations to keep going at once. Zero means 1.
	Jobs int
	// Timeout ends an evaluation, with all that it has started, as a failure.
	// Zero means no limit.
	Timeout time.Duration
	// Slurm submits each evaluation with sbatch, and Sbatch holds options for
	// that, such as "--partition=short". The nodes must share the study's folder.
	Slurm  bool
	Sbatch []string
	// RetryFailed runs the study's failed evaluations again.
	RetryFailed bool
	// SameModel vouches that a command or template other than the study's gives
	// the same outputs, so that the study may go on with it.
	SameModel bool
}

// command is what the journal keeps of a simulator.
type command struct {
	Args     []string `json:"args"`
	Folder   string   `json:"folder"` // where it was typed
	Template string   `json:"template,omitempty"`
	Digest   string   `json:"template_sha256,omitempty"`
}

// A plan is a simulator whose program and template have been found.
type plan struct {
	command
	program  string // absolute; empty if it is the template
	template *template
	names    []string
	unused   []string // the inputs that have no placeholder
	study    string   // the study's folder, absolute
}

func newPlan(sim Simulator, inputs dgsmal.Inputs, dir string) (p *plan, err error) {
	switch {
	case len(sim.Command) == 0:
		return nil, errors.New("the simulator has no command")
	case sim.Jobs < 0 || sim.Timeout < 0:
		return nil, errors.New("the number of jobs and the time-out cannot be negative")
	case sim.Slurm:
		if err := slurm.Check(sim.Sbatch); err != nil {
			return nil, err
		}
	}
	p = &plan{command: command{Args: slices.Clone(sim.Command), Template: sim.Template}, names: inputs.Names()}
	if p.Folder, err = os.Getwd(); err != nil {
		return nil, err
	}
	if p.study, err = p.resolve(dir); err != nil {
		return nil, err
	}
	if sim.Template != "" {
		if p.template, err = readTemplate(sim.Template); err != nil {
			return nil, err
		}
		p.Digest = p.template.digest()
	}
	for _, name := range p.names {
		if !slices.ContainsFunc(spellings(name), p.mentions) {
			p.unused = append(p.unused, name)
		}
	}
	if !p.isTemplate(p.Args[0]) {
		p.program, err = p.findProgram(p.Args[0])
	}
	return p, err
}

// mentions reports whether the arguments or the template hold the text.
func (p *plan) mentions(text string) bool {
	return slices.ContainsFunc(p.Args[1:], func(arg string) bool { return strings.Contains(arg, text) }) ||
		p.template != nil && strings.Contains(p.template.text, text)
}

func (p *plan) appends() bool { return len(p.unused) == len(p.names) }

// likePlaceholder tells a misspelt placeholder from the braces of awk or Python.
var likePlaceholder = regexp.MustCompile(`(^|[\s=])\{ *[\pL\pN_.-]+ *\}($|\s)`)

// doubt describes inputs that seem not to reach the simulator, or is empty.
func (p *plan) doubt() string {
	if len(p.unused) == 0 || p.appends() && p.template == nil && !slices.ContainsFunc(p.Args[1:], likePlaceholder.MatchString) {
		return ""
	}
	missing := "{" + list(p.unused, "}, {")
	if len(p.unused) <= 10 {
		missing += "}"
	}
	if p.appends() {
		return "none of " + missing + " is in the command or a template, so the values are appended as arguments"
	}
	return "the simulator is never given " + missing + ": that is neither in the command nor in a template"
}

func (p *plan) findProgram(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err == nil || errors.Is(err, exec.ErrDot) {
		return p.absolute(path), nil
	}
	if path, err := exec.LookPath(p.absolute(name)); err == nil {
		return path, nil
	}
	switch info, err := os.Stat(name); {
	case err == nil && info.IsDir():
		return "", fmt.Errorf("cannot run %s: it is a folder", name)
	case err == nil:
		return "", fmt.Errorf("cannot run %s: it is not executable; use chmod +x, or put its interpreter first", name)
	case strings.Contains(name, " "):
		return "", fmt.Errorf("cannot run %q: program not found; no shell is used, so give each argument as a word of its own", name)
	}
	return "", fmt.Errorf("cannot run %s: program not found", name)
}

// absolute does not tidy ".." away, which would be wrong after a symbolic link.
func (c command) absolute(path string) string {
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
func (c command) resolve(dir string) (string, error) {
	if dir = filepath.Clean(dir); strings.HasPrefix(dir, "..") {
		return filepath.EvalSymlinks(c.absolute(dir))
	}
	return filepath.Abs(dir)
}

func (c command) isTemplate(arg string) bool {
	return c.Template != "" && sameFile(c.absolute(arg), c.absolute(c.Template))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// arguments returns the command line for the point x in the working folder dir.
func (p *plan) arguments(x []float64, dir string) []string {
	args := []string{cmp.Or(p.program, filepath.Join(dir, filepath.Base(p.Template)))}
	fill := filler(p.names, x)
	for _, arg := range p.Args[1:] {
		filled := fill.Replace(arg)
		if _, err := strconv.ParseFloat(filled, 64); err == nil && filled != arg {
			args = append(args, filled) // a value, even if some file is named like it
		} else {
			args = append(args, p.locate(filled, dir))
		}
	}
	if p.appends() {
		for _, v := range x {
			args = append(args, formatValue(v))
		}
	}
	return args
}

// locate makes an argument that names a file, alone or as in --flag=file, mean
// the same from the working folder dir.
func (p *plan) locate(arg, dir string) string {
	flag, path := "", arg
	if at := strings.IndexByte(arg, '='); at > 0 && arg[0] == '-' {
		flag, path = arg[:at+1], arg[at+1:]
	}
	if p.isTemplate(path) {
		return flag + filepath.Join(dir, filepath.Base(p.Template))
	}
	// The study did not exist when the command was first typed.
	if _, err := os.Stat(p.absolute(path)); err != nil || path == "" || sameFile(p.absolute(path), p.study) {
		return arg
	}
	return flag + p.absolute(path)
}

// change says how the command differs from an earlier one, or is empty. Moving
// the project, or naming the same files from another folder, is no change.
func (c command) change(before command) string {
	same := len(c.Args) == len(before.Args)
	for i := 0; same && i < len(c.Args); i++ {
		// Ranging over runes mends invalid UTF-8 just as the journal's JSON does.
		same = string([]rune(c.Args[i])) == string([]rune(before.Args[i])) || sameFile(c.absolute(c.Args[i]), before.absolute(before.Args[i]))
	}
	switch {
	case !same:
		return fmt.Sprintf("it was `%s` and is now `%s`", display(before.Args), display(c.Args))
	case c.Digest == before.Digest:
		return ""
	case c.Template == "" || before.Template == "":
		return fmt.Sprintf("its template was %s and is now %s", cmp.Or(before.Template, "none"), cmp.Or(c.Template, "none"))
	}
	return "the template " + c.Template + " has other contents"
}

// display joins arguments for a message.
func display(args []string) string {
	words := slices.Clone(args)
	for i, word := range words {
		if word == "" || strings.ContainsAny(word, " \t\n\"'") {
			words[i] = strconv.Quote(word)
		}
	}
	return strings.Join(words, " ")
}
