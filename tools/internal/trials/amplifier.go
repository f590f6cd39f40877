package trials

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"example.com/gsa/dgsmal"
)

//go:embed amplifier.cir
var netlist string

func amplifierInputs() dgsmal.Inputs {
	return dgsmal.Inputs{
		uniform("R1", 42300, 51700), uniform("R2", 9000, 11000), uniform("RC", 4230, 5170), uniform("RE1", 90, 110),
		uniform("RE2", 810, 990), uniform("CE", 50e-6, 150e-6), uniform("RL", 8000, 12000), uniform("VCC", 11, 13),
		uniform("BF", 100, 300), dgsmal.LogUniform("ISAT", 5e-15, 5e-14), uniform("TC", -20, 85), uniform("VIN", 0.08, 0.12),
	}
}

// An amplifier remembers its runs, since one gives both outputs.
type amplifier struct{ known sync.Map }

type response struct{ gain, distortion float64 }

// spectrum finds the distortion and the first harmonic's magnitude in ngspice's Fourier table.
var spectrum = regexp.MustCompile(`(?s)THD: *(\S+) *%.*?\n *1\s+1000\s+(\S+)`)

func (a *amplifier) run(ctx context.Context, x []float64) (response, error) {
	key := fmt.Sprint(x)
	if r, ok := a.known.Load(key); ok {
		return r.(response), nil
	}
	circuit := netlist
	for i, in := range amplifierInputs() {
		circuit = strings.ReplaceAll(circuit, "{"+in.Name+"}", strconv.FormatFloat(x[i], 'g', -1, 64))
	}
	ngspice := exec.CommandContext(ctx, "ngspice", "-b", "-n")
	ngspice.Stdin = strings.NewReader(circuit)
	// Its threads would spin while they wait for each other.
	ngspice.Env = append(ngspice.Environ(), "OMP_THREAD_LIMIT=1")
	printed, err := ngspice.CombinedOutput()
	if err != nil {
		return response{}, fmt.Errorf("ngspice: %w\n%s", err, printed)
	}
	found := spectrum.FindStringSubmatch(string(printed))
	if found == nil {
		return response{}, fmt.Errorf("ngspice printed no spectrum:\n%s", printed)
	}
	distortion, err1 := strconv.ParseFloat(found[1], 64)
	magnitude, err2 := strconv.ParseFloat(found[2], 64)
	if err := errors.Join(err1, err2); err != nil {
		return response{}, err
	}
	r := response{magnitude / x[len(x)-1], distortion}
	a.known.Store(key, r)
	return r, nil
}
