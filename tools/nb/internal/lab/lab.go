// Package lab sets up JupyterLab with a Go kernel, and starts it.
package lab

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"time"
)

const loopback = "127.0.0.1"

// A Lab is a JupyterLab that has a kernel for the notebooks.
type Lab struct {
	// JupyterPath is the value of JUPYTER_PATH with which Jupyter finds the kernel.
	JupyterPath string

	program string
	home    string // nb's folder in the user's cache
}

// Setup finds or installs JupyterLab and a kernel, and says on log what it does.
func Setup(ctx context.Context, log io.Writer) (*Lab, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return nil, err
	}
	home := filepath.Join(cache, "gsa-nb")
	if err := os.MkdirAll(home, 0o700); err != nil {
		return nil, err
	}
	program, err := findJupyterLab(ctx, home, log)
	if err != nil {
		return nil, err
	}
	private, err := provideKernel(ctx, program, home, log)
	if err != nil {
		return nil, err
	}
	return &Lab{JupyterPath: prepend(private, os.Getenv("JUPYTER_PATH")), program: program, home: home}, nil
}

func prepend(dir, list string) string {
	if dir == "" || list == "" {
		return dir + list
	}
	return dir + string(os.PathListSeparator) + list
}

// Options say how the server starts.
type Options struct {
	Port      int // 0 means the first free one from 8888
	NoBrowser bool
	Open      string // the file or folder to show first, from the served one and with slashes
}

// Serve runs JupyterLab on the folder dir until it quits or ctx ends. It prints
// the address on out once that answers, and Jupyter's own messages on log.
func (l *Lab) Serve(ctx context.Context, dir string, options Options, out, log io.Writer) error {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return err
	}
	port, err := freePort(options.Port)
	if err != nil {
		return err
	}
	token := rand.Text()
	config, err := writeSettings(token)
	defer os.RemoveAll(config)
	if err != nil {
		return err
	}
	page := url.URL{Path: "/lab"}
	if options.Open != "" && options.Open != "." {
		page.Path += "/tree/" + options.Open
	}
	args := []string{"--ip=" + loopback, "--port=" + port, "--ServerApp.port_retries=0", "--ServerApp.root_dir=" + dir,
		"--LabApp.default_url=" + page.EscapedPath()}
	if options.NoBrowser {
		args = append(args, "--no-browser")
	}
	if os.Geteuid() == 0 { // as in a container
		args = append(args, "--allow-root")
	}
	cmd := exec.CommandContext(ctx, l.program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	cmd.Env = append(cmd.Environ(), "JUPYTER_PATH="+l.JupyterPath,
		"JUPYTER_CONFIG_PATH="+prepend(config, os.Getenv("JUPYTER_CONFIG_PATH")),
		"PYTHONPATH="+prepend(config, os.Getenv("PYTHONPATH")))
	// One layout for all folders would reopen the tabs of another.
	layouts := filepath.Join(l.home, "layouts", fmt.Sprintf("%.8x", sha256.Sum256([]byte(dir))))
	cmd.Env = append(cmd.Env, "JUPYTERLAB_WORKSPACES_DIR="+cmp.Or(os.Getenv("JUPYTERLAB_WORKSPACES_DIR"), layouts))
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // Jupyter then stops its kernels
	cmd.WaitDelay = 15 * time.Second
	fmt.Fprintln(log, "Starting JupyterLab…")
	running, ended := context.WithCancel(ctx)
	result := make(chan error, 1)
	go func() { result <- cmd.Run(); ended() }()
	server := "http://" + net.JoinHostPort(loopback, port)
	if awaitServer(running, server); running.Err() == nil {
		fmt.Fprintf(out, "%s%s?token=%s\n", server, page.EscapedPath(), token)
	}
	if err := <-result; err != nil && ctx.Err() == nil {
		return fmt.Errorf("JupyterLab: %w", err)
	}
	return nil
}

// awaitServer waits for any answer. It gives up in the end, since a user's
// settings may keep a running Jupyter from speaking plain HTTP.
func awaitServer(ctx context.Context, server string) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	request, _ := http.NewRequestWithContext(ctx, http.MethodGet, server+"/api", nil) // the address is valid
	direct := &http.Transport{DisableKeepAlives: true}
	for ; ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		if response, err := direct.RoundTrip(request); err == nil {
			response.Body.Close()
			return
		}
	}
}

func freePort(wanted int) (string, error) {
	first, last := wanted, wanted
	if wanted == 0 {
		first, last = 8888, 8988
	}
	for port := first; ; port++ {
		listener, err := net.Listen("tcp", net.JoinHostPort(loopback, strconv.Itoa(port)))
		if err == nil {
			return strconv.Itoa(port), listener.Close()
		}
		if port == last {
			return "", fmt.Errorf("%w; choose another with --port", err)
		}
	}
}

// settings show Markdown as a page, let completion wait for the compiler, and
// keep a saved notebook's kernel as it was.
//
//go:embed settings/nb_lab.py settings/*/*.json
var settings embed.FS

// writeSettings returns a folder of settings that outrank the user's. On the
// command line, the machine's other users could read the token.
func writeSettings(token string) (string, error) {
	dir, err := os.MkdirTemp("", "nb-lab-")
	if err != nil {
		return "", err
	}
	files, _ := fs.Sub(settings, "settings") // the name is valid
	errs := []error{os.CopyFS(dir, files)}
	identity := fmt.Appendf(nil, `{"IdentityProvider": {"token": %q}}`, token)
	for _, name := range []string{"jupyter_server_config.json", "jupyter_lab_config.json"} {
		errs = append(errs, os.WriteFile(filepath.Join(dir, name), identity, 0o600))
	}
	return dir, errors.Join(errs...)
}
