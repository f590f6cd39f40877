package engine

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestAFailureGivesOneMessage(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("it links the library several times, and sends an interrupt")
	}
	s, err := New(".")
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	const inVar = "cell 5, line 3: open none: no such file or directory\nThat is in a var, which every cell computes again."
	for i, c := range []struct{ source, output, failure string }{
		{"!*" + anyDepthLine + "\n%noautoget", "", "<nil>"},
		{"%%\nos.Exit(3)", "", "exit status 3"},
		{"import \"example.com/gsa/notebooks/show\"\n%%\nshow.Claim(false, \"so\")", "", "cell 3, line 3: claim does not hold: so"},
		{"%%\nos.Exit(3)", "", "exit status 3"},
		{"func read() []byte { return show.Must(os.ReadFile(\"none\")) }\n\nvar data = read()", "", inVar},
		{"%%\nfmt.Println(1)", "", inVar},
		{`%rm data
import "example.com/gsa/dgsmal"
import "example.com/gsa/dgsmal/study"
%%
slow := func([]float64) float64 { fmt.Print("running"); time.Sleep(time.Hour); return 0 }
show.Must(study.RunFunc(context.Background(), os.Getenv("GONB_TMP_DIR")+"/study", dgsmal.Inputs{dgsmal.Uniform("x", 0, 1)}, slow, dgsmal.Options{}))`,
			"running", "cell 7, line 6: stopped before any run had given a result"},
	} {
		ctx, stop := context.WithCancel(t.Context())
		out := &stopper{stop: stop} // presses Stop at any output
		err := s.Execute(ctx, i+1, c.source, out)
		if stop(); out.String() != c.output || !strings.HasPrefix(fmt.Sprint(err), c.failure) {
			t.Errorf("cell %d: got %q and %v, want %q and %q", i+1, out, err, c.output, c.failure)
		}
	}
}
