//go:build integration

package main

import (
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
			} else if !regexp.MustCompile(`\d|  `).MatchString(line) && !strings.Contains(string(out), strings.TrimSuffix(line, "...")) {
				t.Errorf("%sdoes not print %q:\n%s", commands, line, out)
			}
		}
	}
}

// rankedRow catches an input's name, its total index in percent, and its role.
var rankedRow = regexp.MustCompile(`(?m)^(\w+) [^\d\n]*([\d.]+)%.* (matters|negligible|undecided)$`)

func alike(a, b []string) bool {
	x, _ := strconv.ParseFloat(a[2], 64)
	y, _ := strconv.ParseFloat(b[2], 64)
	return a[1] == b[1] && math.Abs(x-y) < 1 && a[3] == b[3]
}
