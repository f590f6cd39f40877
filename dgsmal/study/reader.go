package study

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
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/system/task"
)

// A reader finds the outputs in an evaluation's folder.
type reader struct {
	file     string // empty for the standard output
	extracts []extract
	names    []string // of the inputs
	choices  map[string]dgsmal.Input
}

func newReader(c command, inputs dgsmal.Inputs) (reader, error) {
	r := reader{names: inputs.Names(), choices: map[string]dgsmal.Input{}}
	for _, in := range inputs {
		if in.Dist == dgsmal.DistChoice {
			r.choices[in.Name] = in
		}
	}
	if c.ResultFile != "" {
		if r.file = filepath.Clean(c.ResultFile); !filepath.IsLocal(r.file) || r.file == "." {
			return r, fmt.Errorf("the result file %s must lie inside the evaluation's folder, or all evaluations would share it", c.ResultFile)
		}
		if f, err := newLexicon(r.names).parse(r.file); err != nil || f.fields != nil {
			return r, fmt.Errorf("the result file %s cannot have a placeholder; each evaluation has its own folder, so one name serves all", c.ResultFile)
		}
	}
	for _, rule := range c.Extract {
		x, err := parseExtract(rule)
		if err != nil {
			return r, err
		}
		if slices.Contains(r.extracted(), x.name) {
			return r, fmt.Errorf("the output %q has two patterns", x.name)
		}
		r.extracts = append(r.extracts, x)
	}
	return r, nil
}

func (r reader) extracted() (names []string) {
	for _, x := range r.extracts {
		names = append(names, x.name)
	}
	return names
}

// withExtracted adds to the layout what has a pattern, as the kind that its rule states.
func (r reader) withExtracted(l layout) layout {
	for _, x := range r.extracts {
		switch s, known := l.find(x.name); {
		case known && s.series == x.series:
		case x.series:
			l = l.without(x.name)
			l.series = append(l.series, dgsmal.SeriesOutput{Name: x.name})
		default:
			l = l.without(x.name)
			l.outputs = append(l.outputs, x.name)
		}
	}
	return l
}

func without(names, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(unwanted, name) })
}

// source describes where an output is read.
func (r reader) source(output string) string {
	if i := slices.Index(r.extracted(), output); i >= 0 {
		return fmt.Sprintln(r.file, r.extracts[i].series, r.extracts[i].pattern)
	}
	return r.file
}

// A reading is what an evaluation gave.
type reading struct {
	layout
	y       []float64
	named   bool           // the last line names its numbers
	others  []string       // what else on that line looks like an output
	arrays  map[string]int // the length of each of those that is a series
	ignored []string       // arrays that cannot be series
	repeats []string       // outputs whose pattern matches more than once
	failure string         // why a value is missing, if any is
	gone    bool           // there is no file to read
}

// as returns the reading in another layout.
func (got reading) as(l layout) reading {
	for _, name := range got.seriesNames() {
		if slices.Contains(l.outputs, name) {
			got.failure = fmt.Sprintf("its result has an array for %q, where the study has one number", name)
		}
	}
	got.y, got.layout = rearranged(got.y, got.layout, l), l
	return got
}

// gather lays out the values of the outputs and series that are wanted. An output that is an array becomes a series.
func (got *reading) gather(values map[string]member) {
	var y []float64
	wanted := got.layout
	got.layout = layout{series: slices.Clone(wanted.series)}
	for _, name := range wanted.outputs {
		m, ok := values[name]
		if !ok {
			m.value = math.NaN()
		}
		if anyPresent(m.steps) {
			got.series = append(got.series, dgsmal.SeriesOutput{Name: name})
		} else {
			got.outputs, y = append(got.outputs, name), append(y, m.value)
		}
	}
	for i, series := range got.series {
		m, ok := values[series.Name]
		if ok && present(m.value) {
			m.steps = []float64{m.value}
		} else if m.steps == nil && series.Steps > 0 {
			m.steps = missing(series.Steps)
		}
		if err := runvalues.CheckSteps(series.Name, len(m.steps), series.Steps); err != nil {
			if got.layout = wanted; ok {
				got.failure = fmt.Sprintf("its result %v", err)
			}
			return
		}
		got.series[i].Steps, y = len(m.steps), append(y, m.steps...)
	}
	got.y = y
}

