//go:build unix

package release

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

// A release's files in testdata are named after its commit, and its own command made them. `.ci/run api` holds its Go names.
func TestTheReleasesPromisesHold(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program of its own")
	}
	program := filepath.Join(t.TempDir(), "dgsmal")
	command(t, root, nil, "go", "build", "-o", program, "./tools/dgsmal")
	for _, release := range []string{"ae63b68", "54e400c"} {
		t.Run("flags of "+release, func(t *testing.T) { checkFlags(t, program, read(t, "testdata/"+release+".flags")) })
		t.Run("keys of "+release, func(t *testing.T) { checkKeys(t, program, read(t, "testdata/"+release+".keys")) })
	}
	t.Run("study of 54e400c", func(t *testing.T) { checkStudy(t, program) })
}

// inCopyOfTestdata returns a function that runs the program there.
func inCopyOfTestdata(t *testing.T, program string) (dir string, run func(args ...string) string) {
	dir = t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata")); err != nil {
		t.Fatal(err)
	}
	return dir, func(args ...string) string {
		t.Helper()
		return command(t, dir, nil, append([]string{program}, args...)...)
	}
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// Each line of the list is a subcommand and its flags.
func checkFlags(t *testing.T, program, list string) {
	for line := range strings.Lines(list) {
		words := strings.Fields(line)
		help := command(t, ".", nil, program, words[0], "--help")
		for _, flag := range words[1:] {
			if !regexp.MustCompile(`(?m)^\s+(-\w, )?` + flag + `[, \n]`).MatchString(help) {
				t.Errorf("%s has lost %s", words[0], flag)
			}
		}
	}
}

// In the list, each line "$ ARGUMENTS" is followed by the keys that those printed.
func checkKeys(t *testing.T, program, list string) {
	_, run := inCopyOfTestdata(t, program)
	var call string
	var keys map[string]bool
	for line := range strings.Lines(list) {
		line = strings.TrimSpace(line)
		if args, isCall := strings.CutPrefix(line, "$ "); isCall {
			call, keys = args, map[string]bool{}
			collectKeys(keys, "", decode[any](t, run(strings.Fields(args)...)))
		} else if !keys[line] {
			t.Errorf("the JSON of %q has lost %s", call, line)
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

// The study has format 2: the inputs of kinds.txt, two of them correlated, and a series. 54e400c.awk
// is its simulator. Of its 14 runs the third failed, a 15th is pending, and the release's fit is cached.
func checkStudy(t *testing.T, program string) {
	const study = "--study=54e400c.study"
	dir, run := inCopyOfTestdata(t, program)
	runs := read(t, "testdata/54e400c.csv")
	if got := run("report", study, "--csv"); got != runs {
		t.Errorf("the runs are\n%swhere the release gave\n%s", got, runs)
	}
	const pending = "15,3,hot,1.5881666373461485,0.2922934088855982\n"
	if got := run("ask", study, "--pending"); got != "id,layers,climate,load,gap\n"+pending {
		t.Errorf("the pending points are\n%s", got)
	}
	checkAnswer(t, run("report", study, "--json"), 14)

	if err := os.WriteFile(filepath.Join(dir, "told.csv"), []byte("id,stress,T[1],T[2],T[3]\n15,8.7645,1.58817,1.88046,9.05679\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	run("tell", study, "told.csv")
	simulator := strings.TrimSpace(read(t, "testdata/54e400c.awk"))
	checkAnswer(t, run("run", study, "--budget=16", "--json", "--", "awk", simulator), 16)
	if got := run("report", study, "--csv"); !strings.HasPrefix(got, runs+strings.TrimSpace(pending)+",8.7645,") {
		t.Errorf("after going on, the runs are\n%s", got)
	}
}

func checkAnswer(t *testing.T, text string, evaluations int) {
	t.Helper()
	result := decode[dgsmal.Result](t, text)
	if result.Evaluations != evaluations || result.Failed != 1 || len(result.Outputs) != 1 || len(result.Series) != 1 {
		t.Fatalf("want %d runs, one of them failed, of an output and a series; got\n%s", evaluations, text)
	}
	// The stress is layers × load, and 4 more when hot. Its variance is 29·13/3 − 100 + 32/9, and layers' part is 4·13/3.
	const want = 156.0 / 263
	if layers := result.Outputs[0].Inputs[0]; layers.Shapley == nil || math.Abs(layers.SobolTotal.Value-want) > 0.1 {
		t.Errorf("want a total index near %.2f and, as inputs are correlated, a Shapley effect; got %v and %v", want, layers.SobolTotal, layers.Shapley)
	}
}
