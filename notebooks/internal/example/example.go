// Package example runs the programs that nb convert makes from notebooks.
//
// In a notebook every cell is a process of its own, so no cell sees what
// another has done to a variable. An example keeps that meaning by starting
// itself again for each cell.
package example

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
)

// cellVariable tells a process which cell it is.
const cellVariable = "NB_CELL"

// A Step is one thing that a cell does.
type Step struct {
	Cell int // counts the notebook's code cells from 1
	main func()
	do   func(*Player) error
}

// Go runs a cell's main function in a new process with the given arguments.
func Go(cell int, main func(), args ...string) Step {
	return Step{cell, main, func(p *Player) error {
		self, err := os.Executable()
		if err != nil {
			return err
		}
		cmd := p.command(self, args...)
		cmd.Env = append(cmd.Env, cellVariable+"="+strconv.Itoa(cell))
		return cmd.Run()
	}}
}

// Command runs a program with the given input. As in a notebook, its exit
// status is printed and stops nothing.
func Command(cell int, input, name string, args ...string) Step {
	return Step{Cell: cell, do: func(p *Player) error {
		cmd := p.command(name, args...)
		cmd.Stdin = strings.NewReader(input)
		err := cmd.Run()
		if exit, ok := errors.AsType[*exec.ExitError](err); ok {
			fmt.Fprintln(p.Stderr, exit)
			return nil
		}
		return err
	}}
}

// Shell runs a line of bash.
func Shell(cell int, line string) Step { return Command(cell, "", "bash", "-c", line) }

// Setenv sets an environment variable for the steps that follow.
func Setenv(cell int, name, value string) Step {
	return Step{Cell: cell, do: func(p *Player) error {
		p.Env = append(p.Env, name+"="+value)
		return nil
	}}
}

// Chdir changes the folder for the steps that follow, by a relative path.
func Chdir(cell int, dir string) Step {
	return Step{Cell: cell, do: func(p *Player) error {
		p.Dir = filepath.Join(p.Dir, dir)
		return nil
	}}
}

// WriteFile writes a file, at a relative path.
func WriteFile(cell int, path, text string) Step { return write(cell, path, text, os.O_TRUNC) }

// AppendFile adds to a file, at a relative path.
func AppendFile(cell int, path, text string) Step { return write(cell, path, text, os.O_APPEND) }

func write(cell int, path, text string, mode int) Step {
	return Step{Cell: cell, do: func(p *Player) error {
		file, err := os.OpenFile(filepath.Join(p.Dir, path), os.O_WRONLY|os.O_CREATE|mode, 0o644)
		if err != nil {
			return err
		}
		_, err = io.WriteString(file, text)
		return errors.Join(err, file.Close())
	}}
}

// A Player takes steps, and holds what they share.
type Player struct {
	Dir            string   // the current folder, as an absolute path
	Env            []string // additions to the environment
	Stdout, Stderr io.Writer
}

// Play takes one step.
func (p *Player) Play(step Step) error { return step.do(p) }

func (p *Player) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = p.Dir, p.Stdout, p.Stderr
	cmd.Env = append(append(cmd.Environ(), "GONB_DIR="+p.Dir), p.Env...)
	return cmd
}

// ServeCell runs one cell and exits, if this process was started for that.
func ServeCell(steps []Step) {
	for _, step := range steps {
		if step.main != nil && strconv.Itoa(step.Cell) == os.Getenv(cellVariable) {
			step.main()
			os.Exit(0)
		}
	}
}

// Run takes all the steps, and exits with status 1 at the first that fails.
// It works among its own data files if it has a list of them, else like the
// notebook in the folder notebooks, and in the current one if the program has
// been taken away from its source.
func Run(steps []Step) {
	ServeCell(steps)
	if err := playAll(steps); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func playAll(steps []Step) error {
	scratch, err := os.MkdirTemp("", "example-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	dir, err := workingFolder()
	if err != nil {
		return err
	}
	p := &Player{Dir: dir, Stdout: os.Stdout, Stderr: os.Stderr,
		Env: []string{"GONB_PIPE=", "GONB_PIPE_BACK=", "GONB_TMP_DIR=" + scratch}}
	for _, step := range steps {
		if err := p.Play(step); err != nil {
			return fmt.Errorf("cell %d: %w", step.Cell, err)
		}
	}
	return nil
}

func workingFolder() (string, error) {
	source := mainSource()
	if _, err := os.Stat(source); err != nil || !filepath.IsAbs(source) {
		return os.Getwd()
	}
	data, err := ReadData(filepath.Dir(source))
	if data == nil {
		return filepath.Join(source, "..", "..", ".."), err
	}
	dir := filepath.Join(source, "..", DataFolder, data.Folder)
	return dir, os.MkdirAll(dir, 0o777)
}

// mainSource returns the file that the example's main function was built from.
func mainSource() string {
	for depth := 0; ; depth++ {
		counter, file, _, ok := runtime.Caller(depth)
		if !ok || runtime.FuncForPC(counter).Name() == "main.main" {
			return file
		}
	}
}
