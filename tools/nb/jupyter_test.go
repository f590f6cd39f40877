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

	"example.com/gsa/tools/nb/internal/notebook"
)

// figureOne is the notebook with the paper's first figure and a live chart.
const figureOne = "03_acquisitions.ipynb"

const theMap = "notebooks/README.md"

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
		addLinks(t)
		address := startLab(t, program)
		server, _, _ := strings.Cut(address, "/lab/")
		if got := status(server + "/api/contents"); got != http.StatusForbidden {
			t.Errorf("without the token: got status %d", got)
		}
		lab := openTab(t, address)
		t.Run("map", func(t *testing.T) { followLinks(lab.in(t)) })
		t.Run("save", func(t *testing.T) { saveUnchanged(lab.in(t)) })
		t.Run("charts", func(t *testing.T) { runCharts(lab.in(t), path) })
	})

	t.Run("workspace", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "my study")
		output(t, exec.Command(program, "new", dir))
		t.Chdir(dir)
		explore(openTab(t, startLab(t, program)))
	})
}

// links leads from the map to each kind of file, and says how that shows. A
// page's scripts run only once the reader has pressed "Trust HTML".
var links = []struct{ target, shown string }{
	{"../docs/notebooks.md", `shown(".jp-MarkdownViewer h1").innerText.startsWith("Notebooks")`},
	{"../figures/paper/figure-01-forrester.svg", `shown(".jp-ImageViewer img").naturalWidth > 100`},
	{"../figures/paper/figure-01-forrester.pdf", `shown(".jp-PDFContainer iframe")`},
	{"../figures/paper/explorer.html", `(current().trusted = true) && shown("iframe").contentDocument.querySelector(".gsa-chart svg path")`},
	{"01_start_here.ipynb", `shown(".jp-Notebook .jp-RenderedMarkdown h1")`},
}

func addLinks(t *testing.T) {
	text := []byte(readFile(t, theMap))
	for _, link := range links {
		text = fmt.Appendf(text, "\n[%s](%[1]s)\n", link.target)
	}
	writeFile(t, theMap, string(text))
}

func followLinks(lab *tab) {
	for _, link := range links {
		lab.holds(`current().context.path === %q`, theMap)
		lab.holds(`shown(".jp-MarkdownViewer a[href*='/files/']")`) // the links have been resolved
		lab.holds(`[...current().node.querySelectorAll("a")].findLast(a => a.innerText === %q).click() ?? true`, link.target)
		lab.holds(`current().context.path === %q`, filepath.Join("notebooks", link.target))
		lab.holds("%s", link.shown)
		lab.picture(filepath.Base(link.target))
		lab.open(theMap)
	}
}

// saveUnchanged opens and saves every notebook, and one that GoNB has saved.
func saveUnchanged(lab *tab) {
	t := lab.t
	writeFile(t, "notebooks/from_gonb.ipynb", readFile(t, "notebooks/01_start_here.ipynb"))
	editFile(t, "notebooks/from_gonb.ipynb", `"name": "go"`, `"name": "go",`+"\n"+`   "version": "go1.26.0"`)
	paths, err := notebookFiles("notebooks")
	check(t, err)
	for _, path := range paths {
		before := readFile(t, path)
		lab.open(path)
		lab.awaitKernel()
		lab.save()
		if after := readFile(t, path); after != before {
			writeFile(t, filepath.Join(t.ArtifactDir(), filepath.Base(path)), after)
			t.Errorf("saving has changed %s", path)
		}
		lab.do(`current().sessionContext.shutdown().then(() => current().dispose())`)
	}
}

func runCharts(lab *tab, path string) {
	lab.open(path)
	lab.awaitKernel()
	lab.do(`void jupyterapp.commands.execute("notebook:run-all-cells")`)
	lab.holds(`shown(".jp-RenderedImage img").naturalWidth > 500`)
	lab.holds(`shown(".gsa-chart svg path")`)
	lab.holds(`(() => {
		const chart = shown(".gsa-chart"), slider = chart.querySelector("input");
		window.before = chart.innerText;
		slider.value = slider.value === slider.max ? slider.min : slider.max;
		return slider.dispatchEvent(new Event("input"));
	})()`)
	lab.holds(`shown(".gsa-chart").innerText !== window.before`)
	lab.holds(`!shown('[data-mime-type="application/vnd.jupyter.stderr"]')`)
	lab.holds(`performance.getEntriesByType("resource").every(r => !r.name.startsWith("http") || r.name.startsWith(location.origin))`)
}

// startLab returns the address that nb lab prints, which must answer. When the
// test ends, an interrupt must stop it cleanly.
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
	address = strings.TrimSpace(address)
	if got := status(address); got != http.StatusOK {
		t.Fatalf("the address gives status %d", got)
	}
	return address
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
