package main

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/tools/internal/trials"
)

var (
	setTitles    = map[string]string{sealed: "The sealed functions", "open": "The open functions", "simulators": "Real simulators"}
	designTitles = map[string]string{
		own:   fmt.Sprintf("our %d runs", budget),
		early: "stopping early",
		sobol: fmt.Sprintf("%d Sobol points", trials.SharedRuns),
	}
	missedTitle = fmt.Sprintf("call an input above %g%% negligible", 100*importantOver)
	measures    = []string{"sobol_total", "sq", "abs"}
)

// poorCoverage is what no single function should fall under.
const poorCoverage = 0.75

// A scorecard is the tables of one trial set.
type scorecard struct {
	markdown
	list    []trials.Trial
	answers answers
	sealed  bool // then no function is named
}

// printTargets prints a set's tables, and with byFunction also those that have a row for each function.
func printTargets(w io.Writer, set string, list []trials.Trial, parts []part, peersFile string, byFunction bool) error {
	s := scorecard{markdown: markdown{w}, list: list, sealed: set == sealed}
	var origins []string
	for _, p := range parts {
		s.answers = append(s.answers, p.Answers.on(list...)...)
		origins = append(origins, origin(p.Command, p.Commit, p.Go))
	}
	fmt.Fprintf(w, "## %s (%d smooth, %d rough)\n\n", setTitles[set], len(s.kind(false)), len(s.kind(true)))
	fmt.Fprint(w, strings.Join(slices.Compact(origins), ""))
	s.verdicts()
	s.intervals()
	s.predictions()
	peers, err := trials.ReadPeers(peersFile)
	if err != nil {
		return err
	}
	contests, err := s.answers.contests(list, peers)
	if err != nil {
		return err
	}
	s.peers(contests, peers.Versions)
	if byFunction {
		s.verdictsByFunction(contests)
		s.intervalsByFunction()
	}
	return nil
}

func (s scorecard) kind(rough bool) []trials.Trial {
	return slices.DeleteFunc(slices.Clone(s.list), func(t trials.Trial) bool { return t.Rough != rough })
}

// measured returns those of the designs that have answers.
func (s scorecard) measured(designs ...string) []string {
	return slices.DeleteFunc(designs, func(design string) bool { return len(s.answers.of(design)) == 0 })
}

func percent(count, of int) string {
	if of == 0 {
		return "–"
	}
	return fmt.Sprintf("%.1f%%", 100*float64(count)/float64(of))
}

func (s scorecard) verdicts() {
	s.start("Verdicts", "runs", "seeds", "studies", missedTitle,
		"roles decided", "roles wrong", "smooth, settled", "rough, settled", "mean runs", "summed error")
	for _, design := range s.measured(own, early, sobol) {
		all := s.answers.of(design)
		sum, roles := all.tally(), 0
		for _, t := range s.list {
			roles += len(t.Inputs) * len(all.on(t))
		}
		smooth, rough := all.on(s.kind(false)...), all.on(s.kind(true)...)
		s.row(designTitles[design], strconv.Itoa(len(all.on(s.list[0]))), strconv.Itoa(len(all)),
			fmt.Sprintf("%d (%s)", all.misleading(), percent(all.misleading(), len(all))),
			percent(sum.Decided, roles), fmt.Sprintf("%d of %d", sum.Wrong, sum.Decided), percent(smooth.settled(), len(smooth)), percent(rough.settled(), len(rough)),
			fmt.Sprintf("%.1f", float64(sum.Runs)/float64(len(all))), fmt.Sprintf("%.3f", all.meanError()))
	}
	fmt.Fprintf(s.w, "\nWrong: \"negligible\" with a true total index over %g%%, or \"matters\" with one under %g%%. "+
		"The summed error is Σ |estimate − truth| over the total indices.\n", 100*negligibleTo, 100*mattersFrom)
}

func (s scorecard) intervals() {
	s.start("90% intervals: coverage (median width / truth)", "runs", "functions", "total index", "squared DGSM", "absolute DGSM")
	for _, design := range s.measured(own, sobol) {
		all := s.answers.of(design)
		line := func(label string, cell func(measure string) string) {
			s.row(designTitles[design], label, cell(measures[0]), cell(measures[1]), cell(measures[2]))
		}
		line("**all**", func(measure string) string { return describe(all.intervals(measure)) })
		line("smooth", func(measure string) string { return describe(all.on(s.kind(false)...).intervals(measure)) })
		line("rough", func(measure string) string { return describe(all.on(s.kind(true)...).intervals(measure)) })
		line("the worst", func(measure string) string { return s.worst(all, measure) })
		line(fmt.Sprintf("under %g%%", 100*poorCoverage), func(measure string) string { return s.poor(all, measure) })
	}
	var largest float64
	for _, t := range s.list {
		largest = max(largest, slices.Max(t.Truth().TotalSE))
	}
	fmt.Fprintf(s.w, "\nThese are of the inputs with a true total index of at least %g%%, whatever the verdict. DGSMs are left out for jumps and for simulators. "+
		"Nothing is allowed for the truth's own standard error, which is at most %.2g in a total index.\n", 100*judgedFrom, largest)
}

