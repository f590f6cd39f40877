//go:build unix

package lab

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
)

// fakeJupyter puts scripts on the PATH that stand in for the user's Jupyter,
// whose gonb kernel starts the given program.
func fakeJupyter(t *testing.T, kernelProgram string) {
	bin := t.TempDir()
	specs := "{}"
	if kernelProgram != "" {
		specs = fmt.Sprintf(`{"gonb": {"resource_dir": "/theirs", "spec": {"argv": [%q]}}}`, kernelProgram)
	}
	for name, script := range map[string]string{
		"jupyter-lab":        `[ "$1" = --version ] && exit; read -r settings < "$JUPYTER_CONFIG_PATH/jupyter_server_config.json"; printf '%s\n%s\n' "$*" "$settings"; $THEN`,
		"jupyter-kernelspec": `echo '{"kernelspecs": ` + specs + `}'`,
		"gonb":               "echo not a Go program",
	} {
		if err := os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+script), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	for name, value := range map[string]string{"PATH": bin, "HOME": t.TempDir(), "XDG_CACHE_HOME": "", "JUPYTER_PATH": "", "JUPYTER_CONFIG_PATH": ""} {
		t.Setenv(name, value)
	}
}

func TestTheChoiceOfKernel(t *testing.T) {
	for program, want := range map[string]string{
		"":           "gonb --install",
		"/gone/gonb": "whose program /gone/gonb is missing",
		"/bin/sh":    "Using the GoNB kernel in /theirs",
	} {
		fakeJupyter(t, program)
		var log strings.Builder
		lab, err := Setup(t.Context(), &log)
		if err != nil || !strings.Contains(log.String(), want) {
			t.Fatalf("%q: got %v and %q, want %q", program, err, &log, want)
		}
		spec, _ := os.ReadFile(filepath.Join(lab.JupyterPath, "kernels", "gonb", "kernel.json"))
		if ours := strings.Contains(string(spec), "nb.exe"); ours != (program != "/bin/sh") {
			t.Errorf("%q: JUPYTER_PATH is %q, with the kernelspec %s", program, lab.JupyterPath, spec)
		}
	}
}

func TestWithoutPythonTheErrorSaysWhatToDo(t *testing.T) {
	fakeJupyter(t, "")
	t.Setenv("PATH", t.TempDir())
	if _, err := Setup(t.Context(), io.Discard); err == nil || !strings.Contains(err.Error(), "use nb run") {
		t.Errorf("got %v", err)
	}
}

// A writer hands on each text as it is written.
type writer func(string)

func (w writer) Write(text []byte) (int, error) { w(string(text)); return len(text), nil }

func TestAServerThatFailsHasNoAddress(t *testing.T) {
	fakeJupyter(t, "/bin/sh")
	lab, err := Setup(t.Context(), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("THEN", "exit 1")
	var address strings.Builder
	if err := lab.Serve(t.Context(), t.TempDir(), Options{}, &address, io.Discard); err == nil || address.Len() > 0 {
		t.Errorf("got %q and %v", &address, err)
	}
}

func TestTheServerIsPrivateAndAnswersAtItsAddress(t *testing.T) {
	fakeJupyter(t, "/bin/sh")
	lab, err := Setup(t.Context(), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("THEN", "exec /bin/sleep 600")
	ctx, stop := context.WithCancel(t.Context())
	var address, log strings.Builder
	var asked atomic.Bool
	server := &http.Server{Handler: http.HandlerFunc(func(http.ResponseWriter, *http.Request) { asked.Store(true) })}
	defer server.Close()
	listen := writer(func(text string) { // for the script, once that has started
		log.WriteString(text)
		if host := regexp.MustCompile(`--ip=(\S+) --port=(\d+)`).FindStringSubmatch(text); host != nil {
			server.Addr = net.JoinHostPort(host[1], host[2])
			go func() { _ = server.ListenAndServe(); stop() }()
		}
	})
	use := writer(func(text string) {
		if address.WriteString(text); !asked.Load() {
			t.Error("the address is printed before the server answers")
		}
		stop()
	})
	if err := lab.Serve(ctx, t.TempDir(), Options{NoBrowser: true}, use, listen); err != nil {
		t.Fatal(err)
	}
	token := regexp.MustCompile(`^http://127\.0\.0\.1:\d+/lab\?token=(\w{20,})\n$`).FindStringSubmatch(address.String())
	args, settings, _ := strings.Cut(strings.TrimPrefix(log.String(), "Starting JupyterLab…\n"), "\n")
	if token == nil || !strings.Contains(settings, token[1]) || strings.Contains(args, token[1]) ||
		!strings.Contains(args, "--ip=127.0.0.1") || !strings.Contains(args, "--no-browser") {
		t.Errorf("got %q from %q", &address, &log)
	}

	busy, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer busy.Close()
	err = lab.Serve(t.Context(), ".", Options{Port: busy.Addr().(*net.TCPAddr).Port}, io.Discard, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "--port") {
		t.Errorf("on a busy port: got %v", err)
	}
}
