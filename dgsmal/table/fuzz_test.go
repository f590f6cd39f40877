package table

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func FuzzRuns(f *testing.F) {
	for i, c := range spellings {
		f.Add([]byte(c.text), []byte("7\n\n9,5\n"), uint8(i))
	}
	for i, c := range refusals[:len(refusals)-1] {
		f.Add([]byte(c.text), []byte("u,v\n1,2\n"), uint8(i))
	}
	f.Add([]byte(newWorkbook(f).file().data), []byte{}, uint8(0))
	f.Fuzz(func(t *testing.T, samples, results []byte, mode uint8) {
		var opts Options
		var second *file
		if mode&1 != 0 {
			opts = Options{Inputs: ab, ByID: mode&2 != 0}
		}
		if mode&4 != 0 {
			opts.Outputs = []string{"y"}
		}
		if mode&24 == 24 {
			second = &file{"results", string(results)}
		}
		runs, err := parseRuns(file{"runs", string(samples)}, second, opts)
		if err != nil {
			return
		}
		if n := len(runs.X); n == 0 || len(runs.Y) != n || len(runs.Lines) != n || !slices.IsSorted(runs.Lines) {
			t.Fatalf("inconsistent runs %+v", runs)
		}
		for i, x := range runs.X {
			if len(x) != len(runs.Inputs) || len(runs.Y[i]) != len(runs.Outputs) || !opts.ByID && slices.ContainsFunc(x, math.IsNaN) {
				t.Fatalf("run %d of %+v", i, runs)
			}
		}
	})
}

func FuzzInputs(f *testing.F) {
	for _, c := range inputsFiles {
		f.Add([]byte(c.text))
	}
	for _, c := range badInputsFiles {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		inputs, _, _, err := parseInputs(file{"inputs", string(data)})
		if err == nil {
			err = inputs.Validate()
		} else if strings.HasPrefix(err.Error(), "inputs") {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}

func TestLimits(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.csv")
	if err := os.WriteFile(path, nil, 0o600); err != nil || os.Truncate(path, maxBytes+1) != nil {
		t.Fatal(err)
	}
	_, err := ReadRuns(path, Options{})
	checkError(t, err, "larger than 512 MiB")
	_, err = parseRuns(textFile(strings.Repeat("1\n", maxRows+1)), nil, Options{})
	checkError(t, err, "more than 1000000 rows")
	_, _, _, err = parseInputs(textFile(strings.Repeat("a 0 1\n", 501)))
	checkError(t, err, "501 inputs, but the limit is 500")
}

func BenchmarkHundredThousandRows(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	header, rows := make([]string, 21), make([][]float64, 100_000)
	for c := range header {
		header[c] = "x" + strconv.Itoa(c)
		for i := range rows {
			rows[i] = append(rows[i], rng.NormFloat64())
		}
	}
	var data bytes.Buffer
	if err := Write(&data, header, rows); err != nil {
		b.Fatal(err)
	}
	b.SetBytes(int64(data.Len()))
	for b.Loop() {
		if _, err := parseRuns(file{"runs", data.String()}, nil, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
