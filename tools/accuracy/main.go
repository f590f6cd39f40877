// Accuracy measures the default method and its rivals against known truths. It
// prints the tables of docs/accuracy-tables.md, and rewrites the results in
// figures/data/accuracy. Start it in the root of the repository:
//
//	go run ./tools/accuracy                              # all methods, on the paper's and the held-out problems
//	go run ./tools/accuracy -set paper -methods default  # a part of that; the other stored runs are kept
//	go run ./tools/accuracy -set sealed                  # verdicts and intervals; also open, or simulators
//	go run ./tools/accuracy -set sealed -peers           # kriging and polynomial chaos, which that compares with
//	go run ./tools/accuracy -set kinds -seeds 3          # the sealed functions with discrete or correlated inputs, as series, and more
//	go run ./tools/accuracy -set population -seeds 200   # generated simulators, for tuning; -from 1000001 for reporting
//	go run ./tools/accuracy -set limits -seeds 100       # on those, the chance of passing a limit, beside AK-MCS
//	go run ./tools/accuracy -docs                        # put the tables of the stored results into that page
//
// If it is stopped, starting the same code again resumes, and more -seeds add to
// those that are done. With -stored it only prints the stored results. SALib, the
// peers and the simulators need Python 3.11 or later, and are installed in the
// user's cache folder. The simulators also need ngspice.
//
// To compare two versions of the method on the population, give each a folder:
//
//	go run ./tools/accuracy -set population -seeds 200 -budgets 35,70 -keep old
//	go run ./tools/accuracy -set population -seeds 200 -budgets 35,70 -keep new -against old
//
// Each file there is one answer: its CPU time, the library's whole output, and the truth.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"

	"example.com/gsa/tools/internal/trials"
)

const (
	resultsDir = "figures/data/accuracy"
	embedded   = resultsDir + "/results.json"
)

var (
	set    = flag.String("set", "", "paper or held-out, by default both; population; limits; or one of the trial sets open, sealed, simulators and kinds")
	only   = flag.String("problems", "", "names of some of the set's problems, with commas; on a trial set, our results are then not stored")
	seeds  = flag.Int("seeds", 20, "runs of each method on each problem")
	jobs   = flag.Int("jobs", runtime.GOMAXPROCS(0), "runs at a time")
	stored = flag.Bool("stored", false, "only print the tables of the stored results: all, those of a trial set, or on the population those in -keep")
	keep   = flag.String("keep", "", "folder for the finished studies of this code; by default one in the user's cache folder")
	docs   = flag.Bool("docs", false, "only put the tables of the stored results into "+docsPage)

	onlyMethods = flag.String("methods", "", "some of default, default-qr, default-fours, paper-dig and paper-qr, with commas; by default all, or on the population the first two; on limits, some of aimed, unaimed and ak-mcs")
	longSeeds   = flag.Int("long-seeds", 2, "runs of the default to 150 evaluations on each of the paper's problems")
	withSALib   = flag.Bool("salib", true, "compare with SALib")
	out         = flag.String("out", embedded, "file for the results on the paper's and the held-out problems")

	onlyDesigns = flag.String("designs", "", "on a trial set: own, with and without early stopping, or sobol; on kinds, some of "+strings.Join(trials.Kinds, ", ")+"; by default all")
	earlySeeds  = flag.Int("early-seeds", 20, "on a trial set: how many of the seeds are also judged with early stopping, which doubles their cost or more")
	onlyPeers   = flag.Bool("peers", false, "on a trial set: only add the peers' missing answers to "+trials.PeersFile)
	each        = flag.Bool("each", false, "on a trial set: also print a row for each function; on the population, for each shape")
	dir         = flag.String("dir", resultsDir, "folder for our results on a trial set")

	from      = flag.Int("from", 1, "on the population and limits: the first seed; each of -seeds is one simulator")
	budgets   = flag.String("budgets", "35", "on the population: the numbers of runs to judge at, with commas")
	withEarly = flag.Bool("early", false, "on the population: also judge the default with early stopping, whose fits then shorten its other CPU times")
	against   = flag.String("against", "", "on the population: the -keep folder of other code, to compare with")
	show      = flag.Bool("show", false, "on the population: only print the simulators and their truths")
)

// A usageError is a fault in the flags.
type usageError struct{ error }

func main() {
	log.SetFlags(0)
	log.SetPrefix("accuracy: ")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := dispatch(ctx)
	stop()
	if errors.As(err, &usageError{}) {
		log.Print(err)
		os.Exit(2)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func dispatch(ctx context.Context) error {
	if flag.NArg() > 0 || *seeds < 1 || *jobs < 1 {
		return usageError{errors.New("want no arguments, and at least one seed and one job")}
	}
	if *docs {
		if flag.NFlag() > 1 {
			return usageError{errors.New("-docs goes with no other flag")}
		}
		return rewritePage(docsPage, resultsDir, trials.PeersFile)
	}
	measure, allowed := measureProblems, "problems stored methods long-seeds salib out"
	switch {
	case slices.Contains(trialSets, *set):
		measure, allowed = measureTrials, "problems stored designs early-seeds peers each dir"
	case *set == kinds:
		measure, allowed = func(ctx context.Context) error { return measureKinds(ctx, os.Stdout) }, "designs dir"
	case *set == limitsSet:
		measure, allowed = func(ctx context.Context) error { return measureLimits(ctx, os.Stdout) }, "stored methods from"
	case *set == populationSet:
		measure, allowed = func(ctx context.Context) error { return measurePopulation(ctx, os.Stdout) }, "stored methods each from budgets early against show"
	}
	var err error
	flag.Visit(func(f *flag.Flag) {
		if !slices.Contains(strings.Fields("set seeds jobs keep "+allowed), f.Name) {
			err = usageError{fmt.Errorf("-%s does not go with -set %q", f.Name, *set)}
		}
	})
	if err != nil {
		return err
	}
	return measure(ctx)
}

// choose returns the items named in a list with commas, in their usual order, or all if it is empty.
func choose[T any](kind string, all []T, nameOf func(T) string, list string) ([]T, error) {
	wanted := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
	var chosen []T
	var known []string
	for _, item := range all {
		if known = append(known, nameOf(item)); len(wanted) == 0 || slices.Contains(wanted, nameOf(item)) {
			chosen = append(chosen, item)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return nil, usageError{fmt.Errorf("unknown %s %q; known: %s", kind, name, strings.Join(known, ", "))}
		}
	}
	return chosen, nil
}

// checkFolder is called before the work whose results go there.
func checkFolder(path string) error {
	if _, err := os.Stat(path); err != nil {
		return fmt.Errorf("%w; start in the root of the repository, and name only folders that exist", err)
	}
	return nil
}

func command() string {
	return strings.Join(append([]string{"go run ./tools/accuracy"}, os.Args[1:]...), " ")
}

func platform() string {
	return fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// save gives each run a line, so that two sets of results can be compared with diff.
func save(path string, results any) error {
	text, err := json.Marshal(results)
	if err != nil {
		return err
	}
	for _, start := range []string{`{"problem"`, `{"trial"`} {
		text = bytes.ReplaceAll(text, []byte(start), []byte("\n"+start))
	}
	// An interruption must not cost what the file held.
	if err := os.WriteFile(path+".new", append(text, '\n'), 0o666); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}

func read(path string, results any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, results); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}
