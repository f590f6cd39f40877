package tabular

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"example.com/gsa/dgsmal/internal/read/charset"
	"example.com/gsa/dgsmal/internal/read/numeral"
)

// FuzzTable takes bytes through all of the shared reader: the encoding, the cells, the header and the numbers.
func FuzzTable(f *testing.F) {
	for _, text := range []string{
		"t,T\n0,20\n1,35\n",
		"Study\r\nt;T;note\r\ns;K\r\n0,5;1.500,25;\"a\nb\"\r\n1;#N/A\r\nTotal;1;2\r\n",
		"Index   t      T\n-----\n0\t0.0\t1.5D+02\t\n\f\nIndex   t      T\n1\t0.15-100\t*****\t\n",
		"     t     T\n0  0.0  20.0\n1  0.5  35.5\n",
		"# P1 - t [s]\n# P2 - T\nName,P1,P2\nDP 1,1 mm,50%\nDP 2,−2 mm,(3)\n",
		"| t | T |\n|---|---|\n| 1’500 | yes |\n| 1.5×10^3 | no |\n",
		"sep=;\nT;t\n1;2 # first\nt;T\n3;4\n",
		"\xff\xfet\x00 \x00T\x00\n\x001\x00 \x002\x00",
		"d\xe9bit t\n[1, 2.5, np.float64(3)]\n2024-03-01 9:30 1\u202f500\n",
		"{'t': (1,), 'T': nan, 'ok': True,}",
	} {
		f.Add([]byte(text), true)
		f.Add([]byte(text), false)
	}
	f.Fuzz(func(t *testing.T, data []byte, named bool) {
		text, _ := charset.Decode(string(data), charset.Wide(data))
		if !utf8.ValidString(text) || strings.Contains(text, "\r") {
			t.Fatalf("decoded as %q", text)
		}
		if object := numeral.AsJSON(text); json.Valid([]byte(text)) && object != text {
			t.Fatalf("valid JSON became %q", object)
		}
		var known []string
		if named {
			known = []string{"t", "T"}
		}
		table := Split(&Source{}, text, OfNumbers).FindTable(known, nil)
		if table.Err != nil {
			return
		}
		lines := slices.Concat(Lines(table.Body), Lines(table.Notes), Lines(table.Totals), []int{table.Header.Line})
		if slices.Sort(lines); len(table.Body) == 0 || len(slices.Compact(lines)) != len(lines) || !slices.IsSorted(Lines(table.Body)) {
			t.Fatalf("the header is on line %d, and the rows on %v", table.Header.Line, Lines(table.Body))
		}
		for _, c := range table.Columns() {
			c.Settle()
			for row, v := range c.Values {
				checkNumber(t, c.Cell(row), v)
			}
		}
	})
}

// checkNumber wants a column to give one of a cell's two readings, and the same as Go and a log do where they have one.
func checkNumber(t *testing.T, cell string, v float64) {
	n, ok := numeral.Parse(cell)
	if ok == math.IsNaN(v) || ok && v != n.Value && (v != n.Thousands || !n.Doubtful()) {
		t.Fatalf("%q is %g in its column, and %+v alone", cell, v, n)
	}
	if plain, err := strconv.ParseFloat(cell, 64); err == nil && ok && plain != n.Value {
		t.Fatalf("%q is %g", cell, n.Value)
	}
	if printed, _ := numeral.Printed(cell); !math.IsNaN(printed) && printed != n.Value {
		t.Fatalf("%q is %g in a log, and %g in a file", cell, printed, n.Value)
	}
	if back, _ := numeral.Printed(numeral.Format(v)); ok && !math.IsInf(v, 0) && back != v {
		t.Fatalf("%g comes back as %g", v, back)
	}
}
