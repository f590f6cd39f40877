// Package deck turns a point into what a simulator is given: its arguments, its
// filled templates and its copies of files. It starts nothing itself.
package deck

import (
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
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/internal/words"
)

// A Spec is a simulator as the user describes it; see study.Simulator.
type Spec struct {
	Command    []string
	Templates  []string
	ResultFile string
	Extract    []string
	Timeout    time.Duration
}

// A Plan is a simulator that has been checked, and whose files have been found.
type Plan struct {
	Command
	result    string // the result file, tidied; may be empty
	inputs    dgsmal.Inputs
	Study     string // the study's folder, absolute; empty for a trial
	timeout   time.Duration
	program   string // absolute; empty if it is a template
	words     []word // the arguments
	templates []*template
	formats   [][]fieldFormat // for each input, those of its placeholders
	copies    []task.File     // what plain words name
	env       []string
	notes     []string // what was assumed about the words and templates

	listings map[string]listing // of the shared paths, by name
	sources  map[string]source  // by path
	underWay []int              // the ids of the evaluations
}

// New checks the simulator against the inputs. dir is the study's folder, or empty for a trial.
func New(spec Spec, inputs dgsmal.Inputs, dir string) (p *Plan, err error) {
	switch {
	case len(spec.Command) == 0:
		return nil, errors.New("the simulator has no command")
	case slices.ContainsFunc(spec.Command, func(arg string) bool { return strings.Contains(arg, "\x00") }):
		return nil, errors.New("an argument cannot hold a zero byte")
	}
	p = &Plan{inputs: inputs, timeout: spec.Timeout, listings: map[string]listing{}, sources: map[string]source{}}
	p.Command = Command{Args: slices.Clone(spec.Command), ResultFile: spec.ResultFile, Extract: slices.Clone(spec.Extract)}
	if spec.ResultFile != "" {
		p.result = filepath.Clean(spec.ResultFile)
	}
	if p.Folder, err = os.Getwd(); err != nil {
		return nil, err
	}
	if dir != "" {
		if p.Study, err = p.resolve(dir); err != nil {
			return nil, err
		}
	}
	names := newLexicon(inputs.Names())
	if f, err := names.parse(p.result); err != nil || f.fields != nil {
		return nil, fmt.Errorf("the result file %s cannot have a placeholder; each evaluation has its own folder, so one name serves all", p.ResultFile)
	}
	if err := p.readTemplates(spec.Templates, names); err != nil {
		return nil, err
	}
	if p.templateAt(p.Args[0]) == nil {
		if p.program, err = p.findProgram(p.Args[0]); err != nil {
			return nil, err
		}
	}
	if err := p.readWords(names); err != nil {
		return nil, err
	}
	if err := p.gatherFormats(); err != nil {
		return nil, err
	}
	for _, t := range p.templates {
		p.noteShifts(t)
	}
	return p, nil
}

// gatherFormats refuses a format that cannot serve its input.
func (p *Plan) gatherFormats() error {
	p.formats = make([][]fieldFormat, len(p.inputs))
	var forms []form
	var texts []string
	for i, w := range p.words {
		forms = append(forms, w.form)
		if _, value := splitFlag(p.Args[i+1]); strings.HasPrefix(value, "{") {
			texts = append(texts, value)
		}
	}
	for _, t := range p.templates {
		forms, texts = append(forms, t.form), append(texts, t.text)
	}
	for _, f := range forms {
		for _, field := range f.fields {
			if !slices.Contains(p.formats[field.input], field.format) {
				p.formats[field.input] = append(p.formats[field.input], field.format)
			}
		}
	}
	for i, in := range p.inputs {
		for _, text := range texts {
			// Beside a placeholder that works, it may be the text's own Python.
			if slip := misformatted(text, in.Name); slip != "" && p.formats[i] == nil {
				return badFormat(slip)
			}
		}
		if formats := p.cFormats(i); len(formats) > 0 {
			if err := checkFormats(in, formats); err != nil {
				return err
			}
			p.notes = append(p.notes, formatNotes(in, formats)...)
		}
	}
	return nil
}

func (p *Plan) cFormats(input int) []fieldFormat {
	return slices.DeleteFunc(slices.Clone(p.formats[input]), func(f fieldFormat) bool { return f.spec == "" })
}

// Round returns the point x as the simulator will read it.
func (p *Plan) Round(x []float64) (written []float64, err error) {
	written = slices.Clone(x)
	for i, in := range p.inputs {
		if formats := p.cFormats(i); len(formats) > 0 && in.Dist != dgsmal.DistChoice && err == nil {
			written[i], err = asWritten(in, formats, x[i])
		}
	}
	return written, err
}

// Task returns the evaluation of the point x, and the files that it would share with others.
func (p *Plan) Task(id int, x []float64, dir, state string) (task.Task, []SharedFile) {
	args, shared := p.arguments(x, dir)
	t := p.Outline(dir, state)
	t.Args, t.Env, t.Files = args, append([]string{"DGSMAL_ID=" + strconv.Itoa(id)}, p.env...), slices.Clone(p.copies)
	if parent := filepath.Dir(p.result); parent != "." {
		t.Files = append(t.Files, task.File{Name: parent, Mode: os.ModeDir})
	}
	for _, template := range p.templates {
		t.Files = append(t.Files, template.fill(p.inputs, x)...)
	}
	return t, shared
}

// Given names what each evaluation's folder holds before the simulator starts, as templates.
func (p *Plan) Given() (names []string) {
	for _, t := range p.templates {
		names = append(names, t.places...)
	}
	return names
}

// Outline returns enough of an evaluation's task to follow it.
func (p *Plan) Outline(dir, state string) task.Task {
	return task.Task{Dir: dir, State: state, Result: p.result, Timeout: p.timeout}
}

// unused returns the inputs that have no placeholder.
func (p *Plan) unused() (names []string) {
	for i, in := range p.inputs {
		if p.formats[i] == nil {
			names = append(names, in.Name)
		}
	}
	return names
}

func (p *Plan) appends() bool { return len(p.unused()) == len(p.inputs) }

// likePlaceholder tells a misspelt placeholder from the braces of awk or Python.
var likePlaceholder = regexp.MustCompile(`(^|[\s=])\{ *[\pL\pN_.-]+ *\}($|\s)`)

// Doubt describes inputs that seem not to reach the simulator, or is empty.
func (p *Plan) Doubt() string {
	unused := p.unused()
	if len(unused) == 0 || p.appends() && p.templates == nil && !slices.ContainsFunc(p.Args[1:], likePlaceholder.MatchString) {
		return ""
	}
	missing := "{" + words.Few(unused, "}, {")
	if len(unused) <= 10 {
		missing += "}"
	}
	if p.appends() {
		return "none of " + missing + " is in the command or a template, so the values are appended as arguments"
	}
	return "the simulator is never given " + missing + ": that is neither in the command nor in a template"
}

// Tell passes on what is doubtful about the plan, and what was assumed.
func (p *Plan) Tell(warn func(string)) {
	for _, message := range append([]string{p.Doubt()}, p.notes...) {
		if message != "" {
			warn(message)
		}
	}
}

func (p *Plan) findProgram(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err == nil || errors.Is(err, exec.ErrDot) {
		return p.Absolute(path), nil
	}
	if path, err := exec.LookPath(p.Absolute(name)); err == nil {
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
