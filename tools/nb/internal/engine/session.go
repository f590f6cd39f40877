// Package engine executes cells as GoNB does: each one becomes a program of its
// own, built from all the declarations so far.
package engine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/tools/nb/internal/cell"
	"example.com/gsa/tools/nb/internal/workspace"
)

// The names of the streams.
const (
	Stdout = "stdout"
	Stderr = "stderr"
)

// A Sink receives what a cell puts out, one call at a time.
type Sink interface {
	Stream(name, text string)
	Display(Display)
}

// A Session is the state that the cells of one notebook share.
type Session struct {
	// Live passes stderr on as it comes. Otherwise it is held back until the
	// next display or the end of the process, which makes the order of the
	// outputs the same in every run.
	Live bool

	dir     string   // the current folder
	env     []string // later entries win
	build   *buildFolder
	memory  cell.Memory
	goFlags []string
	autoGet bool
	paths   *pathHider

	// Programs know a cell by a label that depends only on its text, so that
	// running it again under a new number builds nothing.
	labels  map[string]int
	numbers map[int]int    // by label
	locals  map[string]int // the label of the last cell whose main declared a name
}

// New starts a session in the notebook's folder. The caller must close it.
func New(dir string) (*Session, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("cells are built with the go command, which is not on the PATH")
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	build, err := newBuildFolder()
	if err != nil {
		return nil, err
	}
	s := &Session{dir: dir, build: build, autoGet: true, labels: map[string]int{}, numbers: map[int]int{}, locals: map[string]int{}}
	s.env = append(os.Environ(), "GONB_DIR="+dir, "GONB_TMP_DIR="+build.dir, "GONB_JUPYTER_ROOT="+dir,
		"GONB_VERSION=", "GONB_GIT_COMMIT=", "GONB_PIPE=", "GONB_PIPE_BACK=",
		"GOWORK=") // The go.work that counts is the one in the build folder.
	if s.paths, err = newPathHider(dir, build.dir); err == nil {
		err = s.initModule(context.Background())
	}
	if root := workspace.Root(dir); err == nil && root != "" {
		s.autoGet = false
		err = s.goTool(context.Background(), "work", "init", ".", root)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close removes the build folder.
func (s *Session) Close() { s.build.close() }

// HidePaths replaces the folders of this machine in a text by portable names.
func (s *Session) HidePaths(text string) string {
	return s.paths.hide(cell.ExplainPositions(text, s.numbers))
}

// Execute runs a cell: its commands from top to bottom, then its Go. The number
// is the one that messages call it by. If ctx ends, the error is its cause,
// unless the program has said why it stopped.
func (s *Session) Execute(ctx context.Context, number int, source string, out Sink) error {
	if s.labels[source] == 0 {
		s.labels[source] = len(s.labels) + 1
	}
	s.numbers[s.labels[source]] = number
	err := s.execute(ctx, s.labels[source], source, out)
	if fault, ok := errors.AsType[*cell.Error](err); ok {
		fault.Cell = s.numbers[fault.Cell]
	}
	if _, own := errors.AsType[lastWords](err); err != nil && !own && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}

func (s *Session) execute(ctx context.Context, label int, source string, out Sink) error {
	c, err := cell.Parse(label, source)
	if err != nil {
		return err
	}
	for _, command := range c.Commands {
		if err := s.command(ctx, command, out); err != nil {
			return c.Errorf(command.Line, "%s", s.HidePaths(err.Error()))
		}
	}
	if !c.HasGo {
		return nil
	}
	program, err := s.memory.Add(c)
	if err != nil {
		return err
	}
	binary, err := s.compile(ctx, program)
	if err != nil {
		return s.withHints(ctx, program, err)
	}
	s.memory = program.Decls
	s.noteLocals(program)
	return s.runProgram(ctx, binary, program.Args(), out)
}

// Memory returns the declarations that the cells so far have left.
func (s *Session) Memory() cell.Memory { return s.memory }

// Module returns the folder in which the go command finds what cells import,
// and the environment for it. Until a cell has set the build folder up, that is
// the module around the notebook, which the first cell is about to name.
func (s *Session) Module() (dir string, env []string) {
	module, _ := os.ReadFile(s.build.path("go.mod"))
	if root := workspace.ModuleRoot(s.dir); !s.isSetUp() && root != "" && !strings.Contains(string(module), "require") {
		return root, slices.Clone(s.env)
	}
	return s.build.dir, slices.Clone(s.env)
}

func (s *Session) getenv(name string) string {
	for _, entry := range slices.Backward(s.env) {
		if value, ok := strings.CutPrefix(entry, name+"="); ok {
			return value
		}
	}
	return ""
}

func (s *Session) setenv(name, value string) {
	s.env = append(s.env, fmt.Sprintf("%s=%s", name, value))
}
