//go:build unix

package show

import (
	"bytes"
	"encoding/gob"
	"html"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/gsa/figures"
)

// GoNB's types, written out apart from the package's own.
type (
	kernelDisplay struct {
		Data, Metadata map[string]any
		DisplayID      string
	}
	kernelCommValue struct {
		Address string
		Request bool
		Value   any
	}
)

// underKernel runs a cell against a mock of GoNB's two pipes. Like GoNB it has
// one decoder, and it is slow to start. It keeps only the displays that the cell
// waited for, since GoNB may drop the others.
func underKernel(t *testing.T, name string, env ...string) (displays []kernelDisplay, dir string) {
	t.Helper()
	gob.Register(map[string]int{})
	gob.RegisterName("github.com/janpfeifer/gonb/gonbui/protocol.CommValue", kernelCommValue{})
	var pipes [2]*os.File
	for i := range pipes {
		path := filepath.Join(t.TempDir(), "fifo")
		Check(syscall.Mkfifo(path, 0o600))
		pipes[i] = Must(os.OpenFile(path, os.O_RDWR, 0))
		defer pipes[i].Close()
	}
	cmd := cellCommand(t, name, append(env, "GONB_PIPE="+pipes[0].Name(), "GONB_PIPE_BACK="+pipes[1].Name())...)
	confirmed := make(chan []kernelDisplay, 1000)
	go func() {
		time.Sleep(20 * time.Millisecond)
		var unconfirmed []kernelDisplay
		for decoder, encoder := gob.NewDecoder(pipes[0]), gob.NewEncoder(pipes[1]); ; {
			var d kernelDisplay
			if decoder.Decode(&d) != nil {
				return
			}
			if request, ok := d.Data["gonb/comm_value"].(kernelCommValue); !ok {
				unconfirmed = append(unconfirmed, d)
			} else if request.Address == "#gonbui/sync" {
				confirmed <- unconfirmed
				unconfirmed = nil
				Check(encoder.Encode(kernelCommValue{Address: "#gonbui/sync_ack", Value: request.Value.(int)}))
			}
		}
	}()
	if out, err := cmd.CombinedOutput(); err != nil || len(out) > 0 {
		t.Fatalf("the cell printed %q; error: %v", out, err)
	}
	for len(confirmed) > 0 {
		displays = append(displays, <-confirmed...)
	}
	return displays, cmd.Dir
}

func TestNoMessageIsLostAtExit(t *testing.T) {
	displays, _ := underKernel(t, "burst")
	seen := map[any]bool{}
	for _, d := range displays {
		seen[d.Data["text/markdown"]] = true
	}
	if len(displays) != 300 || len(seen) != 300 {
		t.Errorf("%d displays arrived, %d of them different", len(displays), len(seen))
	}
}

func TestPicturesUnderAKernel(t *testing.T) {
	displays, dir := underKernel(t, "pictures")
	if len(displays) != 4 {
		t.Fatalf("%d displays", len(displays))
	}
	for i, d := range displays {
		size, err := png.DecodeConfig(bytes.NewReader(d.Data["image/png"].([]byte)))
		if err != nil || d.Metadata["image/png"].(map[string]int)["width"] != size.Width*4/5 {
			t.Errorf("display %d: metadata %v; error: %v", i, d.Metadata, err)
		}
	}
	chart := displays[1].Data["text/html"].(string)
	if len(chart) > 50_000 || !strings.Contains(chart, `<img src="data:image/png;base64,`) || strings.Contains(chart, "<img src=x") {
		t.Errorf("a chart must be small, hold its picture and keep text as text:\n%.2000s", chart)
	}
	wantFiles(t, dir, figures.ScriptName)
}

func TestScriptGoesBesideTheNotebook(t *testing.T) {
	notebook := filepath.Join(t.TempDir(), "a.ipynb")
	Check(os.WriteFile(notebook, nil, 0o600))
	underKernel(t, "pictures", "JPY_SESSION_NAME="+notebook)
	wantFiles(t, filepath.Dir(notebook), figures.ScriptName)
}

