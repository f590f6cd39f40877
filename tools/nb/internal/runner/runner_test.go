package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/gsa/tools/nb/internal/notebook"
)

var patient = Options{Timeout: 10 * time.Minute}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func save(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.ipynb")
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func notebookOf(sources ...string) []byte {
	n := &notebook.Notebook{}
	for _, source := range sources {
		n.Cells = append(n.Cells, &notebook.Cell{Type: notebook.Code, Source: notebook.Text(source)})
	}
	return must(n.Bytes())
}

// GoNB's acknowledgements, which we leave out, and the durations of tests.
var incidental = regexp.MustCompile(`(?m)^(Set: |\. removed |\* State reset).*\n|\(\d+\.\d+s\)`)

func outcome(c *notebook.Cell) string {
	texts := map[string]string{}
	for _, o := range c.Outputs {
		texts[o.Type+o.Name] += incidental.ReplaceAllString(string(o.Text), "") + o.ErrorName + o.ErrorValue
	}
	// GoNB prints an exit status, and then gives it as the error too.
	texts["streamstderr"] = strings.TrimSuffix(texts["streamstderr"], strings.TrimPrefix(texts["error"], "ERROR")+"\n")
	return fmt.Sprintf("stdout %q, stderr %q, error %q", texts["streamstdout"], texts["streamstderr"], texts["error"])
}

// The notebooks in testdata/gonb hold the outputs of GoNB v0.11.4.
func TestAgreesWithGoNB(t *testing.T) {
	cases := must(filepath.Glob("testdata/gonb/*.ipynb"))
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	for _, original := range cases {
		t.Run(filepath.Base(original), func(t *testing.T) {
			t.Parallel()
			blank := must(notebook.Read(original))
			for _, c := range blank.Cells {
				c.Outputs = nil
			}
			path := save(t, must(blank.Bytes()))
			must(Run(t.Context(), path, Options{AllowErrors: true, Timeout: patient.Timeout}))
			got := must(notebook.Read(path))
			for i, want := range must(notebook.Read(original)).Cells {
				if c := got.Cells[i]; outcome(c) != outcome(want) || c.ID != want.ID {
					t.Errorf("cell %s:\n got %s\nwant %s", want.ID, outcome(c), outcome(want))
				}
			}
		})
	}
}

// displayClient speaks GoNB's display protocol, with a sync after each display.
const displayClient = `type message struct {
	Data      map[string]any
	DisplayID string
}

type comm struct {
	Address string
	Value   any
}

var pipe, _ = os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0)
var back, _ = os.Open(os.Getenv("GONB_PIPE_BACK"))
var encoder, decoder = gob.NewEncoder(pipe), gob.NewDecoder(back)

func display(id, mime string, content any) {
	gob.RegisterName("github.com/janpfeifer/gonb/gonbui/protocol.CommValue", comm{})
	encoder.Encode(message{map[string]any{mime: content}, id})
	encoder.Encode(message{Data: map[string]any{"gonb/comm_value": comm{"#gonbui/sync", 7}}})
	var ack comm
	if decoder.Decode(&ack); ack != (comm{"#gonbui/sync_ack", 7}) {
		panic(ack)
	}
}
`

func TestDisplaysKeepTheirOrderAndARunIsRepeatable(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no way back from the kernel there")
	}
	t.Parallel()
	path := save(t, notebookOf(displayClient+`%%
println("to stderr")
fmt.Println(os.Getwd())
display("bar", "text/plain", "0%")
fmt.Print("between")
display("", "image/png", []byte{1, 2, 3})
display("bar", "text/plain", "100%")
for i := range 300 { // with no sync before the end
	encoder.Encode(message{Data: map[string]any{"text/plain": fmt.Sprint(i)}})
}`))
	must(Run(t.Context(), path, patient))
	var got []string
	for _, o := range must(notebook.Read(path)).Cells[0].Outputs {
		got = append(got, string(o.Text)+strings.TrimPrefix(string(must(json.Marshal(o.Data))), "null"))
	}
	want := ". <nil>\n|to stderr\n|" + `{"text/plain":["100%"]}|between|{"image/png":"AQID"}|{"text/plain":["0"]}`
	if len(got) != 305 || !strings.HasPrefix(strings.Join(got, "|"), want) {
		t.Errorf("got %d outputs: %.300q", len(got), strings.Join(got, "|"))
	}
	first := must(os.ReadFile(path))
	must(Run(t.Context(), path, patient))
	if !bytes.Equal(first, must(os.ReadFile(path))) {
		t.Error("a second run changed the file")
	}
}

func TestAFailedRunLeavesTheFile(t *testing.T) {
	for name, test := range map[string]struct {
		source, want string
		timeout      time.Duration
	}{
		"compiler":   {"\n%%\nx := 1", "cell 2, line 3: declared and not used: x\n    3 | x := 1", time.Hour},
		"panic":      {"%%\n\npanic(1)", "\tcell 2, line 3\n    3 | panic(1)", time.Hour},
		"time limit": {"!trap '' INT; sleep 1000", "stopped at the time limit", time.Millisecond},
		"flood":      {"!yes", "stopped after printing 4 MiB", time.Hour},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			before := notebookOf("", test.source, "%%writefile reached")
			path := save(t, before)
			_, err := Run(t.Context(), path, Options{Timeout: test.timeout})
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %.500v, want %q", err, test.want)
			}
			if !bytes.Equal(before, must(os.ReadFile(path))) || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
				t.Error("the run went on, or changed the file")
			}
		})
	}
}

func TestAnInterruptLeavesTheFile(t *testing.T) {
	t.Parallel()
	before := notebookOf("!echo first", "!trap '' INT; touch started; sleep 1000")
	path := save(t, before)
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		defer interrupt()
		for ctx.Err() == nil && len(must(os.ReadDir(filepath.Dir(path)))) == 1 {
			time.Sleep(10 * time.Millisecond)
		}
	}()
	_, err := Run(ctx, path, Options{AllowErrors: true, Timeout: time.Hour})
	if err == nil || !strings.Contains(err.Error(), "cell 2: interrupted") || !bytes.Equal(before, must(os.ReadFile(path))) {
		t.Errorf("got %v", err)
	}
}

func TestAnEditDuringTheRunIsKept(t *testing.T) {
	path := save(t, notebookOf("%%writefile test.ipynb\nedited"))
	if _, err := Run(t.Context(), path, patient); err == nil || string(must(os.ReadFile(path))) != "edited\n" {
		t.Errorf("got %v", err)
	}
}
