// Truths recomputes the truths that package trials embeds: those named as arguments, or all.
// Start it in the root of the repository.
package main

import (
	"bytes"
	"encoding/json"
	"log"
	"os"
	"slices"
	"strconv"

	"example.com/gsa/tools/internal/trials"
)

const (
	path      = "tools/internal/trials/truths.json"
	points    = 1 << 15
	scrambles = 8
)

func main() {
	log.SetFlags(0)
	truths := map[string]trials.Truth{}
	for _, t := range slices.Concat(trials.Open(), trials.Sealed()) {
		if len(os.Args) > 1 && !slices.Contains(os.Args[1:], t.Name) {
			truths[t.Name] = t.Truth()
			continue
		}
		n := points
		if t.Jumps { // the error falls more slowly
			n *= 4
		}
		truth, err := t.Integrate(n, scrambles, !t.Jumps)
		if err != nil {
			log.Fatal(err)
		}
		round(5, truth.Total, truth.Sq, truth.Abs)
		round(2, truth.TotalSE, truth.SqSE, truth.AbsSE)
		truths[t.Name] = truth
	}
	text, err := json.Marshal(truths)
	if err == nil {
		err = os.WriteFile(path, append(bytes.ReplaceAll(text, []byte("},"), []byte("},\n")), '\n'), 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func round(digits int, lists ...[]float64) {
	for _, list := range lists {
		for i, v := range list {
			list[i], _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
		}
	}
}
