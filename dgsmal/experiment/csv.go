package experiment

import (
	"bytes"
	"crypto/rand"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// header names the columns: those that identify a step, then the metrics.
func header() []string {
	names := []string{"problem", "acq", "seed", "evaluations"}
	for _, metric := range metrics {
		names = append(names, string(metric))
	}
	return names
}

// rowKey identifies step k of the run that is i seeds after first.
func rowKey(first run, s settings, i, k int) []string {
	return []string{first.problem.Name, first.acq, strconv.Itoa(first.seed + i), strconv.Itoa(s.start() + k)}
}

// formatRuns writes runs with consecutive seeds, from that of first, to six digits.
func formatRuns(first run, s settings, runs [][]step) []byte {
	rows := [][]string{header()}
	for i, steps := range runs {
		for k, values := range steps {
			row := rowKey(first, s, i, k)
			for _, value := range values {
				row = append(row, strconv.FormatFloat(value, 'g', 6, 64))
			}
			rows = append(rows, row)
		}
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer takes everything
	return text.Bytes()
}

// readRuns reads what formatRuns wrote: at least one run.
func readRuns(path string, first run, s settings) ([][]step, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	runs, err := parseRuns(text, first, s)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; move the file away to have its runs done again", path, err)
	}
	return runs, nil
}

func parseRuns(text []byte, first run, s settings) ([][]step, error) {
	text = bytes.TrimPrefix(text, []byte("\ufeff")) // as a spreadsheet may save it
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 || !slices.Equal(rows[0], header()) {
		return nil, errors.New("it does not begin with a grid's header")
	}
	length := s.Budget - s.start() + 1
	steps := make([]step, len(rows)-1)
	for n, row := range rows[1:] {
		key := rowKey(first, s, n/length, n%length)
		if !slices.Equal(row[:len(key)], key) {
			return nil, fmt.Errorf("row %d should begin with %q", n+2, key)
		}
		for m, cell := range row[len(key):] {
			if steps[n][m], err = strconv.ParseFloat(cell, 64); err != nil {
				return nil, fmt.Errorf("row %d: %s is %q, not a number", n+2, metrics[m], cell)
			}
		}
	}
	if len(steps) == 0 || len(steps)%length != 0 {
		return nil, errors.New("its last run is cut short")
	}
	return slices.Collect(slices.Chunk(steps, length)), nil
}

// publish makes a file appear whole. Unlike durable.WriteFile, it lets
// processes that hold no lock write one path at once.
func publish(path string, text []byte) error {
	draft := filepath.Join(filepath.Dir(path), "."+rand.Text()+".tmp")
	file, err := os.Create(draft)
	if err != nil {
		return err
	}
	defer os.Remove(draft)
	_, err = file.Write(text)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(draft, path)
}
