package main

import (
	"cmp"
	"runtime/debug"
	"strings"
)

// version is one word with the module's version and its commit. go build and go install stamp those on a binary; go run does not.
func version(info *debug.BuildInfo) string {
	if info == nil {
		return "(devel)"
	}
	name := cmp.Or(info.Main.Version, "(devel)")
	for _, s := range info.Settings {
		if commit := s.Value[:min(len(s.Value), 12)]; s.Key == "vcs.revision" && !strings.Contains(name, commit) {
			name += "+" + commit
		}
	}
	return name
}