func (s scorecard) predictions() {
	s.start("90% prediction intervals: fresh runs held (median width / the output's sd)", "runs", "all", "smooth", "rough")
	for _, design := range s.measured(own, sobol) {
		all := s.answers.of(design)
		s.row(designTitles[design], all.predictions(), all.on(s.kind(false)...).predictions(), all.on(s.kind(true)...).predictions())
	}
}

// worst describes the function with the lowest coverage.
func (s scorecard) worst(all answers, measure string) string {
	cell, lowest := "–", 2.0
	for _, t := range s.list {
		if intervals := all.on(t).intervals(measure); len(intervals) > 0 && intervals.Coverage() < lowest {
			if cell, lowest = describe(intervals), intervals.Coverage(); !s.sealed {
				cell = t.Name + ": " + cell
			}
		}
	}
	return cell
}

// poor counts the functions with poor coverage.
func (s scorecard) poor(all answers, measure string) string {
	var poor, judged int
	for _, t := range s.list {
		if intervals := all.on(t).intervals(measure); len(intervals) > 0 {
			if judged++; intervals.Coverage() < poorCoverage {
				poor++
			}
		}
	}
	if judged == 0 {
		return "–"
	}
	return fmt.Sprintf("%d of %d", poor, judged)
}

func (s scorecard) peers(contests []contest, versions string) {
	if len(contests) == 0 {
		return
	}
	s.start(fmt.Sprintf("Our summed error over a peer's, on the same %d Sobol points", trials.SharedRuns), "peer", "all", "smooth", "rough", "pooled")
	line := func(label string, peer func(contest) float64) {
		ofKind := func(rough bool) string {
			some := slices.DeleteFunc(slices.Clone(contests), func(c contest) bool { return c.trial.Rough != rough })
			if len(some) == 0 {
				return "–"
			}
			geometric, _ := ratios(some, peer)
			return fmt.Sprintf("%.2f", geometric)
		}
		geometric, pooled := ratios(contests, peer)
		s.row(label, fmt.Sprintf("**%.2f**", geometric), ofKind(false), ofKind(true), fmt.Sprintf("%.2f", pooled))
	}
	line("kriging", func(c contest) float64 { return c.kriging })
	line("sparse polynomial chaos", func(c contest) float64 { return c.chaos })
	tables := 0
	for _, c := range contests {
		tables += c.seeds
	}
	fmt.Fprintf(s.w, "\nGeometric means over the functions of the ratio of mean errors; pooled is the ratio of their sums. "+
		"From %d tables of runs on %d functions, with %s.\n", tables, len(contests), versions)
}

func (s scorecard) verdictsByFunction(contests []contest) {
	designs, header := s.measured(own, early, sobol), []string{"function"}
	for _, design := range designs {
		header = append(header, designTitles[design])
	}
	s.start("By function: studies that miss an input / are settled / in all, and the summed error", append(header, "ours / kriging / chaos, same seeds")...)
	for _, t := range s.list {
		cells := []string{t.Name}
		for _, design := range designs {
			some := s.answers.of(design).on(t)
			cells = append(cells, fmt.Sprintf("%d / %d / %d, %.3f", some.misleading(), some.settled(), len(some), some.meanError()))
		}
		errors := "–"
		if i := slices.IndexFunc(contests, func(c contest) bool { return c.trial.Name == t.Name }); i >= 0 {
			errors = fmt.Sprintf("%.3f / %.3f / %.3f", contests[i].ours, contests[i].kriging, contests[i].chaos)
		}
		s.row(append(cells, errors)...)
	}
}

func (s scorecard) intervalsByFunction() {
	designs, header := s.measured(own, sobol), []string{"function"}
	for _, design := range designs {
		header = append(header, designTitles[design]+": total index", "squared", "absolute")
	}
	s.start("By function: coverage (median width / truth)", header...)
	for _, t := range s.list {
		cells := []string{t.Name}
		for _, design := range designs {
			for _, measure := range measures {
				cells = append(cells, describe(s.answers.of(design).on(t).intervals(measure)))
			}
		}
		s.row(cells...)
	}
}
