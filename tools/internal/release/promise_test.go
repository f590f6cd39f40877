package release

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// The lists in testdata were taken from the release's own command. `.ci/run api` holds its Go names.
func TestTheReleasesFlagsAndKeysRemain(t *testing.T) {
	program := filepath.Join(t.TempDir(), "dgsmal.exe")
	command(t, root, nil, "go", "build", "-o", program, "./tools/dgsmal")
	for line := range strings.Lines(read(t, "testdata/ae63b68.flags")) {
		words := strings.Fields(line)
		help := command(t, ".", nil, program, words[0], "--help")
		for _, flag := range words[1:] {
			if !regexp.MustCompile(`(?m)^\s+(-\w, )?` + flag + `[, \n]`).MatchString(help) {
				t.Errorf("%s has lost %s", words[0], flag)
			}
		}
	}
	var result any
	if err := json.Unmarshal([]byte(command(t, "testdata", nil, program, "analyze", "--json", "--inputs", "inputs.txt", "runs.csv")), &result); err != nil {
		t.Fatal(err)
	}
	keys := map[string]bool{}
	collectKeys(keys, "", result)
	for line := range strings.Lines(read(t, "testdata/ae63b68.keys")) {
		if key := strings.TrimSpace(line); !keys[key] {
			t.Errorf("the JSON has lost %s", key)
		}
	}
}

// collectKeys notes the path and the type of each value.
func collectKeys(keys map[string]bool, path string, value any) {
	switch v := value.(type) {
	case map[string]any:
		for key, member := range v {
			collectKeys(keys, path+"."+key, member)
		}
	case []any:
		keys[path+" list"] = true
		for _, item := range v {
			collectKeys(keys, path+"[]", item)
		}
	default:
		keys[fmt.Sprintf("%s %T", path, v)] = true
	}
}
