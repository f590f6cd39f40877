package main

import "runtime/debug"

// version names the module's version and its commit, from what the Go tool stamped on the binary.
func version(info *debug.BuildInfo) string {
	if info == nil {
		info = &debug.BuildInfo{}
	}
	stamps := map[string]string{}
	for _, s := range info.Settings {
		stamps[s.Key] = s.Value
	}
	commit := stamps["vcs.revision"]
	switch {
	case commit == "" && info.Main.Sum != "": // a download, whose version is a tag or ends in the commit
		return info.Main.Version
	case commit == "":
		return "(devel), commit unknown; go build and go install record it"
	case stamps["vcs.modified"] == "true":
		return info.Main.Version + ", commit " + commit + " with changes"
	}
	return info.Main.Version + ", commit " + commit
}
