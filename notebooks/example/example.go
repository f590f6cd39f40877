// Package example runs the programs that nb convert writes in a workspace, where
// the project's internal packages are out of reach. Only those programs need it.
package example

import "example.com/gsa/notebooks/internal/example"

// A Step is one thing that a cell does.
type Step = example.Step

// Each of these makes a step of the given cell.
var (
	Go         = example.Go
	Command    = example.Command
	Shell      = example.Shell
	Setenv     = example.Setenv
	Chdir      = example.Chdir
	WriteFile  = example.WriteFile
	AppendFile = example.AppendFile
)

// Run takes all the steps, and exits with status 1 at the first that fails.
func Run(steps []Step) { example.Run(steps) }
