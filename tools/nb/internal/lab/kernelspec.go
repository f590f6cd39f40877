package lab

import (
	"bytes"
	"context"
	"debug/buildinfo"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	kernelName  = "gonb"      // what the notebooks ask for
	kernelLabel = "Go (gonb)" // ours too, since Jupyter saves it in every notebook
	goNBModule  = "github.com/janpfeifer/gonb"

	goNBAdvice = `GoNB is not installed, so the notebooks run on nb's own small kernel.
For GoNB, with its widgets and input prompts:
  go install ` + goNBModule + `@v0.11.4
  go install golang.org/x/tools/cmd/goimports@latest
  go install golang.org/x/tools/gopls@latest
  gonb --install
`
)

type kernelspec struct {
	Argv          []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode,omitempty"`
}

// provideKernel makes sure that Jupyter has the notebooks' kernel. It returns
// the folder that must lead JUPYTER_PATH for that, or "" if the user's own
// kernelspec serves. It writes nothing outside home.
func provideKernel(ctx context.Context, jupyterLab, home string, log io.Writer) (string, error) {
	private := filepath.Join(home, "jupyter")
	dir := filepath.Join(private, "kernels", kernelName)
	foundIn, found, err := installedKernel(ctx, jupyterLab)
	if err != nil {
		return "", err
	}
	if len(found.Argv) > 0 && foundIn != dir {
		program := strings.ReplaceAll(found.Argv[0], "{resource_dir}", foundIn)
		if _, err := exec.LookPath(program); err == nil {
			fmt.Fprintf(log, "Using the GoNB kernel in %s.\n", foundIn)
			return "", nil
		}
		fmt.Fprintf(log, "Passing over the kernel in %s, whose program %s is missing.\n", foundIn, program)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return "", err
	}
	var spec kernelspec
	if goNB := findGoNB(); goNB != "" {
		fmt.Fprintf(log, "Using GoNB at %s.\n", goNB)
		spec = kernelspec{[]string{goNB, "--kernel", "{connection_file}"}, kernelLabel, "go", ""}
	} else {
		fmt.Fprint(log, goNBAdvice)
		self, err := copySelf(dir)
		if err != nil {
			return "", err
		}
		spec = kernelspec{[]string{self, "kernel", "{connection_file}"}, kernelLabel, "go", "message"}
	}
	data, err := json.MarshalIndent(spec, "", " ")
	if err != nil {
		return "", err
	}
	return private, os.WriteFile(filepath.Join(dir, "kernel.json"), data, 0o600)
}

// installedKernel asks Jupyter for the notebooks' kernel, and where it found it.
func installedKernel(ctx context.Context, jupyterLab string) (string, kernelspec, error) {
	var list struct {
		Kernelspecs map[string]struct {
			Dir  string `json:"resource_dir"`
			Spec kernelspec
		}
	}
	out, err := exec.CommandContext(ctx, beside(jupyterLab, "jupyter-kernelspec"), "list", "--json").Output()
	if err == nil {
		err = json.Unmarshal(out, &list)
	}
	if err != nil {
		return "", kernelspec{}, fmt.Errorf("asking Jupyter for its kernels: %w", err)
	}
	return list.Kernelspecs[kernelName].Dir, list.Kernelspecs[kernelName].Spec, nil
}

// findGoNB looks on the PATH, where an unrelated program may have the name too.
func findGoNB() string {
	if path, err := exec.LookPath("gonb"); err == nil {
		if info, err := buildinfo.ReadFile(path); err == nil && info.Path == goNBModule {
			return path
		}
	}
	return ""
}

// copySelf keeps this program in dir, since go run deletes what it has built.
func copySelf(dir string) (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	data, err := os.ReadFile(self)
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, "nb.exe")
	if old, _ := os.ReadFile(path); bytes.Equal(old, data) {
		return path, nil
	}
	// Renaming works while another kernel runs the old copy.
	file, err := os.CreateTemp(dir, "nb-")
	if err != nil {
		return "", err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Chmod(0o700), file.Close()); err != nil {
		return "", err
	}
	return path, os.Rename(file.Name(), path)
}
