// Accuracy measures the default method and its rivals against known truths. It
// prints the tables of docs/accuracy.md, and rewrites the results that package
// figures/data/accuracy embeds. Start it in the root of the repository:
//
//	go run ./tools/accuracy
//
// If it is stopped, starting it again resumes. With -stored it computes nothing
// and prints the tables of the committed results. SALib needs Python 3.11 or
// later, and is installed in the user's cache folder.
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
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"

	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
)

const embedded = "figures/data/accuracy/results.json"

var (
	seeds     = flag.Int("seeds", 20, "runs of each method on each problem")
	longSeeds = flag.Int("long-seeds", 2, "runs of the default to 150 evaluations on each of the paper's problems")
	only      = flag.String("problems", "", "names of the problems, with commas; by default the paper's and the held-out ones")
	withSALib = flag.Bool("salib", true, "compare with SALib")
	jobs      = flag.Int("jobs", runtime.GOMAXPROCS(0), "runs at a time")
	out       = flag.String("out", embedded, "file for the results")
	stored    = flag.Bool("stored", false, "only print the tables of the committed results")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("accuracy: ")
	flag.Parse()
	list, err := chosenProblems(*only)
	if err == nil && (flag.NArg() > 0 || *seeds < 1 || *jobs < 1 || *longSeeds < 0 || *longSeeds > *seeds) {
		err = errors.New("want no arguments, at least one seed and one job, and -long-seeds from 0 to -seeds")
	}
	if err != nil {
		log.Print(err)
		os.Exit(2)
	}
	results := accuracy.Stored()
	if !*stored {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		results, err = recompute(ctx, list)
		stop()
		if err != nil {
			log.Fatal(err)
		}
	}
	printTables(os.Stdout, results)
}

// chosenProblems keeps the usual order, whatever that of the names.
func chosenProblems(names string) ([]problems.Problem, error) {
	wanted := map[string]bool{}
	for name := range strings.FieldsFuncSeq(names, func(r rune) bool { return r == ',' || r == ' ' }) {
		wanted[name] = true
	}
	var list []problems.Problem
	for _, p := range append(problems.Paper(), problems.HeldOut()...) {
		if names == "" || wanted[p.Name] {
			list = append(list, p)
			delete(wanted, p.Name)
		}
	}
	for name := range wanted {
		return nil, fmt.Errorf("%q is neither one of the paper's problems nor a held-out one", name)
	}
	return list, nil
}

func recompute(ctx context.Context, list []problems.Problem) (accuracy.Results, error) {
	results := accuracy.Results{
		Command: strings.Join(append([]string{"go run ./tools/accuracy"}, os.Args[1:]...), " "),
		Commit:  commit(ctx),
		Go:      fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH),
	}
	if _, err := os.Stat(filepath.Dir(*out)); err != nil {
		return results, fmt.Errorf("%w; start in the root of the repository, or give -out", err)
	}
	finished, err := openCache()
	if err != nil {
		return results, err
	}
	log.Printf("finished runs wait in %s", finished.dir)
	if results.Runs, err = runAll(ctx, plan(list, *seeds, *longSeeds), *jobs, finished); err != nil {
		return results, err
	}
	if *withSALib {
		if results.SALib, results.Python, err = compareSALib(ctx, list, results.Runs); err != nil {
			return results, fmt.Errorf("SALib (-salib=false does without; the runs are kept): %w", err)
		}
	}
	if err := save(*out, results); err != nil || *out != embedded {
		return results, err
	}
	// New embedded results make a new program, which would not look in this folder.
	return results, os.RemoveAll(finished.dir)
}

// commit identifies the code, and says if it differs from what is committed.
func commit(ctx context.Context) string {
	name, err := exec.CommandContext(ctx, "git", "describe", "--always", "--abbrev=12", "--exclude=*", "--dirty=-modified").Output()
	if err != nil {
		return "unknown"
	}
	return strings.TrimSpace(string(name))
}

// save gives each run a line, so that two sets of results can be compared with diff.
func save(path string, results accuracy.Results) error {
	text, err := json.Marshal(results)
	if err != nil {
		return err
	}
	text = bytes.ReplaceAll(text, []byte(`{"problem"`), []byte("\n"+`{"problem"`))
	return os.WriteFile(path, append(text, '\n'), 0o666)
}
