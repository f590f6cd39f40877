package main

import (
	"context"
	_ "embed"
	"fmt"
	"os"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/python"
)

var (
	//go:embed salib_dgsm.py
	script string
	//go:embed requirements.txt
	requirements []byte
)

const (
	// errorFloor is that of the score: a smaller error is not asked of SALib.
	errorFloor = 0.01
	// maxBlocks bounds SALib's N. A block is a base point and one step along each input.
	maxBlocks = 1024
)

// request is a line of JSON for the script. Without Y it asks for the designs, and with Y for their estimates.
type request struct {
	Bounds [][2]float64 `json:"bounds"`
	Blocks int          `json:"blocks"`
	Stride int          `json:"stride"`
	Seeds  int          `json:"seeds"`
	Y      [][]float64  `json:"y"`
}

// compareSALib finds what SALib needs on each problem to match the default's runs. It also returns the versions used.
func compareSALib(ctx context.Context, list []problems.Problem, runs accuracy.Runs) ([]accuracy.Need, string, error) {
	salib, err := python.Script{Name: "accuracy", Source: script, Requirements: requirements}.Start(ctx, os.Stderr)
	if err != nil {
		return nil, "", err
	}
	defer salib.Stop()
	var needs []accuracy.Need
	for _, p := range list {
		ours := runs.On(p).Of(accuracy.Default).After(budget).Errors()[0].Final[experiment.RelativeSq]
		need, err := match(salib, newReference(p), max(experiment.Mean(ours).Mean, errorFloor), len(ours))
		if err != nil {
			return nil, "", fmt.Errorf("%s: %w", p.Name, err)
		}
		needs = append(needs, need)
	}
	return needs, salib.Versions, nil
}

// match grows the design, by one block or a fifth, until its mean error is within the target.
func match(salib *python.Process, p reference, target float64, seeds int) (accuracy.Need, error) {
	for blocks := 1; ; blocks = min(blocks+max(1, blocks/5), maxBlocks) {
		mean, err := salibError(salib, p, blocks, seeds)
		if err != nil || mean <= target || blocks == maxBlocks {
			return accuracy.Need{Problem: p.Name, Target: round(target), Evaluations: blocks * (len(p.Inputs) + 1), Error: round(mean)}, err
		}
	}
}

// salibError is the mean relative error of the squared DGSM over several designs of one size.
func salibError(salib *python.Process, p reference, blocks, seeds int) (float64, error) {
	ask := request{Blocks: blocks, Stride: maxBlocks, Seeds: seeds}
	for _, input := range p.Inputs {
		ask.Bounds = append(ask.Bounds, [2]float64{input.Lower, input.Upper})
	}
	var designs [][][]float64
	if err := salib.Call(ask, &designs); err != nil {
		return 0, err
	}
	for _, design := range designs {
		y := make([]float64, len(design))
		for k, x := range design {
			y[k] = p.F(x)
		}
		ask.Y = append(ask.Y, y)
	}
	var estimates [][]float64
	if err := salib.Call(ask, &estimates); err != nil {
		return 0, err
	}
	var sum float64
	for _, estimate := range estimates {
		sum += p.relativeError(estimate, p.Truth().Sq, 2)
	}
	return sum / float64(seeds), nil
}
