package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/tools/internal/trials"
)

// sharedRuns returns the runs that we and the peers analyse.
func sharedRuns(t trials.Trial, seed int) (x [][]float64, y []float64, err error) {
	if x, err = trials.Points(t.Inputs, trials.SharedRuns, uint64(seed)); err != nil {
		return nil, nil, err
	}
	for k := range x {
		values, err := subject{f: exact(t.F)}.evaluate(x[k], k)
		if err != nil {
			return nil, nil, err
		}
		y = append(y, values...)
	}
	return x, y, nil
}

// askPeers adds to the file the answers that it lacks, or that came from other runs. It saves each at once.
func askPeers(ctx context.Context, path string, list []trials.Trial, seeds int) error {
	peers, err := trials.ReadPeers(path)
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return err
	}
	process, err := trials.PeersScript.Start(ctx, os.Stderr)
	if err != nil {
		return err
	}
	defer process.Stop()
	if len(peers.Answers) > 0 && peers.Versions != process.Versions {
		return fmt.Errorf("%s is from %s; remove it to start again with %s", path, peers.Versions, process.Versions)
	}
	peers.Versions = process.Versions
	for seed := range seeds {
		for _, t := range list {
			x, y, err := sharedRuns(t, seed)
			if err != nil {
				return fmt.Errorf("%s, seed %d: %w", t.Name, seed, err)
			}
			answer := trials.PeerAnswer{Trial: t.Name, Seed: seed, MeanY: roundTo(7, stat.Mean(y, nil))}
			if old, ok := peers.Find(t.Name, seed); ok && old.Saw(answer.MeanY) {
				continue
			}
			if err := process.Call(map[string]any{"inputs": t.Inputs, "x": x, "y": y, "seed": seed}, &answer); err != nil {
				return fmt.Errorf("%s, seed %d: %w", t.Name, seed, err)
			}
			for i := range t.Inputs {
				answer.Kriging[i], answer.Chaos[i] = roundIndex(answer.Kriging[i]), roundIndex(answer.Chaos[i])
			}
			others := slices.DeleteFunc(peers.Answers, func(a trials.PeerAnswer) bool { return a.Trial == t.Name && a.Seed == seed })
			peers.Answers = append(others, answer)
			if err := save(path, peers); err != nil {
				return err
			}
		}
		log.Printf("the peers have answered %d of %d seeds", seed+1, seeds)
	}
	return nil
}

func roundIndex(x float64) float64 { return math.Round(x*1e4) / 1e4 }
