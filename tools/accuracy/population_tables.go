package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures/data/accuracy"
	"example.com/gsa/tools/internal/population"
)

// leastError is about what the truth itself lacks. In a logarithm, a smaller summed error counts as this.
const leastError = 0.002

// A column is the records of one design and budget.
type column []record

// columns sorts out the records of the subjects whose names start so.
func columns(records []record, prefix string) (list []column) {
	for _, r := range records {
		if !strings.HasPrefix(r.Trial, prefix) {
			continue
		}
		k := find(list, r.Design, r.Budget)
		if k < 0 {
			k, list = len(list), append(list, nil)
		}
		list[k] = append(list[k], r)
	}
	return list
}

func find(list []column, design string, budget int) int {
	return slices.IndexFunc(list, func(c column) bool { return c[0].Design == design && c[0].Budget == budget })
}

func (c column) String() string { return fmt.Sprintf("%s, %d", c[0].Design, c[0].Budget) }

func (c column) values(of func(record) float64) (values []float64) {
	for _, r := range c {
		values = append(values, of(r))
	}
	return values
}

func summedError(r record) float64 { return r.Error }
func logError(r record) float64    { return math.Log(max(r.Error, leastError)) }
func seconds(r record) float64     { return r.Seconds }

func withError(s experiment.Stat) string { return fmt.Sprintf("%.3f ± %.3f", s.Mean, s.SE) }

// geometric takes the mean of logarithms.
func geometric(logs experiment.Stat) string {
	return withError(experiment.Stat{Mean: math.Exp(logs.Mean), SE: math.Exp(logs.Mean) * logs.SE})
}

// ratioOfMeans takes paired values. Its standard error is that of a − ratio·b, over b's mean.
func ratioOfMeans(a, b []float64) string {
	ratio := floats.Sum(a) / floats.Sum(b)
	residuals := floats.AddScaledTo(make([]float64, len(a)), a, -ratio, b)
	return withError(experiment.Stat{Mean: ratio, SE: experiment.Mean(residuals).SE / experiment.Mean(b).Mean})
}

// summary returns the labels and the cells of a column. earlier holds the same studies after fewer runs, or none.
func (c column) summary(earlier column) (rows [][2]string) {
	all := answersOf(c)
	t := all.tally()
	rows = [][2]string{
		{"studies", strconv.Itoa(len(c))},
		{"mean runs", fmt.Sprintf("%.1f", float64(t.Runs)/float64(len(c)))},
		{"summed error", withError(experiment.Mean(c.values(summedError)))},
		{"its geometric mean", geometric(experiment.Mean(c.values(logError)))},
		{"settled", percent(all.settled(), len(c))},
		{"roles decided", percent(t.Decided, t.Inputs)},
		{"roles wrong", fmt.Sprintf("%d of %d", t.Wrong, t.Decided)},
		{missedTitle, strconv.Itoa(all.misleading())},
	}
	rows = append(rows, c.roles(earlier)...)
	for _, measure := range []string{"sobol_total", "sobol_first", "sq", "mean", "sd", "q05", "q50", "q95"} {
		rows = append(rows, [2]string{"`" + measure + "` holds", describe(all.intervals(measure))})
	}
	return append(rows, [2]string{"predictions hold", all.predictions()}, [2]string{"CPU seconds", withError(experiment.Mean(c.values(seconds)))})
}

// printPopulation compares our records with each other and with theirs, which may be none.
func printPopulation(w io.Writer, ours, theirs []record, byShape bool) error {
	m := markdown{w}
	for _, class := range []string{string(population.Everyday), string(population.Thresholds)} {
		list := columns(ours, class)
		if len(list) == 0 {
			continue
		}
		header, rows := []string{""}, [][]string{}
		for _, c := range list {
			header = append(header, c.String())
			first := list[slices.IndexFunc(list, func(other column) bool { return other[0].Design == c[0].Design })]
			if first[0].Budget == c[0].Budget {
				first = nil
			}
			for k, row := range c.summary(first) {
				if k == len(rows) {
					rows = append(rows, []string{row[0]})
				}
				rows[k] = append(rows[k], row[1])
			}
		}
		m.start(class, header...)
		for _, row := range rows {
			m.row(row...)
		}
	}
	groups := []string{string(population.Everyday), string(population.Thresholds)}
	if byShape {
		for _, r := range ours {
			groups = append(groups, r.Trial)
		}
		slices.Sort(groups)
	}
	m.start("Ratios on the same simulators", "simulators", "this", "over", "pairs", "mean errors", "their ratio", "geometric mean of ratios", "CPU time")
	for _, group := range slices.Compact(groups) {
		own, other := columns(ours, group), columns(theirs, group)
		for _, c := range own {
			var err error
			if k := find(own, accuracy.DefaultQR, c[0].Budget); k >= 0 && c[0].Design != accuracy.DefaultQR {
				err = m.compare(group, c, own[k], own[k].String())
			}
			if k := find(other, c[0].Design, c[0].Budget); k >= 0 && err == nil {
				err = m.compare(group, c, other[k], "the other folder")
			}
			if err != nil {
				return err
			}
		}
	}
	fmt.Fprintf(w, "\n± is one standard error. The summed error is Σ |estimate − truth| over the total indices, and at least %g in a geometric mean. "+
		"Coverage of 90%% intervals is followed by their median width: over the truth for the indices and squared DGSMs of inputs with at least %g%%, "+
		"and otherwise over the output's sd.\n", leastError, 100*judgedFrom)
	return nil
}

// compare writes a row from the seeds that both columns have.
func (m markdown) compare(group string, ours, theirs column, name string) error {
	var a, b column
	for _, r := range ours {
		k := slices.IndexFunc(theirs, func(other record) bool { return other.Seed == r.Seed })
		if k < 0 {
			continue
		}
		if !floats.EqualApprox(r.Truth.Total, theirs[k].Truth.Total, 0.02) {
			return fmt.Errorf("seed %d was another simulator in %s", r.Seed, name)
		}
		a, b = append(a, r), append(b, theirs[k])
	}
	if len(a) > 0 {
		m.row(group, ours.String(), name, strconv.Itoa(len(a)), fmt.Sprintf("%.3f / %.3f", answersOf(a).meanError(), answersOf(b).meanError()),
			ratioOfMeans(a.values(summedError), b.values(summedError)), geometric(experiment.Difference(a.values(logError), b.values(logError))),
			ratioOfMeans(a.values(seconds), b.values(seconds)))
	}
	return nil
}
