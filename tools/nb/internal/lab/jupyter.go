package lab

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gofrs/flock"
)

// requirement is the JupyterLab of the private environment.
const requirement = "jupyterlab==4.6.7"

// findJupyterLab returns the user's jupyter-lab if it works, and otherwise the
// one in a private environment under home, which it makes if need be.
func findJupyterLab(ctx context.Context, home string, log io.Writer) (string, error) {
	if path, err := exec.LookPath("jupyter-lab"); err == nil && exec.CommandContext(ctx, path, "--version").Run() == nil {
		return path, nil
	}
	lock := flock.New(filepath.Join(home, "venv.lock"))
	if _, err := lock.TryLockContext(ctx, time.Second); err != nil {
		return "", err
	}
	defer lock.Close()

	venv := filepath.Join(home, "venv")
	programs := filepath.Join(venv, "bin")
	if runtime.GOOS == "windows" {
		programs = filepath.Join(venv, "Scripts")
	}
	// The record is written last, so that a broken-off installation starts again.
	// So does one whose Python has been removed since.
	record, python := filepath.Join(venv, "installed"), filepath.Join(programs, "python")
	if installed, _ := os.ReadFile(record); string(installed) != requirement || !isRecentPython(ctx, python) {
		if err := install(ctx, venv, python, log); err != nil {
			return "", err
		}
		if err := os.WriteFile(record, []byte(requirement), 0o644); err != nil {
			return "", err
		}
	}
	return exec.LookPath(filepath.Join(programs, "jupyter-lab"))
}

func isRecentPython(ctx context.Context, python string) bool {
	return exec.CommandContext(ctx, python, "-c", "import sys; sys.exit(sys.version_info < (3, 10))").Run() == nil
}

func install(ctx context.Context, venv, venvPython string, log io.Writer) error {
	run := func(name string, args ...string) error {
		cmd := exec.CommandContext(ctx, name, args...)
		cmd.Stdout, cmd.Stderr = log, log
		return cmd.Run()
	}
	for _, python := range []string{"python3", "python", "py"} {
		if !isRecentPython(ctx, python) {
			continue
		}
		fmt.Fprintf(log, "Installing %s into %s. This happens once, and takes about a minute.\n", requirement, venv)
		if err := run(python, "-m", "venv", "--clear", venv); err != nil {
			return fmt.Errorf("making a virtual environment (on Debian and Ubuntu, install python3-venv): %w", err)
		}
		if err := run(venvPython, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", requirement); err != nil {
			return fmt.Errorf("installing %s: %w", requirement, err)
		}
		return nil
	}
	return errors.New("found neither JupyterLab nor Python 3.10 or later: install one of them, or use nb run, which needs only Go")
}

// beside returns another of the programs that were installed with jupyter-lab,
// which need not be on the PATH themselves.
func beside(jupyterLab, name string) string {
	if target, err := filepath.EvalSymlinks(jupyterLab); err == nil {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(target), name)); err == nil {
			return path
		}
	}
	return name
}
