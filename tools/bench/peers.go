package main

import (
	"context"
	_ "embed"
	"fmt"
	"io"

	"example.com/gsa/tools/internal/python"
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
type peers struct{ *python.Process }

func startPeers(ctx context.Context, progress io.Writer) (*peers, error) {
	process, err := python.Script{Name: "bench", Source: script, Requirements: requirements}.Start(ctx, progress)
	if err != nil {
		return nil, fmt.Errorf("starting the peers (--peers=false does without): %w", err)
	}
	return &peers{process}, nil
}

// do has a peer carry out a task on a data set and its fitted model.
func (p *peers) do(task request, d *dataSet) (r reply, err error) {
	task.X, task.Y, task.Model = d.x, d.y, d.model()
	err = p.Call(task, &r)
	return r, err
}