const notFiniteFailure = "its result is not a finite number"

// read returns the outputs that the settings name, or else all that there are, of
// the point x. Its error is for a fault that is not the simulator's.
func (r reader) read(dir string, x []float64, set settings) (reading, error) {
	path, source := filepath.Join(dir, cmp.Or(r.file, task.Stdout)), cmp.Or(r.file, "standard output")
	got := reading{layout: set.layout()}
	if _, err := freshStat(path); errors.Is(err, fs.ErrNotExist) {
		got.failure, got.gone = "its "+task.Stdout+" has been removed", true
		if r.file != "" {
			got.failure = "it left no file " + r.file + " in its folder"
		}
		return got, nil
	}
	values := map[string]member{}
	var faults []error
	if set = set.withLayout(set.layout().without(r.extracted()...)); !set.layout().empty() || r.extracts == nil {
		faults = append(faults, r.readLine(&got, values, path, x, set))
	}
	for _, rule := range r.extracts {
		m, repeated, err := rule.find(path, source)
		if faults = append(faults, err); err == nil {
			values[rule.name] = m
		}
		if repeated {
			got.repeats = append(got.repeats, rule.name)
		}
	}
	for _, err := range faults {
		if err != nil && !errors.As(err, new(unreadable)) {
			return got, err
		}
	}
	got.failure = cmp.Or(cmp.Or(faults...), error(unreadable(notFiniteFailure))).Error()
	got.gather(values)
	return got, nil
}

// readLine adds the numbers on the file's last line to values, and describes them in got.
func (r reader) readLine(got *reading, values map[string]member, path string, x []float64, set settings) error {
	line, err := lastLine(path)
	switch {
	case err != nil:
		return err
	case line == "" && r.file == "":
		return unreadable("it printed nothing on its standard output")
	case line == "":
		return unreadable("its " + r.file + " is empty")
	}
	positional := set.Outputs
	if set.Found || len(positional) == 0 { // where results bear names, a bare number is something else
		positional = nil
	}
	members, named, err := parseLine(line, positional)
	if len(set.Series) > 0 && !set.Found {
		if columns, fault := readColumns(path, line, set.layout()); fault != nil {
			return fault
		} else if columns != nil {
			members, err = columns, nil
		} else if !named {
			members, err = parseSteps(line, set.layout())
		}
	} else if !strings.HasPrefix(line, "{") || err != nil {
		if headed := underHeader(path, line, positional); headed != nil {
			members, err = headed, nil
		}
	}
	if err != nil && strings.HasSuffix(line, "}") {
		if object := lastObject(path); object != "" {
			members, named, err = parseLine(object, nil)
		}
	}
	if err != nil {
		return unreadable(fmt.Sprintf("its last line, %s, %v", excerpt(line), err))
	}
	point := map[string]float64{}
	for i, name := range r.names {
		point[name] = x[i]
		if in, ok := r.choices[name]; ok {
			point[name], _ = parseValue(in.Format(x[i]))
		}
	}
	var all []string
	got.arrays = map[string]int{}
	for _, m := range members {
		if m.array && m.steps == nil {
			got.ignored = append(got.ignored, m.name)
			continue
		}
		if m.array {
			got.arrays[m.name] = len(m.steps)
		}
		if all = append(all, m.name); !slices.Contains(r.extracted(), m.name) {
			values[m.name] = m
		}
	}
	found := discover(members, point)
	got.named, got.others = named, without(found, slices.Concat(got.names(), r.names))
	switch lacking := without(set.layout().names(), all); {
	case got.empty() && !named:
		got.outputs, got.others = all, nil
	case got.empty() && found == nil && !slices.ContainsFunc(members, func(m member) bool { return !m.hasValue() }):
		return unreadable(fmt.Sprintf("its last line, %s, has no numbers other than the inputs", excerpt(line)))
	case got.empty():
		got.outputs, got.others = found, nil
	case len(lacking) > 0 && found != nil:
		return unreadable(fmt.Sprintf("its last line, %s, has no number named %s, only %s", excerpt(line), list(lacking, " or "), list(found, ", ")))
	case len(lacking) > 0 && named:
		return unreadable(fmt.Sprintf("its last line, %s, has no number named %s", excerpt(line), list(lacking, " or ")))
	}
	return nil
}
