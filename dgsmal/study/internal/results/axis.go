package results

import (
	"regexp"

	"example.com/gsa/dgsmal/internal/curve"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// An Axis is something in a result that may hold the times of its series.
type Axis struct {
	Name  string
	Times []float64 // which never fall
}

var (
	counterName = regexp.MustCompile(`(?i)^(|#|i|k|n|no\.?|id|idx|index|row|step|iter\w*|cycle)$`)
	axisName    = regexp.MustCompile(`^[tfxz]$|(?i:^(t_.*|ts)$|time|freq|epoch|day|hour|year|depth|position|distance|wavelength)`)
)

// leadingColumn returns the first that is no counter of rows.
func leadingColumn(table *tabular.Table) []member {
	for i, name := range table.Header.Cells {
		if !counterName.MatchString(name) {
			return []member{{name: name, leading: true, steps: tabular.ValuesIn(table.Body, i)}}
		}
	}
	return nil
}

// seekAxis takes a table's leading column, or else an array or a pattern that is named as axes are, if it only rises or only falls.
func (got *Reading) seekAxis(m member) {
	if c, err := curve.New(m.steps, m.steps); got.Likely.Times == nil && err == nil && c.Start() < c.End() && (m.leading || axisName.MatchString(m.name)) {
		got.Likely = Axis{m.name, c.Times}
	}
}
