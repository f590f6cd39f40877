// Package results finds a run's outputs in what the simulator left in its folder:
// in the last line, in the table that ends the file, or by a pattern.
package results

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/system/durable"
	"example.com/gsa/dgsmal/internal/system/task"
	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/layout"
)

// A Reader finds the outputs in an evaluation's folder.
type Reader struct {
	File     string // empty for the standard output
	extracts []extract
	inputs   dgsmal.Inputs
}

// NewReader returns a reader of the file, or of the standard output if that is empty, with the rules "NAME=REGEX".
func NewReader(file string, rules []string, inputs dgsmal.Inputs) (Reader, error) {
	r := Reader{inputs: inputs}
	if file != "" {
		if r.File = filepath.Clean(file); !filepath.IsLocal(r.File) || r.File == "." {
			return r, fmt.Errorf("the result file %s must lie inside the evaluation's folder, or all evaluations would share it", file)
		}
	}
	for _, rule := range rules {
		x, err := parseExtract(rule)
		if err != nil {
			return r, err
		}
		if slices.Contains(r.Extracted(), x.name) {
			return r, fmt.Errorf("the output %q has two patterns", x.name)
		}
		r.extracts = append(r.extracts, x)
	}
	return r, nil
}

// Extracted names the outputs that have a pattern.
func (r Reader) Extracted() []string {
	return lists.Map(r.extracts, func(x extract) string { return x.name })
}

// WithExtracted adds to the layout what has a pattern, as the kind that its rule states.
func (r Reader) WithExtracted(l layout.Layout) layout.Layout {
	for _, x := range r.extracts {
		switch s, known := l.Find(x.name); {
		case known && s.Series == x.series:
		case x.series:
			l = l.Without(x.name)
			l.Series = append(l.Series, dgsmal.SeriesOutput{Name: x.name})
		default:
			l = l.Without(x.name)
			l.Outputs = append(l.Outputs, x.name)
		}
	}
	return l
}

// Source describes where an output is read.
func (r Reader) Source(output string) string {
	if i := slices.Index(r.Extracted(), output); i >= 0 {
		return fmt.Sprintln(r.File, r.extracts[i].series, r.extracts[i].pattern)
	}
	return r.File
}

// A Reading is what an evaluation gave.
type Reading struct {
	layout.Layout
	Y       []float64
	Named   bool           // the last line names its numbers
	Others  []string       // what else on that line looks like an output
	Arrays  map[string]int // the length of each of those that is a series
	Ignored []string       // arrays that cannot be series
	Repeats []string       // outputs whose pattern matches more than once
	Likely  Axis           // what looks like the series' axis, if anything does
	Failure string         // why a value is missing, if any is
	Gone    bool           // there is no file to read
}

// gather lays out the values of the outputs and series that are wanted. An output that is an array
// becomes a series. Each series has the length that it was given, which is 0 if it is not there.
func (got *Reading) gather(values map[string]member) {
	var y []float64
	wanted := got.Layout
	got.Layout = layout.Layout{Series: slices.Clone(wanted.Series)}
	for _, name := range wanted.Outputs {
		m, ok := values[name]
		if !ok {
			m.value = math.NaN()
		}
		if runvalues.AnyPresent(m.steps) {
			got.Series = append(got.Series, dgsmal.SeriesOutput{Name: name})
		} else {
			got.Outputs, y = append(got.Outputs, name), append(y, m.value)
		}
	}
	for i, series := range got.Series {
		m, ok := values[series.Name]
		if ok && runvalues.Present(m.value) {
			m.steps = []float64{m.value}
		}
		if err := runvalues.CheckSteps(series.Name, len(m.steps), 0); err != nil && m.steps != nil {
			got.Failure, m.steps = fmt.Sprintf("its result %v", err), nil
		}
		got.Series[i], y = dgsmal.SeriesOutput{Name: series.Name, Steps: len(m.steps)}, append(y, m.steps...)
	}
	got.Y = y
}

// NotFinite is the failure of a run whose values are all missing.
const NotFinite = "its result is not a finite number"

// Wanted says which outputs to read. With none, all that there are.
type Wanted struct {
	layout.Layout
	Found bool // they were named by the results, not by the user
}

