package main

import (
	"runtime/debug"
	"testing"
)

func TestVersionNamesTheCommit(t *testing.T) {
	for stamped, want := range map[string]string{
		"v1.2.0": "v1.2.0+0123456789ab",
		"":       "(devel)+0123456789ab",
		"v0.0.0-20260102030405-0123456789ab+dirty": "v0.0.0-20260102030405-0123456789ab+dirty",
	} {
		info := &debug.BuildInfo{Main: debug.Module{Version: stamped}, Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}}}
		if got := version(info); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
