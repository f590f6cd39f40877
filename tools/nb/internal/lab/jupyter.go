package lab

import (
	"context"
	"errors"
	"io"
	"os/exec"
	"path/filepath"

	"example.com/gsa/tools/internal/python"
)

// requirement is the JupyterLab of the private environment.
const requirement = "jupyterlab==4.6.7"

// findJupyterLab returns the user's jupyter-lab if it works, and otherwise the
// one in a private environment under home, which it makes if need be.
func findJupyterLab(ctx context.Context, home string, log io.Writer) (string, error) {
	if path, err := exec.LookPath("jupyter-lab"); err == nil && exec.CommandContext(ctx, path, "--version").Run() == nil {
		return path, nil
	}
	private := python.Environment{Dir: filepath.Join(home, "venv"), Requirements: []byte(requirement), Minor: 10}
	path, err := private.Program(ctx, "jupyter-lab", log)
	if errors.Is(err, python.ErrNoPython) {
		err = errors.New("found neither JupyterLab nor Python 3.10 or later: install one of them, or use nb run, which needs only Go")
	}
	return path, err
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
