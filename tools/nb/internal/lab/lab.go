// Package lab sets up JupyterLab with a Go kernel, and starts it.
package lab

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"net"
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
	return &Lab{JupyterPath: prepend(private, os.Getenv("JUPYTER_PATH")), program: program}, nil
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
}

// Serve runs JupyterLab on the folder dir until it quits or ctx ends. It prints
// the address on out, and Jupyter's own messages on log.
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
	config, err := writeToken(token)
	defer os.RemoveAll(config)
	if err != nil {
		return err
	}
	args := []string{"--ip=" + loopback, "--port=" + port, "--ServerApp.port_retries=0", "--ServerApp.root_dir=" + dir}
	if options.NoBrowser {
		args = append(args, "--no-browser")
	}
	if os.Geteuid() == 0 { // as in a container
		args = append(args, "--allow-root")
	}
	cmd := exec.CommandContext(ctx, l.program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, log, log
	cmd.Env = append(cmd.Environ(), "JUPYTER_PATH="+l.JupyterPath,
		"JUPYTER_CONFIG_PATH="+prepend(config, os.Getenv("JUPYTER_CONFIG_PATH")))
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // Jupyter then stops its kernels
	cmd.WaitDelay = 15 * time.Second
	fmt.Fprintf(out, "http://%s/lab?token=%s\n", net.JoinHostPort(loopback, port), token)
	if err := cmd.Run(); err != nil && ctx.Err() == nil {
		return fmt.Errorf("JupyterLab: %w", err)
	}
	return nil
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

// writeToken returns a folder of settings that outrank the user's. On the
// command line, the machine's other users could read the token.
func writeToken(token string) (string, error) {
	dir, err := os.MkdirTemp("", "nb-lab-")
	settings := fmt.Appendf(nil, `{"IdentityProvider": {"token": %q}}`, token)
	for _, name := range []string{"jupyter_server_config.json", "jupyter_lab_config.json"} {
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), settings, 0o600)
		}
	}
	return dir, err
}
