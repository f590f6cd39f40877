// Package example runs the programs that nb convert writes in a workspace, where
// the project's internal packages are out of reach. Only those programs need it.
package example

import "example.com/gsa/notebooks/internal/example"

// A Step is one thing that a cell does.
type Step = example.Step

// Go runs a cell's main function in a process of its own.
func Go(cell int, main func(), args ...string) Step { return example.Go(cell, main, args...) }

// Command runs a program with the given standard input.
func Command(cell int, input, name string, args ...string) Step {
	return example.Command(cell, input, name, args...)
}

// Shell runs a line with bash.
func Shell(cell int, line string) Step { return example.Shell(cell, line) }

// Setenv sets an environment variable for the steps that follow.
func Setenv(cell int, name, value string) Step { return example.Setenv(cell, name, value) }

// Chdir changes the folder of the steps that follow.
func Chdir(cell int, dir string) Step { return example.Chdir(cell, dir) }

// WriteFile writes a file, at a relative path.
func WriteFile(cell int, path, text string) Step { return example.WriteFile(cell, path, text) }

// AppendFile adds to a file, at a relative path.
func AppendFile(cell int, path, text string) Step { return example.AppendFile(cell, path, text) }

// Run takes all the steps, and exits with status 1 at the first that fails.
func Run(steps []Step) { example.Run(steps) }
