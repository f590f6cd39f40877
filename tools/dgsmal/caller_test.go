package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

type request struct {
	ID int
	X  []any
}

// converse runs dgsmal run --caller in the current folder, and writes what reply returns for each request.
// It hangs up after a reply that is not a whole line.
func converse(t *testing.T, reply func(request) string, args ...string) (status int, stdout, stderr string) {
	replies, toCommand := io.Pipe()
	fromCommand, messages := io.Pipe()
	defer toCommand.Close()
	var printed strings.Builder
	root := newRootCommand()
	root.SetIn(replies)
	root.SetOut(&printed)
	root.SetErr(messages)
	go func() {
		defer messages.Close()
		status = execute(t.Context(), root, append([]string{"run", "--caller", "--study", "study", "--inputs", "inputs.txt", "--acq", "qr"}, args...))
	}()
	for lines := bufio.NewScanner(fromCommand); lines.Scan(); {
		stderr += lines.Text() + "\n"
		if text, ok := strings.CutPrefix(lines.Text(), "evaluate: "); ok {
			var r request
			if err := json.Unmarshal([]byte(text), &r); err != nil {
				t.Fatal(err)
			}
			line := reply(r)
			if fmt.Fprint(toCommand, line); !strings.HasSuffix(line, "\n") {
				toCommand.Close()
			}
		}
	}
	return status, printed.String(), stderr
}

func inFolderWithInputs(t *testing.T, inputs string) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("inputs.txt", []byte(inputs), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestACallerThatHangsUpGoesOnLater(t *testing.T) {
	inFolderWithInputs(t, "a<b 0 1\nsize 10 20 NA choice\nclimate cold 5 NA choice\n")
	var ids []int
	reply := func(r request) string {
		line := fmt.Sprintf(`{"id": %d, "stdout": "%v"}`, r.ID, r.X[0].(float64)*r.X[1].(float64)+float64(len(r.X[2].(string))))
		switch ids = append(ids, r.ID); len(ids) {
		case 2:
			return `{"id": 2, "failure": "diverged", "stderr": "at step 9"}` + "\n"
		case 4:
			return line
		}
		return line + "\n"
	}
	if status, stdout, stderr := converse(t, reply, "--budget", "6"); status != exitFailed || stdout != "" || !strings.Contains(stderr, "interrupted; the runs so far are kept in study") {
		t.Fatalf("status %d\n%s%s", status, stdout, stderr)
	}
	status, stdout, stderr := converse(t, reply, "--json", "--display", "display.json")
	var result dgsmal.Result
	if err := json.Unmarshal([]byte(stdout), &result); err != nil || status != exitDone || result.Evaluations != 6 || result.Failed != 1 || fmt.Sprint(ids) != "[1 2 3 4 4 5 6]" {
		t.Fatalf("status %d after %v\n%s%s", status, ids, stdout, stderr)
	}
	log, _ := os.ReadFile(filepath.Join("study", "runs", "0002", "stderr.log"))
	if string(log) != "at step 9" || !strings.Contains(stderr, `progress: {"budget":6,"evaluations":3,"failed":1}`) {
		t.Errorf("got the log %q and\n%s", log, stderr)
	}
	var display map[string]string
	data, _ := os.ReadFile("display.json")
	if err := json.Unmarshal(data, &display); err != nil || !strings.Contains(display["text/plain"], "\na<b ") {
		t.Fatalf("%v in %s", err, data)
	}
	for _, part := range []string{"a&lt;b", "<table", "image/svg+xml", "failed: diverged"} {
		if markup := display["text/html"]; !strings.Contains(markup, part) || strings.Contains(markup, "a<b") {
			t.Errorf("want %s, and names as text, in %s", part, markup)
		}
	}
}

func TestACallersMistakesAreNamed(t *testing.T) {
	inFolderWithInputs(t, "a 0 1\n")
	for line, want := range map[string]string{"71.3\n": "a reply must be a line such as", `{"id": 9, "stdout": "1"}` + "\n": "the id 9"} {
		if status, _, stderr := converse(t, func(request) string { return line }); status != exitFailed || !strings.Contains(stderr, want) {
			t.Errorf("%q: status %d\n%s", line, status, stderr)
		}
	}
	for args, want := range map[string]string{"--timeout=1s": "--timeout does not go", "--inputs=-": "for the replies", "--jobs=0": "at least 1", "sim": "runs no command"} {
		if status, _, stderr := converse(t, nil, args); status != exitUsage || !strings.Contains(stderr, want) {
			t.Errorf("%s: status %d\n%s", args, status, stderr)
		}
	}
}
