package table

import (
	"slices"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// ReadMeasurements reads lines "name value sd", in text or a workbook, with or without a header. A name that matches one of
// the known ones, as a table's column would, is given that spelling. Any other is left for the model to find or refuse.
func ReadMeasurements(path string, known []string) (measured []dgsmal.Measurement, warnings []string, err error) {
	names := newRoll(known)
	s := load(path).sheet("", tabular.OfNumbers, func(s *tabular.Sheet) int {
		return lists.Count(tabular.Head(s.Rows), func(r tabular.Row) bool { return slices.ContainsFunc(r.Cells, names.has) })
	})
	rows, sdFirst := measurementRows(s, names)
	for _, r := range rows {
		for _, cell := range r.Cells[1:] {
			number, _ := numeral.Parse(cell)
			s.Notation.Observe(number)
		}
	}
	for _, r := range rows {
		var numbers [2]float64
		for k := range numbers {
			var doubt string
			if numbers[k], doubt = s.Resolve(r.Line, r.Cells[1+k], numeral.Notation{}); doubt != "" {
				s.WarnAt(r.Line, "%s", doubt)
			}
		}
		m := dgsmal.Measurement{Name: r.Cells[0], Value: numbers[0], SD: numbers[1]}
		if sdFirst {
			m.Value, m.SD = m.SD, m.Value
		}
		if names.has(m.Name) {
			m.Name = known[names.place(m.Name)]
		}
		if !(m.SD > 0) {
			s.RefuseAt(r.Line, "the standard deviation of %q is %g, and must be above 0", m.Name, m.SD)
		} else if strings.HasSuffix(r.Cells[2], "%") && !strings.HasSuffix(r.Cells[1], "%") {
			s.RefuseAt(r.Line, "give the standard deviation of %q in the value's units, not as a percentage", m.Name)
		}
		measured = append(measured, m)
	}
	if len(measured) == 0 {
		s.Refuse(`holds no measurements; give lines "name value sd", such as "stress 240 5"`)
	}
	if s.Err != nil {
		return nil, nil, s.Err
	}
	return measured, s.Warnings, nil
}

var (
	errorHeadings = tabular.Words("sd σ sigma std stdev stddev standarddeviation error uncertainty")
	valueHeadings = tabular.Words("value mean measured measurement observed observation")
)

// measurementRows returns the rows of measurements, each as a name and two numbers, and whether a header puts the error first.
func measurementRows(s *tabular.Sheet, names roll) (rows []tabular.Row, sdFirst bool) {
	var commented []tabular.Row
	for _, r := range lists.Filter(s.Rows, func(r tabular.Row) bool { return !tabular.IsRule(r) }) {
		if r = recut(s, r, names); len(r.Cells) == 0 {
			continue
		}
		cells := lists.Filter(r.Cells, func(cell string) bool { return !slices.Contains([]string{"", "=", "±", "+-", "+/-"}, cell) })
		if len(cells) > 3 && numeral.Is(cells[0]) && numeral.IsText(cells[1]) { // pandas' row numbers
			cells = cells[1:]
		} else if at := slices.IndexFunc(cells, names.has); at > 0 && numeral.Is(cells[0]) { // the names need not come first
			cells = slices.Concat(cells[at:at+1], cells[:at], cells[at+1:])
		}
		values, known := lists.Filter(cells[min(1, len(cells)):], numeral.Is), len(cells) > 0 && names.has(cells[0])
		switch {
		case r.Comment && known && len(values) > 0:
			commented = append(commented, r)
		case !known && len(values) == 0 && rows == nil:
			at := slices.IndexFunc(cells, errorHeadings.Has)
			sdFirst = at >= 0 && at < slices.IndexFunc(cells, valueHeadings.Has)
		case r.Comment, !known && rows == nil && (len(values) < 2 && tabular.IsSetting(r.Text) || tabular.IsProse(r.Text)):
		case len(values) != 2 || !known && numeral.Is(cells[0]):
			s.RefuseAt(r.Line, `%v is not a name, a value and its standard deviation, as in "stress 240 5"`, r)
		default:
			if r.Cells = append([]string{cells[0]}, values...); !known { // whose words may have been cut apart
				r.Cells[0] = strings.Join(cells[:1+slices.IndexFunc(cells[1:], numeral.Is)], " ")
			}
			rows = append(rows, r)
		}
	}
	s.WarnOf(tabular.Lines(commented), "left out: commented out")
	return rows, sdFirst
}
