// Calibrate fits the numbers of judge.Calibrated to studies whose truths are known:
//
//	go run ./tools/accuracy -set population -seeds 600 -keep studies
//	go run ./dgsmal/internal/calibrate studies
//
// It answers each study again with no margin, and finds the calibration whose intervals have the least interval score.
package main

import (
	"context"
	"fmt"
	"log"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"example.com/gsa/dgsmal/internal/analysis/judge"
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("name the folders of studies")
	}
	var studies []study
	for _, dir := range os.Args[1:] {
		paths, _ := filepath.Glob(filepath.Join(dir, "*.json"))
		if len(paths) == 0 {
			log.Fatalf("%s holds no studies", dir)
		}
		for _, path := range paths {
			s, err := answer(context.Background(), path)
			if err != nil {
				log.Fatalf("%s: %v", path, err)
			}
			studies = append(studies, s)
		}
	}
	best, err := fit(studies)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d studies\n", len(studies))
	for _, c := range []judge.Calibration{judge.Uncalibrated, judge.Calibrated, best} {
		loss, held := score(studies, c)
		fmt.Printf("%+.3v: score %.4f\n", c, loss)
		for _, name := range slices.Sorted(maps.Keys(held)) {
			fmt.Printf("\t%s: %.1f%% hold\n", name, 100*held[name])
		}
	}
}

func fit(studies []study) (judge.Calibration, error) {
	at := func(x []float64) judge.Calibration {
		return judge.Calibration{Stretch: math.Abs(x[0]), Error: math.Abs(x[1])}
	}
	problem := optimize.Problem{Func: func(x []float64) float64 { loss, _ := score(studies, at(x)); return loss }}
	result, err := optimize.Minimize(problem, []float64{1, 0.1}, nil, &optimize.NelderMead{})
	if err != nil {
		return judge.Calibration{}, err
	}
	return at(result.X), nil
}

// score returns the mean interval score, which is an interval's width plus 20 times its miss, and is least where 90% of
// intervals hold. A small total index that is underrated may be fixed by mistake, so its upper end is held to 99.5%, by
// ten times that penalty. Each kind of number counts alike in a study, and each study over the size of its errors. It also returns how often each kind holds.
func score(studies []study, c judge.Calibration) (loss float64, held map[string]float64) {
	held, counts := map[string]float64{}, map[string]float64{}
	for _, s := range studies {
		margin := c.Margin(s.lack)
		for _, k := range s.kinds {
			for _, n := range k.numbers {
				e := k.widen(margin, n.estimate, 1)
				miss := max(e.Lo-n.truth, n.truth-e.Hi, 0)
				penalty := 20.0
				if k.name == "total" && n.estimate.Value < 0.1 && n.truth > e.Hi { // the root of 1%
					penalty = 200
				}
				loss += (e.Hi - e.Lo + penalty*miss) / (math.Sqrt(s.lack.Misfit) + 0.02) / float64(len(k.numbers)*len(studies))
				if counts[k.name]++; miss == 0 {
					held[k.name]++
				}
			}
		}
	}
	for name, count := range counts {
		held[name] /= count
	}
	return loss, held
}
