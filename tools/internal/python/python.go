// Package python makes private virtual environments with pinned packages, and
// exchanges lines of JSON with scripts in them.
package python

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// Script is a program that first prints its packages' versions as a JSON string,
// and then answers each line of JSON on its standard input with one line.
type Script struct {
	Name         string // names its environment in the user's cache folder
	Source       string
	Requirements []byte // as in pip's requirements.txt
}

// Process is a running script.
type Process struct {
	Versions string

	command  *exec.Cmd
	requests io.WriteCloser
	replies  *json.Decoder
}

// Start runs the script on one thread, after installing its packages if need be.
// What pip and the script have to say goes to log.
func (s Script) Start(ctx context.Context, log io.Writer) (*Process, error) {
	python, err := s.Install(ctx, log)
	if err != nil {
		return nil, fmt.Errorf("installing the Python packages: %w", err)
	}
	p := &Process{command: exec.CommandContext(ctx, python, "-I", "-c", s.Source)}
	p.command.Env = append(os.Environ(), "OMP_NUM_THREADS=1", "MKL_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "VECLIB_MAXIMUM_THREADS=1")
	p.command.Stderr = log
	if p.requests, err = p.command.StdinPipe(); err != nil {
		return nil, err
	}
	replies, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.command.Start(); err != nil {
		return nil, err
	}
	p.replies = json.NewDecoder(replies)
	if err := p.replies.Decode(&p.Versions); err != nil {
		p.Stop()
		return nil, fmt.Errorf("the Python script did not start: %w", err)
	}
	return p, nil
}

// Call sends a request and decodes the answer into reply.
func (p *Process) Call(request, reply any) error {
	err := json.NewEncoder(p.requests).Encode(request)
	if err == nil {
		err = p.replies.Decode(reply)
	}
	if err != nil {
		return fmt.Errorf("the Python script did not answer: %w", err)
	}
	return nil
}

// Stop closes the script's input and waits for it to end.
func (p *Process) Stop() {
	_ = p.requests.Close()
	_ = p.command.Wait() // a failure has already shown as a missing reply
}

// Install returns the environment's Python. Other pins get another environment.
func (s Script) Install(ctx context.Context, log io.Writer) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	digest := sha256.Sum256(s.Requirements)
	dir := filepath.Join(cache, "gsa", fmt.Sprintf("%s-%x", s.Name, digest[:6]))
	return Environment{Dir: dir, Requirements: s.Requirements, Minor: 11}.Program(ctx, "python", log)
}
