package main

import (
	"encoding/json"
	"errors"
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// testPrograms are the programs on a script's PATH. Test files add stand-in
// simulators from init.
var testPrograms = map[string]func(){"dgsmal": patientMain}

// patientMain prints no counts of progress, so that a script sees the same on a slow machine as on a fast one.
func patientMain() {
	patience = time.Hour
	main()
}

func TestMain(m *testing.M) { testscript.Main(m, testPrograms) }

func TestScripts(t *testing.T) { testscript.Run(t, scriptParams("testdata/script")) }

func scriptParams(dir string) testscript.Params {
	return testscript.Params{
		Dir:                 dir,
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"near":   scriptNear,
		},
	}
}

// scriptStatus is "status N PROGRAM ARG...": it runs the program and checks
// its exit status.
func scriptStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARG...")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// scriptNear is "near PATH WANT [TOLERANCE]": it checks a number or a null in
// the JSON last printed. PATH joins keys and indices with dots.
func scriptNear(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 || len(args) > 3 {
		ts.Fatalf("usage: near PATH WANT [TOLERANCE]")
	}
	value := lookUp(ts, ts.ReadFile("stdout"), args[0])
	if args[1] == "null" && value == nil {
		return
	}
	want, err := strconv.ParseFloat(args[1], 64)
	tolerance := 0.0
	if len(args) == 3 && err == nil {
		tolerance, err = strconv.ParseFloat(args[2], 64)
	}
	if got, ok := value.(float64); !ok || err != nil || math.Abs(got-want) > tolerance {
		ts.Fatalf("%s is %v, want %s", args[0], value, strings.Join(args[1:], " ± "))
	}
}

func lookUp(ts *testscript.TestScript, document, path string) any {
	var value any
	ts.Check(json.Unmarshal([]byte(document), &value))
	for key := range strings.SplitSeq(path, ".") {
		found := false
		switch node := value.(type) {
		case map[string]any:
			value, found = node[key]
		case []any:
			if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(node) {
				value, found = node[i], true
			}
		}
		if !found {
			ts.Fatalf("%s: no %q in the JSON", path, key)
		}
	}
	return value
}
