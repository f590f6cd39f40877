//go:build integration

package main

import (
	"math"
	"path/filepath"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/trials"
)

func TestPeersFindKnownIndicesAndResume(t *testing.T) {
	mixed := trials.Trial{
		Name: "mixed",
		Inputs: dgsmal.Inputs{
			dgsmal.Normal("a", 3, 0.5), dgsmal.LogUniform("b", 1, math.E), dgsmal.LogNormal("c", 0, 0.3), dgsmal.Triangular("d", 2, 3, 0),
			dgsmal.Weibull("e", 2, 1, 5), dgsmal.TruncatedNormal("f", 0, 20, 0, 1), dgsmal.Uniform("inert", 0, 1),
		},
		F: func(x []float64) float64 { return -x[0] + math.Log(x[1]*x[2]) + x[3] + x[4] + x[5] },
	}
	variances := []float64{0.25, 1.0 / 12, 0.09, 1.0 / 18, 1 - math.Pi/4, 1 - 2/math.Pi, 0}
	floats.Scale(1/floats.Sum(variances), variances)
	product := trials.Trial{
		Name:   "product",
		Inputs: dgsmal.Inputs{dgsmal.Uniform("a", -1, 1), dgsmal.Uniform("b", 0, 2)},
		F:      func(x []float64) float64 { return x[0] * x[1] },
	}
	path := filepath.Join(t.TempDir(), "peers.json")
	ask := func(list ...trials.Trial) trials.Peers {
		if err := askPeers(t.Context(), path, list, 1); err != nil {
			t.Fatal(err)
		}
		peers, err := trials.ReadPeers(path)
		if err != nil {
			t.Fatal(err)
		}
		return peers
	}
	first := ask(mixed, product)
	for i, want := range [][]float64{variances, {1, 0.25}} {
		if got := first.Answers[i]; !floats.EqualApprox(got.Kriging, want, 0.01) || !floats.EqualApprox(got.Chaos, want, 0.001) {
			t.Errorf("got %+v, want %v", got, want)
		}
	}

	first.Answers[0].Chaos[0] = 7 // stays, unless it is computed again
	if err := save(path, first); err != nil {
		t.Fatal(err)
	}
	product.F = func(x []float64) float64 { return x[1] }
	again := ask(mixed, product)
	if len(again.Answers) != 2 || !reflect.DeepEqual(again.Answers[0], first.Answers[0]) || again.Answers[1].Chaos[1] != 1 {
		t.Errorf("only the changed function should be answered again, but got %+v", again)
	}
}

func TestStoredPeersSawTodaysSimulators(t *testing.T) {
	peers, err := trials.ReadPeers("../../" + trials.PeersFile)
	if err != nil {
		t.Fatal(err)
	}
	list, stop := trialsOf(t.Context(), "simulators")
	defer stop()
	checkPeers(t, peers, list, 1)
}
