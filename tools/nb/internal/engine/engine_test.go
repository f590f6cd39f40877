package engine

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/gsa/tools/nb/internal/cell"
)

// transcript is a Sink that writes everything down.
type transcript struct{ strings.Builder }

func (t *transcript) Stream(_, text string) { t.WriteString(text) }
func (t *transcript) Display(d Display)     { fmt.Fprintf(t, "[%v]", d.Data["text/plain"]) }

func TestSession(t *testing.T) {
	root := filepath.Join(t.TempDir(), "a project")
	dir := filepath.Join(root, "notebooks")
	if err := os.MkdirAll(filepath.Join(dir, "sub"), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOWORK", "off") // settings of the user's that must not matter
	t.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -mod=mod")
	t.Setenv("GOPROXY", "off")
	s, err := New(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	for i, c := range []struct{ source, output, failure string }{
		{"%%writefile ../go.mod\nmodule project.example/m", "Cell contents written to \"../go.mod\".\n", ""},
		{"%%writefile ../odd.go\npackage odd\nconst Answer = 42", "Cell contents written to \"../odd.go\".\n", ""},
		{"!*" + workspaceLine + "\n%noautoget", "", ""},
		{"import \"project.example/m\"\n%%\nfmt.Println(odd.Answer)", "42\n", ""},
		{"func lost() {}\n%env NAME x\n\nvar n int = `\n!true\n`\nvar m int = \"\"", "", "cell 5, line 7: cannot use"},
		{"%%\nlost()", "", "cell 6, line 2: undefined: lost"},
		{"func boom() {\n\tpanic(1)\n}\n%exec boom", "main.boom(...)\n\tcell 7, line 2\nmain.main()\n\tcell 7, line 4\n", "exit status 2"},
		{"import \"project.example/m/none\"\n%%\nnone.F()", "", "cell 8, line 1: cannot find module"},
		{"%test\nfunc TestNo(t *testing.T) { t.Error(\"no\") }", "cell 9, line 2: no", "exit status 1"},
		{"%cd sub\n%env NAME=$value\n!echo $NAME ${PWD##*/} >/dev/stderr", "$value sub\n", ""},
		{"\n%cd nowhere", "", `cell 11, line 2: there is no folder "nowhere"`},
		{"%rm TestNo none\n%ls\n%nonsense", "%rm: nothing is declared as \"none\"\nfunc boom\nimport m\nline 3: unknown command %nonsense\n", ""},
		{"%%\nlost()", "", "cell 13, line 2: undefined: lost"},
		{"\n%cd nowhere", "", "cell 14, line 2: there is no folder"},
		{"%%script cat\nas it is", "as it is\n", ""},
	} {
		var out transcript
		err := s.Execute(t.Context(), i+1, c.source, &out)
		got := s.HidePaths(out.String())
		if !strings.Contains(got, c.output) || (err == nil) != (c.failure == "") || !strings.Contains(fmt.Sprint(err), c.failure) {
			t.Errorf("cell %d: got %q and %v, want %q and %q", i+1, got, err, c.output, c.failure)
		}
		if text := fmt.Sprint(got, err); strings.Contains(text, root) || strings.Contains(text, s.build.dir) {
			t.Errorf("cell %d names a folder of this machine: %s", i+1, text)
		}
	}
}

// stopper ends a cell at the first thing that it prints.
type stopper struct {
	transcript
	stop func()
}

func (s *stopper) Stream(name, text string) { s.transcript.Stream(name, text); s.stop() }

func TestAnInterruptedCellMayFinishItsWork(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there a process is ended at once")
	}
	s, err := New(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	ctx, stop := context.WithCancel(t.Context())
	out := &stopper{stop: stop}
	err = s.Execute(ctx, 1, `!trap 'sleep 1.5; echo saved; exit' INT; echo started; while :; do sleep 0.1; done`, out)
	if !errors.Is(err, context.Canceled) || !strings.Contains(out.String(), "saved") {
		t.Errorf("got %q and %v", out.String(), err)
	}
}

func TestHelpNamesEveryCommand(t *testing.T) {
	s, err := New(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	var out transcript
	if err := s.Execute(t.Context(), 1, "%help", &out); err != nil {
		t.Fatal(err)
	}
	for _, name := range cell.CommandNames() {
		if !regexp.MustCompile("`" + name + "[ `]").MatchString(out.String()) {
			t.Errorf("%%help lacks %s", name)
		}
	}
}

func TestHidePaths(t *testing.T) {
	base := t.TempDir()
	h, err := newPathHider(filepath.Join(base, "nb"), filepath.Join(base, "nb", "build"))
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"open @/nb/a.csv: no":    "open ./a.csv: no",
		`"@/nb" @/nb/build/x.go`: `"." $GONB_TMP_DIR/x.go`,
		"@/nb2 @/nb.old x@/nb":   "@/nb2 @/nb.old x@/nb",
	} {
		at := strings.NewReplacer("@", filepath.ToSlash(base))
		if got := h.hide(at.Replace(text)); got != at.Replace(want) {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

func TestStreamKeepsCharactersAndMarksWhole(t *testing.T) {
	for data, want := range map[string]int{"ab": 2, "a∂": 4, "a∂"[:3]: 1, "a" + string(mark[:5]): 1, "a\xff!": 3} {
		if got := complete([]byte(data)); got != want {
			t.Errorf("%q: got %d, want %d", data, got, want)
		}
	}
}

func TestFaultyDisplaysAreReported(t *testing.T) {
	var pipe bytes.Buffer
	encoder := gob.NewEncoder(&pipe)
	for _, data := range []map[string]any{{"gonb/comm_value": commValue{Address: "/widget"}}, {"text/plain": 1}, {"text/plain": "a"}} {
		if err := encoder.Encode(Display{Data: data}); err != nil {
			t.Fatal(err)
		}
	}
	if err := gob.NewEncoder(&pipe).Encode(Display{}); err != nil {
		t.Fatal(err)
	}
	var out transcript
	readDisplays(&pipe, nil, out.Display, func(err error) { out.WriteString(err.Error()) })
	for _, want := range []string{"need the GoNB kernel", "not int[a]a display was unreadable"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("got %q, want %q", &out, want)
		}
	}
}

// Each of these waits for an answer that only GoNB gives.
func TestWidgetsAndInputEndTheCell(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no way back from the kernel there")
	}
	s, err := New(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	const source = `type message struct{ Address string; Value any }
%% NAME MIME
gob.Register(map[string]string{})
gob.RegisterName("github.com/janpfeifer/gonb/gonbui/protocol."+flag.Arg(0), message{})
pipe, _ := os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0)
gob.NewEncoder(pipe).Encode(struct{ Data map[string]any }{map[string]any{flag.Arg(1): message{"/a", map[string]string{}}}})
time.Sleep(time.Hour)`
	for _, args := range []string{"InputRequest gonb/jupyter_input", "CommSubscription gonb/comm_subscribe", "CommValue gonb/comm_value"} {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
		var out transcript
		err := s.Execute(ctx, 1, strings.Replace(source, "NAME MIME", args, 1), &out)
		if cancel(); !errors.Is(err, errNeedsGoNB) || out.Len() > 0 {
			t.Errorf("%s: got %q and %v", args, &out, err)
		}
	}
}

func TestMissingModulesAreFetched(t *testing.T) {
	s, err := New(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	// A replacement lets go get find the module without a network.
	for _, source := range []string{
		"%%writefile go.mod\nmodule far.example/away",
		"%%writefile away.go\npackage away\nconst Name = \"found\"",
		"%env GOPROXY off\n!*go mod edit -replace \"far.example/away=$GONB_DIR\"",
		"import \"far.example/away\"\nvar name = away.Name",
	} {
		if err := s.Execute(t.Context(), 1, source, &transcript{}); err != nil {
			t.Fatal(err)
		}
	}
}