// Read returns the outputs of the point x from its folder. Its error is for a fault that is not the simulator's.
func (r Reader) Read(dir string, x []float64, want Wanted) (Reading, error) {
	path, source := filepath.Join(dir, cmp.Or(r.File, task.Stdout)), cmp.Or(r.File, "standard output")
	got := Reading{Layout: want.Layout}
	if _, err := durable.FreshStat(path); errors.Is(err, fs.ErrNotExist) {
		got.Failure, got.Gone = "its "+task.Stdout+" has been removed", true
		if r.File != "" {
			got.Failure = "it left no file " + r.File + " in its folder"
		}
		return got, nil
	}
	l, err := openLog(path)
	if err != nil {
		return got, err
	}
	defer l.file.Close()
	values := map[string]member{}
	var faults []error
	if want.Layout = want.Without(r.Extracted()...); !want.Empty() || r.extracts == nil {
		faults = append(faults, r.readLine(&got, values, l, x, want))
	}
	for _, rule := range r.extracts {
		m, repeated, err := rule.find(l, source)
		if faults = append(faults, err); err == nil {
			m.name = rule.name
			values[m.name] = m
			got.seekAxis(m)
		}
		if repeated {
			got.Repeats = append(got.Repeats, rule.name)
		}
	}
	if l.err != nil && !errors.As(l.err, new(unreadable)) {
		return got, l.err
	}
	got.Failure = cmp.Or(l.err, cmp.Or(faults...), error(unreadable(NotFinite))).Error()
	got.gather(values)
	return got, nil
}

// readLine adds the numbers on the file's last line to values, and describes them in got.
func (r Reader) readLine(got *Reading, values map[string]member, l *log, x []float64, want Wanted) error {
	line := strings.TrimFunc(strings.Join(l.last(1), ""), isBlank)
	switch {
	case line == "" && r.File == "":
		return unreadable("it printed nothing on its standard output")
	case line == "":
		return unreadable("its " + r.File + " is empty")
	case len(line) > longestLine && !strings.HasSuffix(line, "}"):
		return unreadable(fmt.Sprintf("its last line is longer than %d MiB", longestLine>>20))
	}
	positional := want.Layout
	if want.Found { // where results bear names, a bare number is something else
		positional = layout.Layout{}
	}
	members, named, err := parseLast(l, line, positional)
	if err != nil {
		return err
	}
	for _, m := range members {
		got.seekAxis(m)
	}
	members = slices.DeleteFunc(members, func(m member) bool { return m.leading })
	point := map[string]float64{}
	for i, in := range r.inputs {
		point[in.Name], _ = numeral.Printed(in.Format(x[i]))
	}
	var all []string
	got.Arrays = map[string]int{}
	for _, m := range members {
		if m.array && m.steps == nil {
			got.Ignored = append(got.Ignored, m.name)
			continue
		}
		if m.array {
			got.Arrays[m.name] = len(m.steps)
		}
		if all = append(all, m.name); !slices.Contains(r.Extracted(), m.name) {
			values[m.name] = m
		}
	}
	found := discover(members, point)
	got.Named, got.Others = named, words.Without(found, slices.Concat(got.Names(), r.inputs.Names()))
	switch lacking := words.Without(want.Names(), all); {
	case got.Empty() && !named:
		got.Outputs, got.Others = all, nil
	case got.Empty() && found == nil && !slices.ContainsFunc(members, func(m member) bool { return !m.hasValue() }):
		return unreadable(fmt.Sprintf("its last line, %s, has no numbers other than the inputs", words.Excerpt(line)))
	case got.Empty():
		got.Outputs, got.Others = found, nil
	case len(lacking) > 0 && found != nil:
		return unreadable(fmt.Sprintf("its last line, %s, has no number named %s, only %s", words.Excerpt(line), words.Few(lacking, " or "), words.Few(found, ", ")))
	case len(lacking) > 0 && named:
		return unreadable(fmt.Sprintf("its last line, %s, has no number named %s", words.Excerpt(line), words.Few(lacking, " or ")))
	}
	return nil
}
