package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// FuzzText reads each text as runs, as inputs and as correlations.
func FuzzText(f *testing.F) {
	for _, c := range inputsFiles {
		f.Add([]byte(c.text), []byte{}, uint8(0))
	}
	for _, c := range badInputsFiles {
		f.Add([]byte(c.text), []byte{}, uint8(0))
	}
	for i, c := range spellings {
		f.Add([]byte(c.text), []byte("7\n\n9,5\n"), uint8(i))
	}
	for i, c := range refusals[:len(refusals)-1] {
		f.Add([]byte(c.text), []byte("u,v\n1,2\n"), uint8(i))
	}
	for i, c := range layouts {
		f.Add([]byte(c.text), []byte{}, uint8(i%8))
	}
	for i, c := range doubtfulLayouts {
		f.Add([]byte(c.text), []byte{}, uint8(i%8))
	}
	for _, text := range correlationForms {
		f.Add([]byte(text), []byte{}, uint8(0))
	}
	for i, c := range inferences {
		f.Add([]byte(c.text), []byte{}, uint8(i%2*65))
	}
	f.Add([]byte("a,b,y1,y2\n1,2,3,4\n"), []byte{}, uint8(33))
	f.Add([]byte("1 2\n3 4\n5 6\n"), []byte("y\n7\n\n9\n"), uint8(25))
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
		if mode&32 != 0 {
			opts.Series = []string{"y*"}
		}
		if mode&65 == 65 {
			opts.Inputs, opts.NoOutputs = dgsmal.Inputs{dgsmal.Choice("a", "p", "q", "1"), ab[1]}, mode&128 != 0
		}
		if mode&24 == 24 {
			second = &file{name: "results", data: string(results)}
		}
		checkConsistent(t, file{name: "runs", data: string(samples)}, second, opts)
		checkInputs(t, string(samples))
		if _, _, err := parseCorrelations(file{name: "pairs", data: string(samples)}, correlated); err != nil && !strings.HasPrefix(err.Error(), "pairs") {
			t.Fatal(err)
		}
	})
}

// checkConsistent wants an error, or whole runs whose reading gives no column
// and no line two roles.
func checkConsistent(t *testing.T, samples file, results *file, opts Options) {
	runs, err := parseRuns(samples, results, opts)
	if err != nil {
		return
	}
	if n := len(runs.X); n == 0 || len(runs.Y) != n || len(runs.Lines) != n || !slices.IsSorted(runs.Lines) {
		t.Fatalf("inconsistent runs %+v", runs)
	}
	steps := len(runs.Readings[len(runs.Readings)-1].Steps)
	for i, x := range runs.X {
		for j, in := range runs.Inputs {
			if in.Dist == dgsmal.DistChoice && (in.Validate() != nil && in.Name != "" || !opts.ByID && !slices.Contains(in.LevelNames(), in.Format(x[j]))) {
				t.Fatalf("run %d has %g for %v", i, x[j], in)
			}
		}
		if len(x) != len(runs.Inputs) || len(runs.Y[i]) != len(runs.Outputs)+steps || !opts.ByID && slices.ContainsFunc(x, math.IsNaN) {
			t.Fatalf("run %d of %+v", i, runs)
		}
	}
	r := runs.Readings[0]
	columns := lists.Map(slices.Concat(r.Inputs, r.Outputs, r.Steps, r.IDs, r.Unused), func(f Field) int { return f.Column })
	for _, places := range [][]int{columns, slices.Concat(runs.Lines, r.Skipped, []int{r.Header})} {
		if slices.Sort(places); len(slices.Compact(places)) != len(places) {
			t.Fatalf("runs on lines %v, and the reading %v", runs.Lines, r)
		}
	}
	if !opts.ByID && len(r.Inputs) != len(runs.Inputs) || len(runs.Readings[len(runs.Readings)-1].Outputs) != len(runs.Outputs) {
		t.Fatalf("%v lacks some of %v, %v", runs.Readings, runs.Inputs, runs.Outputs)
	}
}

