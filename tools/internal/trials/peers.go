package trials

import (
	_ "embed"
	"encoding/json"
	"math"
	"os"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/tools/internal/python"
)

const (
	// PeersFile is where tools/accuracy keeps the peers' answers, from the root of the repository.
	PeersFile = "figures/data/accuracy/peers.json"
	// SharedRuns is the number of Sobol points that every method analyses: Points(t.Inputs, SharedRuns, seed).
	SharedRuns = 40
)

// Peers holds what other tools make of the shared runs.
type Peers struct {
	Versions string       `json:"versions"`
	Answers  []PeerAnswer `json:"answers"`
}

// PeerAnswer holds the peers' total indices for one trial and seed.
type PeerAnswer struct {
	Trial   string    `json:"trial"`
	Seed    int       `json:"seed"`
	MeanY   float64   `json:"mean_y"` // of the runs, to tell if they are still the same
	Kriging []float64 `json:"kriging"`
	Chaos   []float64 `json:"chaos"`
}

// ReadPeers reads a file such as [PeersFile].
func ReadPeers(path string) (peers Peers, err error) {
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &peers)
	}
	return peers, err
}

// Find returns the answer for a trial and seed, and whether there is one.
func (p Peers) Find(trial string, seed int) (PeerAnswer, bool) {
	for _, a := range p.Answers {
		if a.Trial == trial && a.Seed == seed {
			return a, true
		}
	}
	return PeerAnswer{}, false
}

// Saw reports whether the answer came from runs with the given mean output.
func (a PeerAnswer) Saw(meanY float64) bool { return math.Abs(a.MeanY-meanY) <= 1e-4*math.Abs(meanY) }

// SummedError returns the sum over the inputs of the absolute errors of estimated total indices.
func (t Trial) SummedError(totals []float64) float64 {
	return floats.Distance(totals, t.Truth().Total, 1)
}

var (
	//go:embed rivals.py
	peersSource string
	//go:embed peers_requirements.txt
	peersRequirements []byte
)

// PeersScript answers a table of runs with the total indices of kriging and of polynomial chaos, and the CPU seconds of each.
var PeersScript = python.Script{Name: "accuracy-peers", Source: peersSource, Requirements: peersRequirements}
