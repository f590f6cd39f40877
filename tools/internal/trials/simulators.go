package trials

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"math"
	"sync"

	"example.com/gsa/dgsmal"
	"example.com/gsa/tools/internal/python"
)

var (
	//go:embed simulators.py
	script string
	//go:embed requirements.txt
	requirements []byte
)

// Simulators returns trials that run real programs, and a function that ends those. Their truths have only
// total indices. The amplifiers need ngspice; the others need Python 3.11 or later, and install their
// packages in the user's cache folder on first use. F returns NaN if it fails, and writes the cause to log.
func Simulators(ctx context.Context, log io.Writer) (list []Trial, stop func()) {
	server := &server{start: func() (*python.Process, error) {
		return python.Script{Name: "simulators", Source: script, Requirements: requirements}.Start(ctx, log)
	}}
	circuit := &amplifier{}
	add := func(name, summary string, rough bool, inputs dgsmal.Inputs, f func(name string, x []float64) (float64, error)) {
		list = append(list, Trial{Name: name, Summary: summary, Inputs: inputs, Rough: rough, F: func(x []float64) float64 {
			y, err := f(name, x)
			if err != nil {
				fmt.Fprintf(log, "%s: %v\n", name, err)
				return math.NaN()
			}
			return y
		}})
	}
	add("amplifier-gain", "ngspice: the gain of a transistor stage at the edge of clipping", true, amplifierInputs(),
		func(_ string, x []float64) (float64, error) { r, err := circuit.run(ctx, x); return r.gain, err })
	add("amplifier-thd", "ngspice: the same stage's harmonic distortion, in percent", true, amplifierInputs(),
		func(_ string, x []float64) (float64, error) { r, err := circuit.run(ctx, x); return r.distortion, err })
	add("cantera", "Cantera: log₁₀ of hydrogen's ignition delay, which soars beyond the second explosion limit", true, dgsmal.Inputs{
		uniform("temperature", 1000, 1250), dgsmal.LogUniform("pressure", 0.8e5, 3e5), uniform("richness", 0.5, 1.5),
		uniform("steam", 0, 0.3), uniform("argon", 0, 0.1), dgsmal.LogNormal("branching", 0, 0.15),
		dgsmal.LogNormal("termination", 0, 0.25), dgsmal.LogNormal("attackByOH", 0, 0.2), dgsmal.LogNormal("attackByO", 0, 0.2),
	}, server.call)
	add("hymod", "spotpy: the RMS error of the rainfall-runoff model HYMOD against a gauged river", false, dgsmal.Inputs{
		uniform("cmax", 1, 500), uniform("bexp", 0.1, 2), uniform("alpha", 0.1, 0.99), uniform("Ks", 0.001, 0.1), uniform("Kq", 0.1, 0.99),
	}, server.call)
	add("pvlib", "pvlib: a solar array's energy in the hour around a clear noon, which its inverter clips", true, dgsmal.Inputs{
		uniform("rating", 5.4, 6.6), uniform("tilt", 10, 45), uniform("azimuth", 150, 210), uniform("turbidity", 2, 6),
		uniform("albedo", 0.1, 0.4), uniform("air", 15, 38), uniform("wind", 0.5, 6), uniform("gamma", -0.0045, -0.003),
		uniform("soiling", 0, 0.08), uniform("efficiency", 0.95, 0.98),
	}, server.call)
	add("epanet", "EPANET: a day's lowest pressure in a looped network whose tank can run dry", true, dgsmal.Inputs{
		uniform("homes", 6, 11), uniform("works", 5, 15), uniform("hill", 4, 9), uniform("peak", 1.4, 2.2), uniform("source", 8, 12),
		uniform("head", 50, 60), uniform("level", 2, 5), uniform("tank", 9, 14), uniform("mains", 100, 140),
		uniform("branches", 70, 130), uniform("bore", 115, 135),
	}, server.call)
	list[len(list)-1].Jumps = true
	add("pybamm", "PyBaMM: the charge that a lithium-ion cell gives in a fast discharge, with a cliff in a thousandth of the space", true, dgsmal.Inputs{
		dgsmal.LogUniform("Dn", 1e-14, 1e-13), dgsmal.LogUniform("Dp", 2e-15, 1e-14), dgsmal.LogUniform("kn", 0.4, 2.5), dgsmal.LogUniform("kp", 0.4, 2.5),
		uniform("De", 0.7, 1.4), uniform("eps_n", 0.22, 0.28), uniform("eps_p", 0.30, 0.37), uniform("eps_s", 0.42, 0.52),
		uniform("tplus", 0.22, 0.38), uniform("h", 8, 25), uniform("T_amb", 293, 303), uniform("Rc", 0, 0.01),
	}, server.call)
	return list, server.stop
}

// A server starts the script when it is first needed, and puts its callers in turn.
type server struct {
	start   func() (*python.Process, error)
	mu      sync.Mutex
	process *python.Process
	err     error
}

func (s *server) call(name string, x []float64) (y float64, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.process == nil && s.err == nil {
		s.process, s.err = s.start()
	}
	if s.err == nil {
		s.err = s.process.Call([]any{name, x}, &y)
	}
	return y, s.err
}

func (s *server) stop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.process != nil {
		s.process.Stop()
	}
}