// checkInputs wants an error that names the file, or valid inputs and their reading.
func checkInputs(t *testing.T, data string) {
	inputs, reading, _, err := parseInputs(file{name: "inputs", data: data})
	if len(reading.Inputs) != len(inputs) || slices.ContainsFunc(reading.Inputs, func(f Field) bool { return slices.Contains(reading.Skipped, f.Line) }) {
		t.Fatalf("%v is not the reading of %v", reading, inputs)
	}
	if err == nil {
		if err = inputs.Validate(); lists.Count(inputs, dgsmal.Input.Fixed) == len(inputs) {
			err = errors.Join(lists.Map(inputs, dgsmal.Input.Validate)...)
		}
	} else if strings.HasPrefix(err.Error(), "inputs") {
		return
	}
	if err != nil {
		t.Fatal(err)
	}
}

// FuzzWorksheet changes the XML within a workbook, since a changed archive only
// fails its checksum.
func FuzzWorksheet(f *testing.F) {
	const part = "xl/worksheets/sheet1.xml"
	w := newWorkbook(f)
	w.fill("Sheet1", 2, 7, []any{"1,5", true, time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)})
	w.check(w.SetCellFormula("Sheet1", "D4", "IF(B4>0,SQRT(C4),SUM(B4:C5))"))
	data := w.file().data
	book, err := zip.NewReader(strings.NewReader(data), int64(len(data)))
	w.check(err)
	seed, err := fs.ReadFile(book, part)
	w.check(err)
	f.Add(seed)
	f.Add([]byte(`<worksheet><sheetData><row><c t="inlineStr"><is><t># a</t></is></c><c t="str"><v>y</v></c></row>` +
		`<row hidden="1"><c><v>1</v></c><c t="e"><v>#N/A</v></c></row><row><c><v>2.125</v></c><c><f>A3*2</f><v>0</v></c></row></sheetData></worksheet>`))
	f.Fuzz(func(t *testing.T, sheet []byte) {
		w := workbook{t: t}
		var data strings.Builder
		archive := zip.NewWriter(&data)
		for _, other := range lists.Filter(book.File, func(other *zip.File) bool { return other.Name != part }) {
			w.check(archive.Copy(other))
		}
		out, err := archive.CreateHeader(&zip.FileHeader{Name: part})
		w.check(err)
		_, err = out.Write(sheet)
		w.check(errors.Join(err, archive.Close()))
		checkConsistent(t, file{name: "book", data: data.String()}, nil, Options{})
		checkInputs(t, data.String())
	})
}

func TestLimits(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.csv")
	if err := os.WriteFile(path, nil, 0o600); err != nil || os.Truncate(path, maxBytes+1) != nil {
		t.Fatal(err)
	}
	_, err := ReadRuns(path, Options{})
	checkError(t, err, "larger than 512 MiB")
	_, err = parseRuns(textFile(strings.Repeat("1\n", tabular.MaxRows+1)), nil, Options{})
	checkError(t, err, "more than 1000000 rows")
	_, _, _, err = parseInputs(textFile(strings.Repeat("a 0 1\n", 501)))
	checkError(t, err, "501 inputs, but the limit is 500")
}

func TestAnEndlessStreamIsRefusedWithinTheLimit(t *testing.T) {
	in, out, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close() // which ends the writing
	go func() {
		defer out.Close()
		for block, err := make([]byte, 1<<16), error(nil); err == nil; {
			_, err = out.Write(block)
		}
	}()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err = readAll("pipe", in).err
	runtime.ReadMemStats(&after)
	checkError(t, err, "larger than 512 MiB")
	if used := after.TotalAlloc - before.TotalAlloc; used > maxBytes+maxBytes/20 {
		t.Errorf("%d MiB allocated", used>>20)
	}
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
		if _, err := parseRuns(file{name: "runs", data: data.String()}, nil, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
