package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/problems"
	"example.com/gsa/figures/data/accuracy"
)

// A section is the tables of one set of problems.
type section struct {
	markdown
	list []problems.Problem
	runs accuracy.Runs // after the usual budget
}

const madeBy = "Made by `"

func origin(command, commit, platform string) string {
	return fmt.Sprintf("%s%s` at commit %s, with %s.\n", madeBy, command, commit, platform)
}

func printTables(w io.Writer, results accuracy.Results) {
	fmt.Fprint(w, origin(results.Command, results.Commit, results.Go))
	printKept(w, results.Runs)
	fmt.Fprintf(w, "Runs have %d evaluations unless said otherwise, and ± is two standard errors over the seeds.\n", budget)
	fmt.Fprintln(w, "A score is the geometric mean over the problems of the mean relative error, each floored at 0.01.")
	for _, set := range []struct {
		title string
		list  []problems.Problem
	}{
		{"The paper's problems", problems.Paper()},
		{"The held-out problems, each slope times its input's range", problems.HeldOut()},
	} {
		list := slices.DeleteFunc(set.list, func(p problems.Problem) bool { return len(results.Runs.On(p)) == 0 })
		if len(list) == 0 {
			continue
		}
		s := section{markdown{w}, list, results.Runs.On(list...).After(budget)}
		fmt.Fprintf(w, "\n## %s (%d seeds)\n", set.title, len(s.runs.Of(accuracy.Default))/len(list))
		s.errors("squared", experiment.RelativeSq)
		s.errors("absolute", experiment.RelativeAbs)
		s.intervals()
		s.verdicts()
		s.longRuns(results.Runs.On(list...).Of(accuracy.Default))
		s.salib(results)
	}
}

// markdown writes tables.
type markdown struct{ w io.Writer }

func (s markdown) start(title string, header ...string) {
	fmt.Fprintf(s.w, "\n### %s\n\n", title)
	s.row(header...)
	s.row(append([]string{"---"}, slices.Repeat([]string{"---:"}, len(header)-1)...)...)
}

func (s markdown) row(cells ...string) { fmt.Fprintf(s.w, "| %s |\n", strings.Join(cells, " | ")) }

// methodRow has a cell for each method that was run.
func (s section) methodRow(label string, cell func(method string) string) []string {
	cells := []string{label}
	for _, m := range methods {
		if len(s.runs.Of(m.name)) > 0 {
			cells = append(cells, cell(m.name))
		}
	}
	return cells
}

// pooledRows has a row for each problem, and one for all together.
func (s section) pooledRows(cells func(runs accuracy.Runs) []string) {
	for _, p := range s.list {
		s.row(append([]string{p.Name}, cells(s.runs.On(p))...)...)
	}
	s.row(append([]string{"**pooled**"}, cells(s.runs)...)...)
}

func (s section) errors(measure string, metric experiment.Metric) {
	errors := s.runs.Errors()
	s.start("Relative error of the "+measure+" DGSM", s.methodRow("problem", func(method string) string { return method })...)
	for _, p := range s.list {
		ours, _ := errors.Find(p.Name, accuracy.Default)
		s.row(s.methodRow(p.Name, func(method string) string {
			theirs, _ := errors.Find(p.Name, method)
			cell := fmt.Sprintf("%.3f", experiment.Mean(theirs.Final[metric]).Mean)
			paired := min(len(ours.Final[metric]), len(theirs.Final[metric]))
			lead := experiment.Difference(ours.Final[metric][:paired], theirs.Final[metric][:paired])
			if lead.Mean > 2*lead.SE && experiment.Mean(ours.Final[metric]).Mean > errorFloor {
				return "**" + cell + "**"
			}
			return cell
		})...)
	}
	s.row(s.methodRow("**score**", func(method string) string { return errors.Score(method, metric).String() })...)
	s.row(s.methodRow("default's score / this", func(method string) string {
		if method == accuracy.Default {
			return ""
		}
		return errors.ScoreRatio(accuracy.Default, method, metric).String()
	})...)
	fmt.Fprintln(s.w, "\nBold: the default's error is over 0.01 and loses to this one by more than two standard errors, paired by seed.")
}