func TestTextsUnderAKernel(t *testing.T) {
	displays, _ := underKernel(t, "texts")
	if len(displays) != 4 {
		t.Fatalf("%d displays", len(displays))
	}
	for _, d := range displays[:2] {
		page, text := d.Data["text/html"].(string), d.Data["text/plain"].(string)
		if strings.Contains(page, "<img") || !strings.Contains(page, ">&lt;img src=x onerror=&#34;f()&#34;&gt; $1 &amp; $2</td>") || !strings.Contains(text, markup) {
			t.Errorf("text did not stay text:\n%s\n%s", page, text)
		}
	}
	if got := displays[3].Data["text/markdown"]; got != "$x^2$" {
		t.Errorf("Markdown: %v", got)
	}
}

func TestProgressUpdatesInPlace(t *testing.T) {
	first, _ := underKernel(t, "progress")
	second, _ := underKernel(t, "progress")
	last := first[len(first)-1]
	if len(first) != 101 || last.DisplayID == "" || last.DisplayID != first[0].DisplayID || last.Data["text/plain"] != markup+": 1000 of 1000" {
		t.Errorf("displays: %v", first)
	}
	if last.DisplayID == second[0].DisplayID {
		t.Error("a later cell would overwrite this cell's bar")
	}
}

// besideGonbui does what gonbui does: it takes the wire name, and shows things
// through an encoder of its own.
func besideGonbui() {
	gob.RegisterName(commValueName, kernelCommValue{})
	gonbui := gob.NewEncoder(Must(os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0)))
	Check(gonbui.Encode(kernelDisplay{Data: map[string]any{"text/plain": "theirs"}}))
	Figure(line)
	Check(gonbui.Encode(kernelDisplay{Data: map[string]any{"text/plain": "theirs again"}}))
	Markdown("ours")
}

func init() { cells["gonbui"] = besideGonbui }

func TestGonbuiMayShareThePipe(t *testing.T) {
	gob.Register(map[string]int{})
	path := filepath.Join(t.TempDir(), "fifo")
	Check(syscall.Mkfifo(path, 0o600))
	fifo := Must(os.OpenFile(path, os.O_RDWR, 0))
	shown := make(chan []string)
	go func() {
		var texts []string
		for decoder, last := gob.NewDecoder(fifo), ""; ; {
			time.Sleep(20 * time.Millisecond) // a cell that does not wait is gone by now
			var d kernelDisplay
			if decoder.Decode(&d) != nil {
				shown <- texts
				return
			}
			if d.DisplayID == "" || d.DisplayID != last {
				texts = append(texts, d.Data["text/plain"].(string))
			}
			last = d.DisplayID
		}
	}()
	out, err := cellCommand(t, "gonbui", "GONB_PIPE="+path, "GONB_PIPE_BACK=not ours").CombinedOutput()
	fifo.Close() // as GoNB does when the program ends
	if got, want := strings.Join(<-shown, ", "), "theirs, "+line.String()+", theirs again, ours"; err != nil || got != want {
		t.Errorf("shown: %s\nprinted: %s\nerror: %v", got, out, err)
	}
}

func TestPipeMayBeAFile(t *testing.T) {
	file := Must(os.Create(filepath.Join(t.TempDir(), "pipe")))
	defer file.Close()
	Must(cellCommand(t, "texts", "GONB_PIPE="+file.Name()).Output())
	var d kernelDisplay
	if err := gob.NewDecoder(file).Decode(&d); err != nil || !strings.Contains(d.Data["text/plain"].(string), "0.3333") {
		t.Errorf("got %v; error: %v", d, err)
	}
}

func TestSlidersAreAPageInAFrame(t *testing.T) {
	displays, _ := underKernel(t, "sliders")
	markup, _ := displays[0].Data["text/html"].(string)
	_, rest, _ := strings.Cut(markup, "srcdoc='")
	page, rest, _ := strings.Cut(rest, "'")
	if page = html.UnescapeString(page); rest != "></iframe></div>" || !strings.Contains(page, "showSliders(") || !strings.Contains(page, "it's") || strings.Contains(page, "<img") {
		t.Errorf("got %.200q, and after the page %.200q", markup, rest)
	}
}
