package engine

import (
	"cmp"
	"context"
	_ "embed"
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

// These lines import the module that a notebook lies in: from one level below its
// root, and from anywhere.
const (
	workspaceLine = `rm -f go.work && go work init . "$GONB_DIR/.."`
	anyDepthLine  = `rm -f go.work && go work init . "$(dirname "$(go -C "$GONB_DIR" env GOMOD)")"`
)

//go:embed help.md
var help string

func (s *Session) command(ctx context.Context, c cell.Command, out Sink) error {
	switch c.Verb {
	case cell.Shell:
		return s.script(ctx, s.dir, []string{"bash", "-c", c.Args[0]}, "", out)
	case cell.BuildShell:
		if root := s.moduleNamedBy(c.Args[0]); root != "" { // must work where there is no bash
			_ = os.Remove(s.build.path("go.work")) // go work init complains if it is still there
			return s.script(ctx, s.build.dir, []string{"go", "work", "init", ".", root}, "", out)
		}
		return s.script(ctx, s.build.dir, []string{"bash", "-c", c.Args[0]}, "", out)
	case cell.Script:
		return s.script(ctx, s.dir, c.Args, c.Body, out)
	case cell.WriteFile:
		return s.writeFile(c, os.O_TRUNC, "written", out)
	case cell.AppendFile:
		return s.writeFile(c, os.O_APPEND, "appended", out)
	case cell.Env:
		if c.Args[0] == "" || strings.Contains(c.Args[0], "=") {
			return fmt.Errorf("%q cannot name an environment variable", c.Args[0])
		}
		s.setenv(c.Args[0], c.Args[1])
	case cell.Chdir:
		return s.chdir(c.Args, out)
	case cell.Remove:
		s.remove(c.Args, out)
	case cell.Reset:
		if len(c.Args) == 0 {
			s.memory = nil
		}
		return s.initModule(ctx)
	case cell.List:
		for _, d := range s.memory {
			out.Stream(Stdout, fmt.Sprintln(d.Kind, d.Key))
		}
	case cell.GoFlags:
		if len(c.Args) > 0 {
			s.goFlags = slices.DeleteFunc(c.Args, func(flag string) bool { return flag == "" })
		}
		out.Stream(Stdout, fmt.Sprintf("%%goflags=%q\n", s.goFlags))
	case cell.AutoGet, cell.NoAutoGet:
		s.autoGet = c.Verb == cell.AutoGet
	case cell.Help:
		out.Display(Display{Data: map[string]any{"text/markdown": help, "text/plain": help}, Metadata: map[string]any{}})
	case cell.Unknown:
		out.Stream(Stderr, fmt.Sprintf("line %d: unknown command %%%s\n", c.Line, c.Args[0]))
	}
	return nil
}

// moduleNamedBy returns the folder that a shell line imports, if it is one of
// ours. In a workspace both mean that, so that the project's notebooks can be copied there.
func (s *Session) moduleNamedBy(line string) string {
	switch strings.TrimSpace(line) {
	case workspaceLine:
		return cmp.Or(workspace.Root(s.dir), filepath.Dir(s.dir))
	case anyDepthLine:
		return workspace.ModuleRoot(s.dir)
	}
	return ""
}

// script runs a program. As in GoNB, its exit status does not fail the cell.
func (s *Session) script(ctx context.Context, dir string, args []string, input string, out Sink) error {
	cmd := s.process(ctx, dir, args[0], args[1:]...)
	if input != "" {
		cmd.Stdin = strings.NewReader(input)
	}
	err := s.run(cmd, nil, out, nil)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && ctx.Err() == nil {
		out.Stream(Stderr, exit.Error()+"\n")
		return nil
	}
	return err
}

func (s *Session) writeFile(c cell.Command, mode int, done string, out Sink) error {
	name := os.Expand(c.Args[0], s.getenv)
	file, err := os.OpenFile(s.resolve(name), os.O_WRONLY|os.O_CREATE|mode, 0o644)
	if err != nil {
		return err
	}
	_, err = file.WriteString(c.Body)
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	out.Stream(Stderr, fmt.Sprintf("Cell contents %s to %q.\n", done, name))
	return nil
}

func (s *Session) chdir(args []string, out Sink) error {
	if len(args) == 0 {
		out.Stream(Stdout, fmt.Sprintf("Current directory: %q\n", s.dir))
		return nil
	}
	dir := s.resolve(args[0])
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fmt.Errorf("there is no folder %q", args[0])
	}
	s.dir = dir
	s.setenv("GONB_DIR", dir)
	return nil
}

func (s *Session) remove(keys []string, out Sink) {
	for _, key := range keys {
		var found bool
		if s.memory, found = s.memory.Remove(key); !found {
			out.Stream(Stderr, fmt.Sprintf("%%rm: nothing is declared as %q\n", key))
		}
	}
}

// resolve makes a path absolute, expanding a leading tilde.
func (s *Session) resolve(path string) string {
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		return filepath.Join(home, path[1:])
	}
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(s.dir, path)
}
