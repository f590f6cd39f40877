//go:build unix

package study

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// project makes an empty folder the current one.
func project(t *testing.T) bench {
	b := bench{t.TempDir()}
	t.Chdir(b.dir)
	return b
}

// throughFile passes its first input through the file that its argument names.
func throughFile(argument, member string, jobs int) Simulator {
	script := `echo {a} {b} >"$0` + member + `"; sleep 0.2; cut -d' ' -f1 "$0` + member + `"`
	return Simulator{Command: append(shell(script).Command, argument), Jobs: jobs}
}

// checkOwn checks that each recorded value is its run's first input, and counts them.
func checkOwn(t *testing.T, s *Study) (recorded int) {
	t.Helper()
	for _, e := range s.Evaluations() {
		if e.Pending {
			continue
		}
		if recorded++; len(e.Y) != 1 || e.Y[0] != e.X[0] {
			t.Errorf("got %+v", e)
		}
	}
	return recorded
}

func TestStrayFileFromATryByHandCorruptsNothing(t *testing.T) {
	b := project(t)
	writeFile(t, "result.txt", "0.5 0.5\n")
	sim := throughFile("result.txt", "", 4)
	s, err := b.run(t, quick(6), sim)
	if wantError(t, err, "result.txt changed"); !errors.Is(err, ErrSharedFile) || checkOwn(t, s) != 0 {
		t.Fatalf("got %v and %+v", err, s.Evaluations())
	}
	must(t, os.Remove("result.txt"))
	if s, _ = b.runWarned(t, quick(6), sim); checkOwn(t, s) != 6 {
		t.Errorf("got %+v", s.Evaluations())
	}
}

func TestOtherWaysToShareAFile(t *testing.T) {
	for name, c := range map[string]struct{ existing, argument, member string }{
		"a new absolute path":  {"", "$PWD/result.txt", ""},
		"above the run's own":  {"", "../result.txt", ""},
		"in an empty folder":   {"work/.keep", "./work", "/result.txt"},
		"in a folder, by hand": {"work/result.txt", "work/", "/result.txt"},
	} {
		t.Run(name, func(t *testing.T) {
			b := project(t)
			if c.existing != "" {
				writeFile(t, c.existing, "0.5 0.5\n")
			}
			sim := throughFile(os.ExpandEnv(c.argument), c.member, 3)
			s, err := b.run(t, quick(30), sim)
			if wantError(t, err, "result.txt changed"); checkOwn(t, s) != 0 {
				t.Fatalf("got %+v", s.Evaluations())
			}
			sim.Jobs = 1
			budget := len(s.Evaluations())
			s, warnings := b.runWarned(t, quick(budget), sim)
			if checkOwn(t, s) != budget || !strings.Contains(warnings, "all evaluations share it") {
				t.Errorf("got %+v, with the warnings %q", s.Evaluations(), warnings)
			}
		})
	}
}

func TestFilesThatEachEvaluationHasForItself(t *testing.T) {
	for name, c := range map[string]struct{ existing, argument, member, result string }{
		"the result file": {"result.txt", "result.txt", "", "result.txt"},
		"a plain word":    {"work/result.txt", "work", "/result.txt", ""},
	} {
		t.Run(name, func(t *testing.T) {
			b := project(t)
			writeFile(t, c.existing, "by hand\n")
			sim := throughFile(c.argument, c.member, 4)
			if sim.ResultFile = c.result; c.result != "" {
				sim.Extract = []string{`y=^(\S+) `}
			}
			if s, _ := b.runWarned(t, quick(4), sim); checkOwn(t, s) != 4 || readFile(t, c.existing) != "by hand\n" {
				t.Errorf("got %+v", s.Evaluations())
			}
		})
	}
}

func TestStaleFileIsNotTakenForAResult(t *testing.T) {
	b := project(t)
	writeFile(t, "result.txt", "0.5\n")
	s, err := b.run(t, quick(4), Simulator{Command: append(shell(`[ $DGSMAL_ID = 3 ] || echo {a} >"$0" # {b}
		cat "$0"`).Command, "result.txt")})
	if wantError(t, err, "evaluation 3 did not write result.txt"); checkOwn(t, s) != 2 {
		t.Errorf("got %+v", s.Evaluations())
	}
}

