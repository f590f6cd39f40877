// Truths recomputes the truths that package trials embeds: those named as arguments, or all.
// Start it in the root of the repository. That of pybamm takes about 40 minutes.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"

	"example.com/gsa/tools/internal/trials"
)

const (
	path      = "tools/internal/trials/truths.json"
	scrambles = 8

	// The base points in each scramble.
	formulaPoints   = 1 << 15
	jumpPoints      = 1 << 17 // the error falls more slowly
	simulatorPoints = 1 << 8
)

// morePoints is for the simulators that are cheap to run, and whose variance comes from rare outputs.
var morePoints = map[string]int{"hymod": 1 << 10, "epanet": 1 << 11, "pybamm": 1 << 11}

func main() {
	log.SetFlags(0)
	if err := recompute(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func recompute(names []string) error {
	simulators, stop := trials.Simulators(context.Background(), os.Stderr)
	defer stop()
	formulas := slices.Concat(trials.Open(), trials.Sealed())
	all := slices.Concat(formulas, simulators)
	for _, name := range names {
		if !slices.ContainsFunc(all, func(t trials.Trial) bool { return t.Name == name }) {
			return fmt.Errorf("no trial is named %q", name)
		}
	}
	truths := map[string]trials.Truth{}
	for i, t := range all {
		if len(names) > 0 && !slices.Contains(names, t.Name) {
			if t.HasTruth() {
				truths[t.Name] = t.Truth()
			}
			continue
		}
		n, withSlopes := formulaPoints, true
		if i >= len(formulas) {
			n, withSlopes = max(simulatorPoints, morePoints[t.Name]), false
		} else if t.Jumps {
			n, withSlopes = jumpPoints, false
		}
		truth, err := t.Integrate(n, scrambles, withSlopes)
		if err != nil {
			return err
		}
		round(5, truth.Total, truth.Sq, truth.Abs)
		round(2, truth.TotalSE, truth.SqSE, truth.AbsSE)
		truths[t.Name] = truth
	}
	text, err := json.Marshal(truths)
	if err != nil {
		return err
	}
	return os.WriteFile(path, append(bytes.ReplaceAll(text, []byte("},"), []byte("},\n")), '\n'), 0o666)
}

func round(digits int, lists ...[]float64) {
	for _, list := range lists {
		for i, v := range list {
			list[i], _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
		}
	}
}