func (s section) intervals() {
	s.start("90% intervals of the inputs with at least 5% of the top squared DGSM: coverage (median width / truth)",
		"problem", "intervals", "squared", "absolute", "total Sobol", "squared, "+accuracy.DefaultQR, "squared, "+accuracy.PaperDIG)
	s.pooledRows(func(runs accuracy.Runs) []string {
		ours := runs.Of(accuracy.Default)
		return []string{
			strconv.Itoa(len(ours.Intervals("sq"))),
			describe(ours.Intervals("sq")), describe(ours.Intervals("abs")), describe(ours.Intervals("sobol_total")),
			describe(runs.Of(accuracy.DefaultQR).Intervals("sq")), describe(runs.Of(accuracy.PaperDIG).Intervals("sq")),
		}
	})
}

// describe gives the coverage and the median width.
func describe(intervals accuracy.Intervals) string {
	if len(intervals) == 0 {
		return "–"
	}
	return fmt.Sprintf("%.1f%% (%.3g)", 100*intervals.Coverage(), intervals.MedianWidth())
}

func (s section) verdicts() {
	s.start("The default's verdicts", "problem", "runs", "settled", "roles decided", "roles wrong", "runs settled with a wrong role")
	s.pooledRows(func(runs accuracy.Runs) []string {
		runs = runs.Of(accuracy.Default)
		var settled, decided, wrong, misled int
		for _, r := range runs {
			decided, wrong = decided+r.Decided, wrong+r.Wrong
			if r.Settled {
				settled, misled = settled+1, misled+min(r.Wrong, 1)
			}
		}
		return strings.Fields(fmt.Sprint(len(runs), settled, decided, wrong, misled))
	})
	fmt.Fprintf(s.w, "\nWrong: \"negligible\" with a true total Sobol index over %g%%, or \"matters\" with one under %g%%. "+
		"The truth is Jansen's estimator on %d Sobol points.\n", 100*negligibleTo, 100*mattersFrom, truthPoints)
}

// longRuns compares all lengths on the few seeds that the longest has.
func (s section) longRuns(runs accuracy.Runs) {
	seeds := len(runs.After(slices.Max(lengths))) / len(s.list)
	if seeds == 0 {
		return
	}
	runs = slices.DeleteFunc(runs, func(r accuracy.Run) bool { return r.Seed >= seeds })
	header := []string{"problem"}
	for _, n := range lengths {
		header = append(header, fmt.Sprintf("%d evaluations", n))
	}
	s.start(fmt.Sprintf("The default's error in longer runs, from only %d seeds: squared (absolute) DGSM", seeds), header...)
	line := func(label, format string, value func(runs accuracy.Runs, metric experiment.Metric) float64, runs accuracy.Runs) {
		cells := []string{label}
		for _, n := range lengths {
			cells = append(cells, fmt.Sprintf(format, value(runs.After(n), experiment.RelativeSq), value(runs.After(n), experiment.RelativeAbs)))
		}
		s.row(cells...)
	}
	for _, p := range s.list {
		line(p.Name, "%.3f (%.3f)", func(runs accuracy.Runs, metric experiment.Metric) float64 {
			return experiment.Mean(runs.Errors()[0].Final[metric]).Mean
		}, runs.On(p))
	}
	line("**score**", "%.3f (%.3f)", func(runs accuracy.Runs, metric experiment.Metric) float64 {
		return runs.Errors().Score(accuracy.Default, metric).Mean
	}, runs)
	line("coverage", "%.0f%% (%.0f%%)", func(runs accuracy.Runs, metric experiment.Metric) float64 {
		return 100 * runs.Intervals(strings.TrimPrefix(string(metric), "relative_")).Coverage()
	}, runs)
}

func (s section) salib(results accuracy.Results) {
	if len(results.SALib) == 0 {
		return
	}
	s.start("Evaluations that SALib's dgsm needs to reach the default's error of the squared DGSM",
		"problem", "target", "evaluations", "its error there", "times ours")
	for _, need := range results.SALib {
		if !slices.ContainsFunc(s.list, func(p problems.Problem) bool { return p.Name == need.Problem }) {
			continue
		}
		var more string
		if need.Error > need.Target {
			more = "over "
		}
		s.row(need.Problem, fmt.Sprintf("%.3f", need.Target), more+strconv.Itoa(need.Evaluations),
			fmt.Sprintf("%.3f", need.Error), fmt.Sprintf("%s%.1f", more, float64(need.Evaluations)/budget))
	}
	fmt.Fprintf(s.w, "\n%s, column `vi`, default step. The target is floored at 0.01. Designs grow by one base point or a fifth, "+
		"up to %d base points, and errors are means over as many stretches of its Sobol sequence as we have seeds.\n", results.Python, maxBlocks)
}
