package results

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/charset"
	"example.com/gsa/dgsmal/table"
)

// A style writes the header and the rows of a table as some program does.
type style struct {
	name        string
	header, row func(cells []string, i int) string
	commas      bool // its numbers may have decimal commas
}

func parted(before, between, after string) func([]string, int) string {
	return func(cells []string, i int) string {
		return strings.ReplaceAll(before, "@", strconv.Itoa(i)) + strings.Join(cells, between) + after
	}
}

func padded(before string) func([]string, int) string {
	return func(cells []string, i int) string {
		return parted(before, "", "")(lists.Map(cells, func(cell string) string { return fmt.Sprintf("%20s", cell) }), i)
	}
}

var styles = []style{
	{"commas", parted("", ",", ""), parted("", ",", ""), false},
	{"commas and spaces", parted("", ", ", ","), parted("", ", ", ","), false},
	{"quotes", parted(`"`, `","`, `"`), parted(`"`, `","`, `"`), true},
	{"semicolons", parted("", ";", ""), parted("", ";", ""), true},
	{"a declared delimiter", parted("", ";", ""), parted("", ";", ""), true},
	{"tabs", parted("", "\t", ""), parted("", "\t", ""), true},
	{"bars", parted("", "|", ""), parted("", "|", ""), true},
	{"Markdown", parted("| ", " | ", " |\n|---|--:|---|"), parted("| ", " | ", " |"), true},
	{"spaces", parted("", " ", ""), parted("", " ", ""), true},
	{"aligned", padded(""), padded(""), true},
	{"NumPy", parted("# ", " ", ""), parted("", " ", ""), false},
	{"NumPy with commas", parted("# ", ", ", ""), parted("", " ", ""), false},
	{"COMSOL", padded("%"), padded(""), false},
	{"Tecplot", parted(`VARIABLES = "`, `", "`, `"`), parted("", " ", ""), false},
	{"pandas, saved", parted(",", ",", ""), parted("@,", ",", ""), false},
	{"pandas, printed", padded("  "), padded("@"), false},
	{"R", parted(`"`, `" "`, `"`), parted(`"@" `, " ", ""), false},
	{"R, a matrix", padded("    "), padded("[@,]"), false},
	{"ngspice", parted("Index   ", "      ", "    \n"+strings.Repeat("-", 80)), parted("@\t", "\t", "\t"), false},
	{"Python's lists", parted("", ", ", ""), parted("[", ", ", "]"), false},
	{"comments after rows", parted("", ",", ""), parted("", ",", " # fine"), false},
	{"colours", parted("\x1b[1m", " ", "\x1b[0m"), parted("\x1b[32m", " ", "\x1b[0m"), false},
}

var notations = []func(float64) string{
	func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) },
	func(v float64) string { return fmt.Sprintf("%.5f", v) },
	func(v float64) string { return fmt.Sprintf("%+.8e", v) },
	func(v float64) string { return strings.Replace(fmt.Sprintf("%.8E", v), "E", "D", 1) },
	func(v float64) string {
		return strings.NewReplacer("e+", "+0", "e-", "-0").Replace(fmt.Sprintf("%.8e", v))
	},
	func(v float64) string { return strings.Replace(fmt.Sprintf("%.5f", v), "-", "−", 1) },
	func(v float64) string { return strings.Replace(fmt.Sprintf("%.8e", v), "e", "×10^", 1) },
	func(v float64) string { return fmt.Sprintf("%.5fmm", v) },
	func(v float64) string { return fmt.Sprintf("%.4f%%", 100*v) },
}

// writeLayout writes the rows in a style, with a notation, titles, pages, line ends and an encoding drawn at random.
func writeLayout(rng *rand.Rand, s style, names []string, rows [][]float64) string {
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	notation, mark, pageLength := notations[rng.IntN(len(notations))], ".", 2+rng.IntN(2*len(rows))
	if s.commas && !strings.Contains(notation(1), "+000") {
		mark = pick(".", ",")
	}
	header := s.header(names, 0) + "\n"
	if first, _, _ := strings.Cut(header, "\n"); first+"\n" == header && s.header(names, 0) == s.row(names, 0) {
		header += pick("", s.header([]string{"[s]", "[kPa]", "[K]"}, 0)+"\n", strings.Repeat("=", 30)+"\n")
	}
	text := pick("", "Cooling of the rod\n\n", "# made on 2024-03-01\n", "Solver 2.1\nseed = 5\n\n")
	if s.name == "a declared delimiter" {
		text = "sep=;\n" + text
	}
	between := pick("", "", "\n", "# a remark\n")
	for i, row := range rows {
		if i%pageLength == 0 {
			text += header
		} else {
			text += between
		}
		text += s.row(lists.Map(row, func(v float64) string { return strings.Replace(notation(v), ".", mark, 1) }), i) + "\n"
	}
	text = strings.ReplaceAll(strings.TrimSuffix(text, pick("", "\n")), "\n", pick("\n", "\r\n", "\r"))
	encodings := append([]encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252}, wideEncodings...)
	if encoded, err := encodings[rng.IntN(len(encodings))].NewEncoder().String(text); err == nil {
		return encoded
	}
	return text
}

func TestATableGivesTheSameValuesAsAFileAndAsALog(t *testing.T) {
	rng, path := rand.New(rand.NewPCG(1, 2)), filepath.Join(t.TempDir(), "out")
	for i := range 12 * len(styles) {
		names := []string{"time", []string{"p", "v(out)", "débit"}[rng.IntN(3)], []string{"T", "Outlet temp"}[rng.IntN(2)]}
		rows := make([][]float64, 3+rng.IntN(8))
		var want [2][]float64
		for r := range rows {
			rows[r] = []float64{float64(r) / 4, float64(2*rng.IntN(999)-999) / 32, float64(2*rng.IntN(9999)+1) / 16} // exact in every notation
			want[0], want[1] = append(want[0], rows[r][1]), append(want[1], rows[r][2])
		}
		s := styles[i%len(styles)]
		text := writeLayout(rng, s, names, rows)
		shown, _ := charset.Decode(text, charset.Wide([]byte(text)))

		if got := readOutput(t, path, text, []string{names[1] + "[*]", names[2] + "[*]"}); got != fmt.Sprint(names[1:], slices.Concat(want[:]...)) {
			t.Fatalf("%s, as series in a log: %s\n%s", s.name, got, shown)
		}
		if got, last := readOutput(t, path, text, []string{names[2], names[1]}), rows[len(rows)-1]; got != fmt.Sprint([]string{names[2], names[1]}, []float64{last[2], last[1]}) {
			t.Fatalf("%s, as outputs in a log: %s\n%s", s.name, got, shown)
		}
		runs, err := table.ReadRuns(path, table.Options{Inputs: dgsmal.Inputs{dgsmal.Uniform("time", 0, 9)}, Outputs: names[1:]})
		if err != nil || len(runs.X) != len(rows) {
			t.Fatalf("%s, as a file: %v, %v\n%s", s.name, runs, err, shown)
		}
		for r, row := range rows {
			if got := append(runs.X[r], runs.Y[r]...); !slices.Equal(got, row) {
				t.Fatalf("%s, as a file: row %d is %v\n%s", s.name, r, got, shown)
			}
		}
	}
}
