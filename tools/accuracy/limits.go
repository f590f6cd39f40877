package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/tools/internal/population"
)

const (
	limitsSet   = "limits"
	limitBudget = 35
	limitChance = 0.01
	// leastRelativeError is about what the true chance itself lacks. In a logarithm, a smaller error counts as this.
	leastRelativeError = 0.01
)

// The ways to a chance.
const (
	aimed   = "aimed"   // a study that knows the limit
	unaimed = "unaimed" // one that is asked afterwards; its time leaves the question out
	rival   = "ak-mcs"
)

// A limitCase is a simulator's limit, with its true chance.
type limitCase struct {
	Limit dgsmal.OutputLimit
	Truth float64
}

// A chanceRecord is what one way made of one simulator's limit.
type chanceRecord struct {
	limitCase
	Class   population.Class
	Chance  dgsmal.Estimate
	Bound   bool
	Seconds float64
}

func (r chanceRecord) relativeError() float64 { return math.Abs(r.Chance.Value/r.Truth - 1) }

// measureLimits is the command on the chances of passing a limit.
func measureLimits(ctx context.Context, w io.Writer) error {
	ways, err := choose("method", []string{aimed, unaimed, rival}, func(way string) string { return way }, *onlyMethods)
	if err != nil {
		return err
	}
	if *from < 1 {
		return usageError{errors.New("want -from of 1 or more")}
	}
	finished := cache(*keep)
	if !*stored {
		if finished, err = openCache(*keep); err != nil {
			return err
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(*jobs)
	records := make([][]chanceRecord, *seeds)
	for k := range records {
		group.Go(func() (err error) {
			records[k], err = finished.chances(ctx, *from+k, ways)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	fmt.Fprintf(w, "## A chance of %g%% after %d runs, seeds %d to %d\n", 100*limitChance, limitBudget, *from, *from+*seeds-1)
	printChances(markdown{w}, ways, records)
	return nil
}

// kept returns what the cache holds under a key, and makes it if need be.
func kept[T any](c cache, key string, make func() (T, error)) (value T, err error) {
	if err = read(c.path(key), &value); err == nil || *stored {
		return value, err
	}
	if value, err = make(); err != nil {
		return value, fmt.Errorf("%s: %w", key, err)
	}
	return value, save(c.path(key), value)
}

// chances returns a simulator's record for each way.
func (c cache) chances(ctx context.Context, seed int, ways []string) (records []chanceRecord, _ error) {
	runtime.LockOSThread() // for threadSeconds
	defer runtime.UnlockOSThread()
	s := population.New(uint64(seed))
	sample := sync.OnceValue(s.Even)
	truth, err := kept(c, fmt.Sprint("limit-", seed), func() (t limitCase, _ error) {
		t.Limit, t.Truth = s.Limit(sample(), limitChance)
		return t, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	for _, way := range ways {
		r, err := kept(c, fmt.Sprint(way, "-", seed), func() (r chanceRecord, err error) {
			if r.limitCase, r.Class = truth, s.Class; way == rival {
				r.Chance.Value, err = akMCS(ctx, s, seed, sample(), r.Limit)
				return r, err
			}
			return r, r.study(ctx, s, seed, way)
		})
		if err != nil {
			return nil, err
		}
		records = append(records, r)
	}
	return records, nil
}

func (r *chanceRecord) study(ctx context.Context, s *population.Simulator, seed int, way string) error {
	opts, run := dgsmal.Options{Budget: limitBudget, Seed: uint64(seed), Workers: 1, Correlations: s.Correlations}, -1
	if way == aimed {
		opts.Limits = []dgsmal.OutputLimit{r.Limit}
	}
	start := threadSeconds()
	model, err := dgsmal.RunModel(ctx, s.Inputs, func(x []float64) float64 { run++; return s.Noisy(x, run) }, opts)
	if err != nil {
		return err
	}
	r.Seconds = threadSeconds() - start
	result := model.Result()
	if way != aimed {
		if result, err = model.Report(ctx, dgsmal.Query{Limits: []dgsmal.OutputLimit{r.Limit}}); err != nil {
			return err
		}
	}
	r.Chance, r.Bound = result.Limits[0].Probability, result.Limits[0].BoundOnly
	return nil
}

// printChances is given each simulator's records, in the order of the ways.
func printChances(m markdown, ways []string, records [][]chanceRecord) {
	logError := func(r chanceRecord) float64 { return math.Log(max(r.relativeError(), leastRelativeError)) }
	m.start("Chances", "simulators", "way", "studies", "mean relative error", "median", "geometric mean", "means over "+rival+"'s",
		"geometric mean of ratios", "intervals hold", "median width", "only a bound", "CPU time over "+unaimed)
	for _, class := range []population.Class{"all", population.Everyday, population.Thresholds} {
		of := func(way string, value func(chanceRecord) float64) (values []float64) {
			for _, all := range records {
				if k := slices.Index(ways, way); k >= 0 && (class == "all" || all[k].Class == class) {
					values = append(values, value(all[k]))
				}
			}
			return values
		}
		for _, way := range ways {
			own, logs := of(way, chanceRecord.relativeError), of(way, logError)
			if len(own) == 0 {
				continue
			}
			count := func(is func(chanceRecord) bool) string {
				hits := of(way, func(r chanceRecord) float64 { return map[bool]float64{true: 1}[is(r)] })
				return fmt.Sprintf("%.0f%%", 100*stat.Mean(hits, nil))
			}
			row := append([]string{string(class), way, strconv.Itoa(len(own)), withError(experiment.Mean(own)), middle(own), geometric(experiment.Mean(logs))}, make([]string, 6)...)
			if way != rival && slices.Contains(ways, rival) {
				row[6], row[7] = ratioOfMeans(own, of(rival, chanceRecord.relativeError)), geometric(experiment.Difference(logs, of(rival, logError)))
			}
			if way != rival {
				row[8] = count(func(r chanceRecord) bool { return r.Chance.Lo <= r.Truth && r.Truth <= r.Chance.Hi })
				row[9] = middle(of(way, func(r chanceRecord) float64 { return (r.Chance.Hi - r.Chance.Lo) / r.Truth }))
				row[10] = count(func(r chanceRecord) bool { return r.Bound })
			}
			if cpu := func(r chanceRecord) float64 { return r.Seconds }; way == aimed && slices.Contains(ways, unaimed) {
				row[11] = ratioOfMeans(of(aimed, cpu), of(unaimed, cpu))
			}
			m.row(row...)
		}
	}
	fmt.Fprintf(m.w, "\n± is one standard error. Errors and widths are over the true chance; in a geometric mean an error is at least %g.\n", leastRelativeError)
}

func middle(values []float64) string {
	return fmt.Sprintf("%.3f", stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(values)), nil))
}
