package main

import (
	"runtime/debug"
	"testing"
)

func TestVersionNamesTheCommit(t *testing.T) {
	built := func(modified string) *debug.BuildInfo {
		return &debug.BuildInfo{
			Main:     debug.Module{Version: "v1.2.0"},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "ae63b68"}, {Key: "vcs.modified", Value: modified}},
		}
	}
	for want, info := range map[string]*debug.BuildInfo{
		"v1.2.0, commit ae63b68":              built("false"),
		"v1.2.0, commit ae63b68 with changes": built("true"),
		"v1.2.0":                              {Main: debug.Module{Version: "v1.2.0", Sum: "h1:"}},
		"(devel), commit unknown; go build and go install record it": nil,
	} {
		if got := version(info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
