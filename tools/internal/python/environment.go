package python

import (
	"bytes"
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

// ErrNoPython says that no Python on the PATH is recent enough.
var ErrNoPython = errors.New("found no suitable Python")

// An Environment is a private virtual environment with pinned packages.
type Environment struct {
	Dir          string
	Requirements []byte // as in pip's requirements.txt
	Minor        int    // Python 3.Minor is the oldest that will do
}

// Program returns the path of one of the environment's programs, after making the environment if need be.
// What pip has to say goes to log.
func (e Environment) Program(ctx context.Context, name string, log io.Writer) (string, error) {
	if err := os.MkdirAll(filepath.Dir(e.Dir), 0o755); err != nil {
		return "", err
	}
	lock := flock.New(e.Dir + ".lock")
	if _, err := lock.TryLockContext(ctx, time.Second); err != nil {
		return "", err
	}
	defer lock.Close()

	// The record is written last, so that a broken-off installation starts again.
	// So does one whose Python has been removed since.
	record := filepath.Join(e.Dir, "installed")
	if installed, _ := os.ReadFile(record); !bytes.Equal(installed, e.Requirements) || !e.accepts(ctx, e.path("python")) {
		if err := e.install(ctx, log); err != nil {
			return "", err
		}
		if err := os.WriteFile(record, e.Requirements, 0o644); err != nil {
			return "", err
		}
	}
	return exec.LookPath(e.path(name))
}

func (e Environment) path(program string) string {
	if runtime.GOOS == "windows" {
		return filepath.Join(e.Dir, "Scripts", program)
	}
	return filepath.Join(e.Dir, "bin", program)
}

func (e Environment) accepts(ctx context.Context, python string) bool {
	return exec.CommandContext(ctx, python, "-c", fmt.Sprintf("import sys; sys.exit(sys.version_info < (3, %d))", e.Minor)).Run() == nil
}

func (e Environment) install(ctx context.Context, log io.Writer) error {
	run := func(name string, args ...string) error {
		cmd := exec.CommandContext(ctx, name, args...)
		cmd.Stdout, cmd.Stderr = log, log
		return cmd.Run()
	}
	for _, python := range []string{"python3", "python", "py"} {
		if !e.accepts(ctx, python) {
			continue
		}
		fmt.Fprintf(log, "Installing Python packages in %s. This happens once, and may take minutes.\n", e.Dir)
		if err := run(python, "-m", "venv", "--clear", e.Dir); err != nil {
			return fmt.Errorf("making a virtual environment (on Debian and Ubuntu, install python3-venv): %w", err)
		}
		pins := filepath.Join(e.Dir, "requirements.txt")
		if err := os.WriteFile(pins, e.Requirements, 0o644); err != nil {
			return err
		}
		if err := run(e.path("python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile", "-r", pins); err != nil {
			return fmt.Errorf("installing the packages of %s: %w", pins, err)
		}
		return nil
	}
	return fmt.Errorf("%w: 3.%d or later is needed", ErrNoPython, e.Minor)
}
