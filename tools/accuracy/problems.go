package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/figures/data/checkout"
	"example.com/gsa/tools/internal/trials"
)

func problemName(p problems.Problem) string { return p.Name }

// measureProblems is the command on the paper's and the held-out problems.
func measureProblems(ctx context.Context) error {
	all, known := map[string][]problems.Problem{
		"": append(problems.Paper(), problems.HeldOut()...), "paper": problems.Paper(), "held-out": problems.HeldOut(),
	}[*set]
	if !known {
		return usageError{fmt.Errorf("unknown set %q; known: paper, held-out, kinds, population, %s", *set, strings.Join(trialSets, ", "))}
	}
	list, err := choose("problem", all, problemName, *only)
	if err != nil {
		return err
	}
	chosen, err := choose("method", methods, func(m method) string { return m.flag }, *onlyMethods)
	if err != nil {
		return err
	}
	if *stored {
		return printStored(os.Stdout, resultsDir, trials.PeersFile)
	}
	if *longSeeds < 0 || *longSeeds > *seeds {
		return usageError{errors.New("want -long-seeds from 0 to -seeds")}
	}
	var earlier accuracy.Results
	if *set != "" || *onlyMethods != "" || *only != "" {
		if err := read(*out, &earlier); errors.Is(err, os.ErrNotExist) {
			earlier = accuracy.Stored()
		} else if err != nil {
			return err
		}
	}
	results, err := recompute(ctx, list, plan(list, chosen, *seeds, *longSeeds), earlier)
	if err == nil {
		printTables(os.Stdout, results)
	}
	return err
}

func recompute(ctx context.Context, list []problems.Problem, studies []study, earlier accuracy.Results) (accuracy.Results, error) {
	results := accuracy.Results{Command: command(), Commit: checkout.Commit(ctx), Go: platform()}
	if err := checkFolder(filepath.Dir(*out)); err != nil {
		return results, err
	}
	finished, err := openCache(*keep)
	if err != nil {
		return results, err
	}
	if results.Runs, err = scoreAll(ctx, list, studies, finished); err != nil {
		return results, err
	}
	results = keepOthers(results, earlier)
	// Only the problems whose default was run again need SALib again.
	list = slices.DeleteFunc(slices.Clone(list), func(p problems.Problem) bool {
		return slices.ContainsFunc(results.SALib, func(n accuracy.Need) bool { return n.Problem == p.Name }) ||
			len(results.Runs.On(p).Of(accuracy.Default)) == 0
	})
	if *withSALib && len(list) > 0 {
		needs, versions, err := compareSALib(ctx, list, results.Runs)
		if err != nil {
			return results, fmt.Errorf("SALib (-salib=false does without; the runs are kept): %w", err)
		}
		results.SALib, results.Python = append(results.SALib, needs...), versions
	}
	if err := save(*out, results); err != nil || *out != embedded || *keep != "" {
		return results, err
	}
	// New embedded results make a new program, which would not look in this folder.
	return results, os.RemoveAll(string(finished))
}

// keepOthers adds the earlier results that the fresh ones do not replace. A problem, method
// and length is replaced with all its seeds, so that no mean is over two versions of the code.
func keepOthers(fresh, earlier accuracy.Results) accuracy.Results {
	type series struct {
		problem, method string
		evaluations     int
	}
	replaced := map[series]bool{}
	for _, r := range fresh.Runs {
		replaced[series{r.Problem, r.Method, r.Evaluations}] = true
	}
	for _, r := range earlier.Runs {
		if !replaced[series{r.Problem, r.Method, r.Evaluations}] {
			r.Commit = cmp.Or(r.Commit, earlier.Commit)
			fresh.Runs = append(fresh.Runs, r)
		}
	}
	for _, need := range earlier.SALib {
		if !replaced[series{need.Problem, accuracy.Default, budget}] {
			fresh.SALib, fresh.Python = append(fresh.SALib, need), earlier.Python
		}
	}
	return fresh
}

// printKept says which runs are from other commits than the rest.
func printKept(w io.Writer, runs accuracy.Runs) {
	var commits []string
	kinds := map[string][]string{}
	heldOut := problems.HeldOut()
	for _, r := range runs {
		kind := fmt.Sprintf("%q", r.Method)
		if r.Evaluations != budget {
			kind = "the longer runs"
		} else if slices.ContainsFunc(heldOut, func(p problems.Problem) bool { return p.Name == r.Problem }) {
			kind += " (held out)"
		}
		if r.Commit == "" || slices.Contains(kinds[r.Commit], kind) {
			continue
		}
		if kinds[r.Commit] == nil {
			commits = append(commits, r.Commit)
		}
		kinds[r.Commit] = append(kinds[r.Commit], kind)
	}
	for _, commit := range commits {
		fmt.Fprintf(w, "Kept from commit %s: %s.\n", commit, strings.Join(kinds[commit], ", "))
	}
}
