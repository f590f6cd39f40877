// Package show displays figures, charts, tables, Markdown and results, each
// with one call.
//
// Under a Jupyter kernel it uses GoNB's display pipe, and a call returns once
// the kernel has the message, so nothing is lost when the cell ends. In a plain
// program it prints each display's text and writes pictures as files, into the
// current folder.
//
// The package is for notebook cells, so nothing in it returns an error: a
// failure is printed and ends the program with status 1, which fails the cell.
package show

import (
	"fmt"
	"os"
	"path"
	"runtime"
	"strings"
	"sync"
)

// A display is one output in all its forms.
type display struct {
	text     string // what a plain program prints
	html     string
	markdown string
	png      []byte
	width    int    // of the PNG on screen, in pixels; zero means its own
	id       string // a later display with the same id replaces this one
}

var (
	// mutex keeps displays from different goroutines apart.
	mutex sync.Mutex
	// written counts the files of each name, so that none replaces an earlier one.
	written = map[string]int{}
)

func inKernel() bool { return os.Getenv("GONB_PIPE") != "" }

func (d display) show() {
	mutex.Lock()
	defer mutex.Unlock()
	if !inKernel() {
		fmt.Println(d.text)
		return
	}
	kernel, err := connect()
	Check(err)
	Check(kernel.send(d))
}

// writeFile keeps a picture of a plain program.
func writeFile(name, extension string, content []byte) {
	mutex.Lock()
	defer mutex.Unlock()
	name = fileStem(name)
	if cell := os.Getenv("NB_CELL"); cell != "" { // an example runs each cell as a process of its own
		name = fileStem("cell"+cell) + "-" + name
	}
	if written[name+extension]++; written[name+extension] > 1 {
		name = fmt.Sprintf("%s-%d", name, written[name+extension])
	}
	path := name + extension
	Check(replaceFile(path, content))
	fmt.Fprintln(os.Stderr, "wrote", path)
}

// Check fails the cell if err is not nil.
func Check(err error) {
	if err == nil {
		return
	}
	message := err.Error()
	place, inVar := caller()
	if place != "" {
		message = place + ": " + message
	}
	if inVar {
		message += "\nThat is in a var, which every cell computes again. Mend it and run its cell, or forget it with %rm NAME."
	}
	// nb names a file, and makes what is in it the cell's error.
	if file := os.Getenv("NB_FAILURE"); file == "" || os.WriteFile(file, []byte(message), 0o600) != nil {
		fmt.Fprintln(os.Stderr, "error:", message)
	}
	os.Exit(1)
}

// caller returns the line of a cell from which the failing call came, where nb has marked the lines. If a
// variable's initialiser made the call, it is the line of that.
func caller() (place string, inVar bool) {
	for depth := 0; ; depth++ {
		counter, file, line, ok := runtime.Caller(depth)
		if !ok {
			return place, false
		}
		inVar = runtime.FuncForPC(counter).Name() == "main.init"
		if name := path.Base(file); strings.HasPrefix(name, "cell_") && path.Ext(name) == "" && (place == "" || inVar) {
			place = fmt.Sprintf("%s:%d", name, line)
		}
		if inVar {
			return place, true
		}
	}
}

// Must returns value, and fails the cell if err is not nil.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Claim keeps a notebook's prose honest. It shows the claim with a tick if it
// holds, and otherwise fails the cell.
func Claim(holds bool, claim string) {
	if !holds {
		Check(fmt.Errorf("claim does not hold: %s", claim))
	}
	display{text: "✓ " + claim}.show()
}