func TestMeshesScriptsAndLogsAreShared(t *testing.T) {
	b := project(t)
	writeFile(t, "meshes/wing.msh", "wing\n")
	writeFile(t, "lib.sh", "")
	writeFile(t, "solve.sh", `set -e; . "${0%/*}/lib.sh"; grep -q wing "$1" "$2/wing.msh"; echo ran >>"$3"; [ "$4" = 4 ]; echo "$6"`)
	writeFile(t, "4/other", "")
	sim := Simulator{Command: []string{"sh", "solve.sh", "meshes/wing.msh", "meshes", filepath.Join(b.dir, "log"), "4", os.DevNull}, Jobs: 3}
	if s, warnings := b.runWarned(t, quick(9), sim); checkOwn(t, s) != 9 || strings.Count(warnings, "is taken for a log") != 1 {
		t.Errorf("got %+v, with the warnings %q", s.Evaluations(), warnings)
	}
}

func TestPythonFindsItsModule(t *testing.T) {
	b := project(t)
	writeFile(t, "model/__main__.py", "")
	writeFile(t, "bin/python3", "#!/bin/sh\n"+`[ "$2" = model ] && [ -e "${PYTHONPATH%%:*}/$2/__main__.py" ] && echo "$3"`)
	if s, _ := b.runWarned(t, quick(2), Simulator{Command: []string{"bin/python3", "-m", "model"}}); checkOwn(t, s) != 2 {
		t.Errorf("got %+v", s.Evaluations())
	}
}

func TestFilesOfTheirOwnInASharedFolder(t *testing.T) {
	b := project(t)
	must(t, os.Mkdir("scratch", 0o777))
	// The second is still at work when the third begins, and until that is nearly over.
	sim := shell(`own=$0/$DGSMAL_ID; echo {b} >$own
		case $DGSMAL_ID in 1) awaited=2 ;; 2) awaited=3 ;; 3) awaited=2.done ;; *) awaited= ;; esac
		until [ -e $0/$awaited ]; do sleep 0.05; done
		echo {a} >$own; touch $own.done; cat $own`)
	sim.Command, sim.Jobs = append(sim.Command, "./scratch"), 2
	if s, _ := b.runWarned(t, quick(6), sim); checkOwn(t, s) != 6 {
		t.Errorf("got %+v", s.Evaluations())
	}
}

func TestAProgramThatIsRebuiltIsWarnedOf(t *testing.T) {
	const model = "#!/bin/sh\necho $1 # "
	for name, command := range map[string][]string{"the program": {"./solve"}, "a script": {"sh", "./solve"}} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			b, opts, sim := bench{t.TempDir()}, quick(5), Simulator{Command: command}
			writeFile(t, "solve", model+"1")
			opts.Progress = func(p dgsmal.Progress) { // the first two builds give the same bytes
				writeFile(t, "solve", model+map[bool]string{true: "1", false: "22"}[p.Evaluations < 3])
			}
			const want = "./solve changed before evaluation 4 ended"
			if _, warnings := b.runWarned(t, opts, sim); !strings.HasPrefix(warnings, want) || strings.Count(warnings, "\n") != 1 {
				t.Errorf("the warnings are %q", warnings)
			}
			if s, err := Read(b.study()); err != nil || !strings.Contains(strings.Join(s.Warnings(), ""), want) {
				t.Errorf("a later report says nothing; %v", err)
			}
			writeFile(t, "solve", model+"333")
			if _, warnings := b.runWarned(t, quick(6), sim); !strings.Contains(warnings, "before evaluation 6") {
				t.Errorf("a change between runs gave %q", warnings)
			}
			writeFile(t, "solve", model+"4444")
			sim.SameModel = true
			if s, warnings := b.runWarned(t, quick(7), sim); warnings != "" || len(s.Warnings()) > 0 {
				t.Errorf("vouched for, it gave %q and %q", warnings, s.Warnings())
			}
		})
	}
}
