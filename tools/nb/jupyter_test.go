//go:build integration && unix

package main

import (
	"bufio"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"example.com/gsa/tools/nb/internal/notebook"
)

// figureOne is the notebook with the paper's first figure and a live chart.
const figureOne = "03_acquisitions.ipynb"

// userSettings are lax about who may connect, which nb lab must overrule. They
// also keep the server from looking for news, and let a script give commands.
const userSettings = `{"IdentityProvider": {"token": ""}, "ServerApp": {"ip": "127.0.0.2", "token": ""},
	"LabApp": {"news_url": null, "check_for_updates_class": "jupyterlab.NeverCheckForUpdate", "extension_manager": "readonly",
		"expose_app_in_browser": true}}`

// TestJupyter works on a copy of the project, as a user who has no GoNB. If
// there is no jupyter-lab on the PATH, nb lab installs one with pip.
func TestJupyter(t *testing.T) {
	home := t.TempDir()
	program := filepath.Join(home, "nb")
	output(t, exec.Command("go", "build", "-o", program, "."))
	script, err := filepath.Abs("testdata/nbclient_run.py")
	check(t, err)
	t.Chdir(copyProject(t))
	t.Setenv("GOCACHE", output(t, exec.Command("go", "env", "GOCACHE")))
	for _, name := range []string{"XDG_CACHE_HOME", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_PATH"} {
		t.Setenv(name, filepath.Join(home, name))
	}
	writeFile(t, filepath.Join(home, "JUPYTER_CONFIG_DIR", "jupyter_server_config.json"), userSettings)
	jupyterPath := output(t, exec.Command(program, "lab", "--setup-only"))
	t.Setenv("GOPROXY", "off")
	path := filepath.Join("notebooks", figureOne)

	t.Run("nbclient", func(t *testing.T) {
		output(t, exec.Command(program, "run", path))
		want := outputTypes(t, path)
		cmd := exec.Command(jupyterPython(t), script, path)
		cmd.Env = append(cmd.Environ(), jupyterPath)
		output(t, cmd)
		if got := outputTypes(t, path); got != want || !strings.Contains(got, "image/png") {
			t.Errorf("nbclient stored\n%s\nand nb run\n%s", got, want)
		}
	})

	t.Run("JupyterLab", func(t *testing.T) {
		n, err := notebook.Read(path)
		check(t, err)
		for _, c := range n.Cells {
			c.Outputs, c.ExecutionCount = nil, nil
		}
		check(t, n.Replace(path))
		scripts, _ := filepath.Glob("notebooks/*.js") // running the cells must provide the charts' script
		for _, script := range scripts {
			check(t, os.Remove(script))
		}
		server, token, _ := strings.Cut(startLab(t, program), "/lab?token=")
		await(t, "the server", func() bool { return status(server+"/api/contents?token="+token) == http.StatusOK })
		if got := status(server + "/api/contents"); got != http.StatusForbidden {
			t.Errorf("without the token: got status %d", got)
		}
		runInBrowser(t, server+"/lab/tree/"+figureOne+"?token="+token)
	})
}

func runInBrowser(t *testing.T, address string) {
	ctx, stop := chromedp.NewExecAllocator(t.Context(), append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))...)
	defer stop()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()
	// JupyterLab draws only the cells that are in view.
	check(t, chromedp.Do(ctx, chromedp.EmulateViewport(1300, 4200), chromedp.Navigate(address)))
	defer func() {
		if picture, err := chromedp.Run(ctx, chromedp.CaptureScreenshot()); err == nil {
			writeFile(t, filepath.Join(t.ArtifactDir(), "jupyterlab.png"), string(picture))
		}
	}()
	holds := func(condition string) {
		t.Helper()
		await(t, condition, func() bool {
			ok, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("Boolean("+condition+")"))
			return ok && err == nil
		})
	}
	holds(`[...jupyterapp.shell.widgets("main")].some(tab => tab.sessionContext?.session?.kernel?.connectionStatus === "connected")`)
	holds(`jupyterapp.commands.execute("notebook:run-all-cells")`)

	holds(`document.querySelector(".jp-RenderedImage img").naturalWidth > 500`)
	holds(`document.querySelector(".gsa-chart svg path")`)
	holds(`(() => {
		const chart = document.querySelector(".gsa-chart"), slider = chart.querySelector("input");
		window.before = chart.innerText;
		slider.value = slider.value === slider.max ? slider.min : slider.max;
		return slider.dispatchEvent(new Event("input"));
	})()`)
	holds(`document.querySelector(".gsa-chart").innerText !== window.before`)
	holds(`!document.querySelector('[data-mime-type="application/vnd.jupyter.stderr"]')`)
	holds(`performance.getEntriesByType("resource").every(r => r.name.startsWith(location.origin))`)
}

// startLab returns the address that nb lab prints. When the test ends, an
// interrupt must stop it cleanly.
func startLab(t *testing.T, program string) string {
	cmd := exec.Command(program, "lab", "--no-browser")
	var log strings.Builder
	cmd.Stderr = &log
	stdout, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Signal(os.Interrupt) // Wait tells if it has ended by itself
		if err := cmd.Wait(); err != nil || t.Failed() {
			t.Errorf("nb lab ended with %v:\n%s", err, &log)
		}
	})
	address, err := bufio.NewReader(stdout).ReadString('\n')
	check(t, err)
	return strings.TrimSpace(address)
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	for ; !done(); time.Sleep(200 * time.Millisecond) {
		if ctx.Err() != nil {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

func status(url string) int {
	response, err := http.Get(url)
	if err != nil {
		return 0
	}
	defer response.Body.Close()
	return response.StatusCode
}

func output(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var log strings.Builder
	cmd.Stderr = &log
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, &log)
	}
	return strings.TrimSpace(string(out))
}

// jupyterPython returns the Python of the JupyterLab that nb lab uses.
func jupyterPython(t *testing.T) string {
	cache, err := os.UserCacheDir()
	check(t, err)
	if python, err := exec.LookPath(filepath.Join(cache, "gsa-nb", "venv", "bin", "python")); err == nil {
		return python
	}
	lab, err := exec.LookPath("jupyter-lab")
	check(t, err)
	lab, err = filepath.EvalSymlinks(lab)
	check(t, err)
	return filepath.Join(filepath.Dir(lab), "python3")
}

// outputTypes lists the MIME types of each cell's displays.
func outputTypes(t *testing.T, path string) string {
	n, err := notebook.Read(path)
	check(t, err)
	var list strings.Builder
	for _, c := range n.Cells {
		for _, o := range c.Outputs {
			if o.Type != notebook.Stream {
				fmt.Fprintln(&list, c.Number, o.Type, slices.Sorted(maps.Keys(o.Data)))
			}
		}
	}
	return list.String()
}

// copyProject leaves out what is hidden.
func copyProject(t *testing.T) string {
	root, project := t.TempDir(), os.DirFS("../..")
	check(t, fs.WalkDir(project, ".", func(path string, entry fs.DirEntry, err error) error {
		hidden := path != "." && strings.HasPrefix(filepath.Base(path), ".")
		switch {
		case err != nil:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || !entry.Type().IsRegular():
			return nil
		}
		data, err := fs.ReadFile(project, path)
		writeFile(t, filepath.Join(root, path), string(data))
		return err
	}))
	return root
}
