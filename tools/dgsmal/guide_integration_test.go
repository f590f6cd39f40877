//go:build integration

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Last digits differ between processors, so the guide is held to its commands, its rankings and its words.
func TestTheGuideCanBeFollowed(t *testing.T) {
	guide, err := os.ReadFile("../../docs/guide.md")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../docs/example")); err != nil {
		t.Fatal(err)
	}
	steps := regexp.MustCompile("(?s)```sh\n(.*?)```\n\n```\n(.*?)```").FindAllStringSubmatch(string(guide), -1)
	if n := strings.Count(string(guide), "```sh"); n == 0 || len(steps) != n {
		t.Fatalf("%d of %d commands have their output", len(steps), n)
	}
	yields := [2]float64{100, 100} // as run, and with the better part
	for _, step := range steps {
		commands, shown := step[1], step[2]
		cmd := exec.Command("sh", "-ec", commands)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "TMPDIR="+dir)
		out, err := cmd.CombinedOutput()
		if failure := strings.Contains(shown, "dgsmal: "); failure != (err != nil) {
			t.Fatalf("%s%v\n%s", commands, err, out)
		}
		for line := range strings.SplitSeq(shown, "\n") {
			if row := rankedRow.FindStringSubmatch(line); row != nil {
				if !slices.ContainsFunc(rankedRow.FindAllStringSubmatch(string(out), -1), func(got []string) bool { return alike(got, row) }) {
					t.Errorf("%sprints no row like %q:\n%s", commands, line, out)
				}
			} else if row := chanceRow.FindStringSubmatch(line); row != nil {
				got := regexp.MustCompile(regexp.QuoteMeta(row[1]) + chances).FindStringSubmatch(string(out))
				if got == nil || math.Abs(number(got[1])-number(row[2])) > 0.5 || math.Abs(number(got[2])-number(row[3])) > 0.2 {
					t.Fatalf("%sprints no row like %q:\n%s", commands, line, out)
				}
				yields[0], yields[1] = yields[0]-number(got[1]), yields[1]-number(got[2])
			} else if !regexp.MustCompile(`\d|  `).MatchString(line) && !strings.Contains(string(out), strings.TrimSuffix(line, "...")) {
				t.Errorf("%sdoes not print %q:\n%s", commands, line, out)
			}
		}
	}
	if ending := fmt.Sprintf("the yield from %.0f%% to %.0f%%", yields[0], yields[1]); !strings.Contains(string(guide), ending) {
		t.Errorf("the guide does not end with %s", ending)
	}
}

// chances catches those of passing a limit, as run and in a what-if, in percent.
const chances = ` +([\d.]+)% \[.*?\] +([\d.]+)%`

var chanceRow = regexp.MustCompile(`^(\w+ [<>] \S+)` + chances)

func number(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

// rankedRow catches an input's name, its total index in percent, and its role.
var rankedRow = regexp.MustCompile(`(?m)^(\w+) [^\d\n]*([\d.]+)%.* (matters|negligible|undecided)$`)

func alike(a, b []string) bool {
	return a[1] == b[1] && math.Abs(number(a[2])-number(b[2])) < 1 && a[3] == b[3]
}
