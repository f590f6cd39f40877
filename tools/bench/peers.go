package main

import (
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
)

var (
	//go:embed peers.py
	script string
	//go:embed requirements.txt
	requirements []byte
)

// request and reply are the lines of JSON that peers.py reads and writes.
type request struct {
	Task           string      `json:"task"`
	Side           string      `json:"side"`
	X              [][]float64 `json:"x"`
	Y              []float64   `json:"y"`
	Model          model       `json:"model"`
	Candidates     [][]float64 `json:"candidates"`
	Acquisition    string      `json:"acquisition"`
	LookAheadNoise float64     `json:"look_ahead_noise"`
	Seed           int         `json:"seed"`
}

type reply struct {
	Seconds, Value      float64
	X, Means, Variances []float64
	Model               model
}

// peers is the running Python process. The sides take turns, so both meet the same machine.
type peers struct {
	versions string
	process  *exec.Cmd
	requests io.WriteCloser
	replies  *json.Decoder
}

func startPeers(ctx context.Context, progress io.Writer) (*peers, error) {
	python, err := install(ctx, progress)
	if err != nil {
		return nil, fmt.Errorf("installing the peers (--peers=false does without): %w", err)
	}
	p := &peers{process: exec.CommandContext(ctx, python, "-I", "-c", script)}
	p.process.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "MKL_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "VECLIB_MAXIMUM_THREADS=1")
	p.process.Stderr = progress
	if p.requests, err = p.process.StdinPipe(); err != nil {
		return nil, err
	}
	replies, err := p.process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.process.Start(); err != nil {
		return nil, err
	}
	p.replies = json.NewDecoder(replies)
	if err := p.replies.Decode(&p.versions); err != nil {
		p.stop()
		return nil, fmt.Errorf("the peers did not start: %w", err)
	}
	return p, nil
}

// do has a peer carry out a task on a data set and its fitted model.
func (p *peers) do(task request, d *dataSet) (r reply, err error) {
	task.X, task.Y, task.Model = d.x, d.y, d.model()
	if err = json.NewEncoder(p.requests).Encode(task); err == nil {
		err = p.replies.Decode(&r)
	}
	if err != nil {
		return r, fmt.Errorf("the peers did not answer a request to %s: %w", task.Task, err)
	}
	return r, nil
}

func (p *peers) stop() {
	_ = p.requests.Close()
	_ = p.process.Wait() // a failure has already shown as a missing reply
}

// install returns the Python of an environment with the pinned peers, and makes it if need be.
func install(ctx context.Context, progress io.Writer) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256(requirements)
	dir := filepath.Join(cache, "gsa", fmt.Sprintf("bench-%x", digest[:6]))
	python, ready, pins := filepath.Join(dir, "bin", "python"), filepath.Join(dir, "ready"), filepath.Join(dir, "requirements.txt")
	system := "python3"
	if runtime.GOOS == "windows" {
		python, system = filepath.Join(dir, "Scripts", "python.exe"), "python"
	}
	if err := errors.Join(os.MkdirAll(dir, 0o755), os.WriteFile(pins, requirements, 0o644)); err != nil {
		return "", err
	}
	lock := flock.New(filepath.Join(dir, "lock"))
	if err := lock.Lock(); err != nil {
		return "", err
	}
	defer lock.Close()
	if _, err := os.Stat(ready); err == nil {
		return python, nil
	}
	fmt.Fprintf(progress, "Installing BoTorch and scikit-learn in %s; this happens once.\n", dir)
	for _, args := range [][]string{{system, "-m", "venv", dir}, {python, "-m", "pip", "install", "--quiet", "--no-compile", "-r", pins}} {
		step := exec.CommandContext(ctx, args[0], args[1:]...)
		step.Stdout, step.Stderr = progress, progress
		if err := step.Run(); err != nil {
			return "", fmt.Errorf("%s: %w", step, err)
		}
	}
	return python, os.WriteFile(ready, nil, 0o644)
}
