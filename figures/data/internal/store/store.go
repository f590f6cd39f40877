// Package store reads and writes the summaries of package data.
//
// Beside source.json, each problem has two CSV files. In both, a row begins with
// the acquisition and an index, and goes on with two columns for each metric:
//
//	PROBLEM.curves.csv  by evaluations: the mean over seeds, and its standard error
//	PROBLEM.seeds.csv   by seed: the final value, and the average over the steps
package store

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal/experiment"
)

// Source says how a set of results was made.
type Source struct {
	Command  string   `json:"command"`
	Commit   string   `json:"commit"` // of the code that ran
	Go       string   `json:"go"`     // the Go version and platform
	CPU      string   `json:"cpu"`    // the processor that the times were measured on
	Seeds    int      `json:"seeds"`
	Problems []string `json:"problems"`
}

// AsPublished is the subfolder for the results of the model "published".
const AsPublished = "as-published"

// Proposals is the subfolder for the results of the acquisitions that the paper only proposes.
const Proposals = "proposals"

const sourceFile = "source.json"

// digits tells apart the errors and NDCGs that crowd just below 1.
const digits = 6

// A layout describes one of a problem's two files.
type layout struct {
	suffix, index string
	columns       [2]string
}

var (
	curves = layout{".curves.csv", "evaluations", [2]string{"mean", "se"}}
	seeds  = layout{".seeds.csv", "seed", [2]string{"final", "average"}}
)

func (l layout) header() []string {
	names := []string{"acq", l.index}
	for _, metric := range experiment.Metrics() {
		names = append(names, string(metric)+"_"+l.columns[0], string(metric)+"_"+l.columns[1])
	}
	return names
}

// Write stores the results in dir, to six digits. It sets the source's Problems.
func Write(dir string, results experiment.Results, source Source) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	source.Problems = nil
	tables := map[string][][]string{}
	for _, s := range results {
		if !slices.Contains(source.Problems, s.Problem) {
			source.Problems = append(source.Problems, s.Problem)
			tables[s.Problem+curves.suffix] = [][]string{curves.header()}
			tables[s.Problem+seeds.suffix] = [][]string{seeds.header()}
		}
		for k, evaluations := range s.Evaluations {
			row := formatRow(s.Acq, evaluations, func(m experiment.Metric) (a, b float64) { return s.Curves[m][k].Mean, s.Curves[m][k].SE })
			tables[s.Problem+curves.suffix] = append(tables[s.Problem+curves.suffix], row)
		}
		for seed := range s.Final[experiment.RMSESq] {
			row := formatRow(s.Acq, seed, func(m experiment.Metric) (a, b float64) { return s.Final[m][seed], s.Average[m][seed] })
			tables[s.Problem+seeds.suffix] = append(tables[s.Problem+seeds.suffix], row)
		}
	}
	for name, rows := range tables {
		var text bytes.Buffer
		_ = csv.NewWriter(&text).WriteAll(rows) // a buffer takes everything
		if err := os.WriteFile(filepath.Join(dir, name), text.Bytes(), 0o666); err != nil {
			return err
		}
	}
	text, err := json.MarshalIndent(source, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, sourceFile), append(text, '\n'), 0o666)
}

func formatRow(acq string, index int, values func(experiment.Metric) (a, b float64)) []string {
	row := []string{acq, strconv.Itoa(index)}
	for _, metric := range experiment.Metrics() {
		a, b := values(metric)
		row = append(row, strconv.FormatFloat(a, 'g', digits, 64), strconv.FormatFloat(b, 'g', digits, 64))
	}
	return row
}

// Read returns what Write stored, problem by problem.
func Read(dir fs.FS) (experiment.Results, Source, error) {
	var source Source
	text, err := fs.ReadFile(dir, sourceFile)
	if err == nil {
		err = json.Unmarshal(text, &source)
	}
	if err != nil {
		return nil, source, err
	}
	var results experiment.Results
	for _, problem := range source.Problems {
		summaries, err := readProblem(dir, problem)
		if err != nil {
			return nil, source, fmt.Errorf("%s: %w", problem, err)
		}
		results = append(results, summaries...)
	}
	return results, source, nil
}

func readProblem(dir fs.FS, problem string) (results experiment.Results, err error) {
	summary := func(acq string) *experiment.Summary {
		i := slices.IndexFunc(results, func(s experiment.Summary) bool { return s.Acq == acq })
		if i < 0 {
			i = len(results)
			results = append(results, experiment.Summary{
				Problem: problem, Acq: acq, Curves: map[experiment.Metric][]experiment.Stat{},
				Final: map[experiment.Metric][]float64{}, Average: map[experiment.Metric][]float64{},
			})
		}
		return &results[i]
	}
	metrics := experiment.Metrics()
	err = curves.read(dir, problem, func(acq string, evaluations int, values []float64) {
		s := summary(acq)
		s.Evaluations = append(s.Evaluations, evaluations)
		for i, m := range metrics {
			s.Curves[m] = append(s.Curves[m], experiment.Stat{Mean: values[2*i], SE: values[2*i+1]})
		}
	})
	if err != nil {
		return nil, err
	}
	err = seeds.read(dir, problem, func(acq string, _ int, values []float64) {
		s := summary(acq)
		for i, m := range metrics {
			s.Final[m], s.Average[m] = append(s.Final[m], values[2*i]), append(s.Average[m], values[2*i+1])
		}
	})
	return results, err
}

// read calls add for each row of a problem's file.
func (l layout) read(dir fs.FS, problem string, add func(acq string, index int, values []float64)) error {
	text, err := fs.ReadFile(dir, problem+l.suffix)
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return err
	}
	if len(rows) == 0 || !slices.Equal(rows[0], l.header()) {
		return fmt.Errorf("the header should be %s", strings.Join(l.header(), ","))
	}
	numbers := make([]float64, len(rows[0])-1)
	for _, row := range rows[1:] {
		for i, cell := range row[1:] {
			if numbers[i], err = strconv.ParseFloat(cell, 64); err != nil {
				return err
			}
		}
		add(row[0], int(numbers[0]), numbers[1:])
	}
	return nil
}
