package table

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

var ab = dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", -5, 5)}

// clean is the table that most cases spell in another way, as show prints it.
const clean = "[a b] [y] [[0.5 -2] [0.25 3.5] [0.75 1]] [[1500] [2.125] [0.03]]"

func show(r *Runs) string { return fmt.Sprint(r.Inputs.Names(), r.Outputs, r.X, r.Y) }

func textFile(text string) file { return file{name: "runs", data: text} }

// checkWarnings wants exactly the warnings that hold the texts, which "|"
// separates. The one about ranges is expected wherever it stands.
func checkWarnings(t *testing.T, warnings []string, texts string) {
	t.Helper()
	var got, want []string
	for _, warning := range warnings {
		if !strings.Contains(warning, "no inputs file") {
			got = append(got, warning)
		}
	}
	if texts != "" {
		want = strings.Split(texts, "|")
	}
	if len(got) != len(want) {
		t.Fatalf("warnings %q, want %q", got, want)
	}
	for i := range want {
		if !strings.Contains(got[i], want[i]) {
			t.Errorf("warning %q lacks %q", got[i], want[i])
		}
	}
}

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want %q", err, want)
	}
}

func checkRuns(t *testing.T, f file, results *file, opts Options, want, warnings string) *Runs {
	t.Helper()
	runs, err := parseRuns(f, results, opts)
	if err != nil {
		t.Fatal(err)
	}
	if got := show(runs); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	checkWarnings(t, runs.Warnings, warnings)
	return runs
}

const rows = "0.5,-2,1500\n0.25,3.5,2.125\n0.75,1,0.03\n"

var spacedRows = strings.ReplaceAll(rows, ",", " ")

var spellings = []struct{ name, text, warnings string }{
	{"clean", "a,b,y\n" + rows, ""},
	{"CRLF", "a,b,y\r\n0.5,-2,1500\r\n0.25,3.5,2.125\r\n0.75,1,0.03\r\n\x1a", ""},
	{"CR", "a,b,y\r0.5,-2,1500\r0.25,3.5,2.125\r0.75,1,0.03", ""},
	{"tabs", "a\tb\ty\n" + strings.ReplaceAll(rows, ",", "\t"), ""},
	{"spaces", "a b y\n" + spacedRows, ""},
	{"aligned", "   a    b      y\n----  ---  -----\n 0.5   -2   1500\n0.25\t3.5  2.125 \n0.75    1   0.03\n", ""},
	{"Markdown", "| a | b | y |\n|---|--:|---|\n| 0.5 | -2 | 1500 |\n| 0.25 | 3.5 | 2.125 |\n| 0.75 | 1 | 0.03 |\n", ""},
	{"padded", "a , b , y,\n0.5 ,\u00a0-2, 1500,\n0.25, 3.5\u200b, 2.125,\n0.75,\t1,0.03,\n,,,\n", ""},
	{"quoted", "\"a\", \"b\" ,'y'\n\"0.5\",\"-2\",\"1,500.0\"\n'0.25',3.5,=\"2.125\"\n'0.75,1,0.03\n", ""},
	{"whole lines quoted", "\"a,b,y\"\n\"0.5,-2,1500\"\n\"0.25,3.5,2.125\"\n\"0.75,1,0.03\"\n", ""},
	{"semicolons", "a;b;y\n0,5;-2;1500\n0,25;3,5;2,125\n0,75;1;0,03\n", ""},
	{"German thousands", "a;b;y\n0,5;-2;1.500,00\n0,25;3,5;2,125\n0,75;1;0,03\n", ""},
	{"likely thousands", "a;b;y\n0,5;-2;1.500\n0,25;3,5;2,125\n0,75;1;0,03\n", `line 2: "1.500" is read as 1500`},
	{"French thousands", "a b y\n0,5 -2 1\u202f500\n0,25 3,5 2,125\n0,75 1 0,03\n", ""},
	{"Swiss thousands", "a;b;y\n0.5;-2;1’500\n0.25;3.5;2.125\n0.75;1;0.03\n", ""},
	{"quoted decimal commas", "a,b,y\n\"0,5\",-2,1500\n\"0,25\",\"3,5\",\"2,125\"\n\"0,75\",1,\"0,03\"\n", ""},
	{"sep line", "sep=;\na;b;y\n" + strings.ReplaceAll(rows, ",", ";"), ""},
	{"Fortran", "a b y\n5.0D-01 -2.0d0 0.15+004\n.25 +3.5Q0 2.125E+000\n0.75 1. 3.0-002\n", ""},
	{"percent and minus", "a,b,y\n50%,−2,1.5×10^3\n25 %,３.５,2.125\n75%,1,3%\n", ""},
	{"units in cells", "a,b,y\n0.5 mm,(2),$1500\n0.25mm,[3.5],$2.125\n0.75 mm,1,$0.03\n", ""},
	{"titles", "Wing study, 3 runs\nSeed,5\n\na,b,y\n" + rows, ""},
	{"title of three words", "Wing study results\na b y\n" + spacedRows, `line 1: "Wing study results" is taken as a title`},
	{"title with a quote", "\"Wing 12 study,,\n,,\na,b,y\n" + rows, ""},
	{"grouped header", "Inputs,,Output\na,b,y\n" + rows, ""},
	{"units row", "a,b,y\nmm,-,kN\n" + rows, ""},
	{"bracketed units row", "a b y\n[mm] [1] (furlong)\n" + spacedRows, ""},
	{"comments", "# made by \"sim; v2\na,b,y\n0.5,-2,1500 # first\n% note\n\n0.25,3.5,2.125\n// more\n0.75,1,0.03\n", ""},
	{"header in a comment", "# from numpy\n# a b y\n" + spacedRows, ""},
	{"Dakota", "%eval_id interface a b y\n1 NO_ID 0.5 -2 1500\n2 NO_ID 0.25 3.5 2.125\n3 NO_ID 0.75 1 0.03\n", `"interface": not used`},
	{"run commented out", "a,b,y\n#0.1,0.2,0.3\n" + rows, "line 2: left out: commented out"},
	{"id", "Run ID,a,b,y\n7,0.5,-2,1500\n8,0.25,3.5,2.125\n12,0.75,1,0.03\n", ""},
	{"id headed #", "#,a,b,y\n1,0.5,-2,1500\n2,0.25,3.5,2.125\n3,0.75,1,0.03\n", ""},
	{"pandas index", ",a,b,y\n0,0.5,-2,1500\n1,0.25,3.5,2.125\n2,0.75,1,0.03\n", ""},
	{"R row names", "\"a\" \"b\" \"y\"\n\"1\" 0.5 -2 1500\n\"2\" 0.25 3.5 2.125\n\"3\" 0.75 1 0.03\n", ""},
	{"text and dates", "when,a,b,y,notes\n2024-01-02 10:00,0.5,-2,1500,\"two\nlines, \"\"ok\"\"\"\n3.1.2024,0.25,3.5,2.125\n1/4/24,0.75,1,0.03,a;b\n", `"when": not used`},
	{"ditto marks", "a,b,y,notes\n0.5,-2,1500,\"\n0.25,3.5,2.125,\"\n0.75,1,0.03,5\" pipe\n", ""},
	{"aligned notes", "a     b    y      notes\n0.5   -2   1500   took 3 tries\n0.25  3.5  2.125\n0.75  1    0.03   fine\n", ""},
	{"copied column", "a,b,a,y\n0.5,-2,0.5,1500\n0.25,3.5,0.25,2.125\n0.75,1,0.75,0.03\n", ""},
	{"files joined", "\ufeffa,b,y\n0.5,-2,1500\n\ufeffa,b,y\nmm,mm,N\n0.25,3.5,2.125\nY,a,b\n0.03,0.75,1\n", ""},
	{"totals", "id,a,b,y\n1,0.5,-2,1500\n2,0.25,3.5,2.125\n3,0.75,1,0.03\nTotal:,1.5,2.5,1502\nMean,0.5,0.8,500\n", "lines 5, 6: left out: totals"},
	{"footer", "a b y\n" + spacedRows + "Finished in 12 s on 4 cores\n", "line 5: left out: text"},
	{"missing input", "a,b,y\n" + rows + "0.1,,7\n", `line 5: "b" has no number (empty); left out`},
}

func TestSpellingsOfOneTable(t *testing.T) {
	for _, c := range spellings {
		t.Run(c.name, func(t *testing.T) {
			checkRuns(t, textFile(c.text), nil, Options{}, clean, c.warnings)
			if c.name == "Dakota" || c.name == "title of three words" { // the inputs' names leave no doubt
				c.warnings = ""
			}
			checkRuns(t, textFile(c.text), nil, Options{Inputs: ab}, clean, c.warnings)
		})
	}
}

func TestEncodings(t *testing.T) {
	for name, enc := range map[string]encoding.Encoding{
		"BOM":              unicode.UTF8BOM,
		"UTF-16LE":         unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":         unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no BOM": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no BOM": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32":           utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":     charmap.Windows1252,
	} {
		t.Run(name, func(t *testing.T) {
			text, err := enc.NewEncoder().String("Größe µm,coût €,y\r\n" + rows)
			if err != nil {
				t.Fatal(err)
			}
			checkRuns(t, textFile(text), nil, Options{}, strings.Replace(clean, "a b", "Größe µm coût €", 1), "")
		})
	}
}

func uniform(names ...string) (inputs dgsmal.Inputs) {
	for _, name := range names {
		inputs = append(inputs, dgsmal.Uniform(name, 0, 9))
	}
	return inputs
}

func TestRoles(t *testing.T) {
	withAB := Options{Inputs: ab}
	for _, c := range []struct {
		name, text     string
		opts           Options
		want, warnings string
	}{
		{"any case and order", "y,B,A [mm]\n3,2,1\n", withAB, "[a b] [y] [[1 2]] [[3]]", ""},
		{"names that differ in case", "T,t,y\n1,2,3\n", Options{Inputs: uniform("t", "T")}, "[t T] [y] [[2 1]] [[3]]", ""},
		{"normal forms", "de\u0301bit,wall_size,y\n1,2,3\n", Options{Inputs: uniform("débit", "Wall size")}, "[débit Wall size] [y] [[1 2]] [[3]]", ""},
		{"spaces in aligned names", "wall size  flow  y\n1  2  3\n", Options{}, "[wall size flow] [y] [[1 2]] [[3]]", ""},
		{"spaces in known names", "flow (l/s) wall size y\n1 2 3\n", Options{Inputs: uniform("wall size", "flow")}, "[wall size flow] [y] [[2 1]] [[3]]", ""},
		{"names like units", "Circuit\nL,C,V\n1,2,3\n", Options{}, "[L C] [V] [[1 2]] [[3]]", ""},
		{"numbers as names", "a,b,100,200\n1,2,3,4\n", withAB, "[a b] [100 200] [[1 2]] [[3 4]]", ""},
		{"several outputs", "id,u,a,b,v\n1,5,1,2,6\n", withAB, "[a b] [u v] [[1 2]] [[5 6]]", ""},
		{"chosen output", "u,a,v\n5,1,6\n", Options{Outputs: []string{"U"}}, "[a v] [u] [[1 6]] [[5]]", ""},
		{"ID as a diameter", "ID,b,y\n1.5,2,3\n", Options{}, "[ID b] [y] [[1.5 2]] [[3]]", ""},
		{"ID that repeats", "ID,b,y\n10,1,3\n10,2,4\n", Options{}, "[b] [y] [[1] [2]] [[3] [4]]", `"ID": not used`},
		{"counter", "k,a,y\n1,5,1\n2,7,2\n3,6,3\n4,5,4\n", Options{}, "[a] [y] [[5] [7] [6] [5]] [[1] [2] [3] [4]]", `"k": not used`},
		{"counter as the only input", "k,y\n1,5\n2,7\n3,6\n4,5\n", Options{}, "[k] [y] [[1] [2] [3] [4]] [[5] [7] [6] [5]]", ""},
		{"fixed input left out", "a,y\n1,3\n", Options{Inputs: append(ab[:1:1], dgsmal.Uniform("b", 10, 10))}, "[a b] [y] [[1 10]] [[3]]", ""},
		{"no header", spacedRows, withAB, clean, ""},
		{"no header, no inputs", "1,2,3\n4,5,6\n", Options{}, "[x1 x2] [y] [[1 2] [4 5]] [[3] [6]]", ""},
		{"no header, two outputs", "# my own four columns\n1 2 3 4\n", withAB, "[a b] [y1 y2] [[1 2]] [[3 4]]", `line 1: "my own four columns" is taken as a title`},
		{"first runs like units", "a,b,y\n1,1,failed\n2,3,4\n", withAB, "[a b] [y] [[1 1] [2 3]] [[NaN] [4]]", `line 2: "y" has no number`},
		{"a first run called min", "case,a,b,y\nmin,1,1,10\n1,2,3,4\n2,2,3,5\n", withAB, "[a b] [y] [[1 1] [2 3] [2 3]] [[10] [4] [5]]", ""},
		{"ids headed # and notes left out", "#,a,b,y,notes\n1,5,6,7\n2,6,7,8\n", withAB, "[a b] [y] [[5 6] [6 7]] [[7] [8]]", ""},
		{"lists", "[0.5, -2, 1500]\n[0.25, 3.5, 2.125]\n(0.75, 1, 0.03)\n", withAB, clean, ""},
		{"no header, first run failed", "1,2,failed\n4,5,6\n7,8,9\n", withAB, "[a b] [y] [[1 2] [4 5] [7 8]] [[NaN] [6] [9]]", `line 1: "y" has no number`},
		{"column numbers", "0,1,2\n0.5,1.5,2.5\n0.1,0.2,0.3\n", withAB, "[a b] [y] [[0.5 1.5] [0.1 0.2]] [[2.5] [0.3]]", "line 1: taken for column numbers"},
		{"a run called max", "case,a,y\nmax,1,2\nbase,3,4\n", Options{}, "[a] [y] [[1] [3]] [[2] [4]]", ""},
		{"totals without a label", "a,y\n2,1\n2,2\n3,3\n4,4\n5,5\n16,15\n", Options{}, "[a] [y] [[2] [2] [3] [4] [5]] [[1] [2] [3] [4] [5]]", "line 7: left out: totals"},
		{"means without a label", "a,y\n0,1\n0,1\n1,1\n2,3\n7,9\n2,3\n", Options{}, "[a] [y] [[0] [0] [1] [2] [7]] [[1] [1] [1] [3] [9]]", "line 7: left out: totals"},
		{"centre point", "a,y\n0,1\n0,1\n1,3\n2,5\n2,5\n1,3\n", Options{}, "[a] [y] [[0] [0] [1] [2] [2] [1]] [[1] [1] [3] [5] [5] [3]]", ""},
		{"failed runs", "a,y\n1,NaN\n1,\n1,#N/A\n1,diverged\n1,-inf\n1,1e999\n1\n2,3\n", Options{},
			"[a] [y] [[1] [1] [1] [1] [1] [1] [1] [2]] [[NaN] [NaN] [NaN] [NaN] [NaN] [NaN] [NaN] [3]]", `lines 2, 3, 4, 5, 6, 7, 8: "y" has no number ("NaN", empty, "#N/A"`},
		{"error value first in a line", "y,a,b\n#N/A,1,2\n3,4,5\n", withAB, "[a b] [y] [[1 2] [4 5]] [[NaN] [3]]", "line 2"},
		{"gap in aligned text", "a    b    u    v\n1    2    3    4\n5    6         8\n", withAB, "[a b] [u v] [[1 2] [5 6]] [[3 4] [NaN 8]]", `line 3: "u"`},
		{"status of failure", "a,y,status\n1,0,failed\n2,3,ok\n", Options{}, "[a] [y] [[1] [2]] [[0] [3]]", `line 2: "status" says that the run failed`},
		{"date and time", "date a y\n2024-03-01 9:30:00 1 2\n", Options{}, "[a] [y] [[1]] [[2]]", ""},
		{"decimal commas between spaces", "1,5 200,5\n2,5 300,1\n", Options{}, "[x1] [y] [[1.5] [2.5]] [[200.5] [300.1]]", ""},
		{"points between semicolons", "a;y\n1;1.234\n2;987\n", Options{}, "[a] [y] [[1] [2]] [[1.234] [987]]", `line 2: "1.234" is read as 1.234`},
		{"code for failure", "a,y\n1,-9999\n2,3\n", Options{}, "[a] [y] [[1] [2]] [[-9999] [3]]", `line 2: "y" is -9999`},
	} {
		t.Run(c.name, func(t *testing.T) { checkRuns(t, textFile(c.text), nil, c.opts, c.want, c.warnings) })
	}
}

func TestRangesComeFromTheData(t *testing.T) {
	runs := checkRuns(t, textFile("a,c,y\n3,7,1\n-1,7,2\n9,7,\n"), nil, Options{}, "[a c] [y] [[3 7] [-1 7] [9 7]] [[1] [2] [NaN]]", "line 4")
	if runs.Inputs[0] != dgsmal.Uniform("a", -1, 3) || !runs.Inputs[1].Fixed() || len(runs.Warnings) != 2 {
		t.Errorf("inputs %v, warnings %q", runs.Inputs, runs.Warnings)
	}
}

var refusals = []struct{ text, want string }{
	{"", "holds no table"},
	{"a,b,y\n", "holds no rows of numbers"},
	{"a,c,y\n1,2,3\n", `no column for the input "b"; the columns are "a", "c", "y"`},
	{"a,b\n1,2\n", "no column of numbers for an output"},
	{"a,b,y\n1,2,NaN\n", `the output "y" holds no number`},
	{"1 2\n3 4\n", "name the file of results"},
	{"a,b,a,y\n1,2,3,4\n", `line 1: columns 1 and 3 are both named "a", and differ on line 2`},
	{"a,b,y,y\n1,2,3,4\n", "columns 3 and 4 are both named"},
	{"a,b,y\n1,2,3\n1,5,2,3\n1,2,3\n", "line 3: 4 cells, but the table has 3 columns"},
	{"a,b,y\n0,5,2,3\n1,5,2,3\n", "line 2: 4 cells"},
	{"a,b,y\n1,2,3\n1,2,1.2.3\n", `line 3: "y" is "1.2.3", which is not a number`},
	{"a,b,y\n1,2,3\n1,5k,3\n", `line 3: "b" is "5k"`},
	{"a,b,y\n1,2,3\n1,2,<0.01\n", `line 3: "y" is "<0.01"`},
	{"a\tb\ty\n1\t2\t1,234\n", `line 2: "1,234" may be 1.234 or 1234`},
	{"a,b,y\n1 mm,2,3\n1 cm,2,3\n", `line 3: "a" is "1 cm", in another unit`},
	{"a,b,y\n1,2,900\n1,2,4 k\n", `line 3: "y" is "4 k", in another unit`},
	{"a,b,y\n1,2,3\n\nc,d,y\n4,5,6\n", "line 4: \"c d y\" starts a second table"},
	{"a,1,2,3\nb,4,5,6\ny,7,8,9\n", "transpose it"},
	{"a b u v\n1 2 3 4\n1 2 4\n1 2 3 4\n", "line 3: 3 cells for 4 columns"},
	{"run,a,b,y\n0.5,2,3\n0.25,4,5\n", `line 1: names more columns than the runs have, and "run" holds no ids`},
	{",a,b,y\n0.5,2,3\n0.25,4,5\n", "names more columns than the runs have"},
	{"0,5, 2,25, 3,5\n1,5, 2,75, 4,5\n", "commas seem to mark decimals"},
	{"0,5,2,25,3,05\n1,5,2,75,4,5\n", "commas seem to mark decimals"},
	{"a,b,y\n,2,3\n", "no run has all its inputs"},
	{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "old .xls"},
	{"PK\x03\x04", "damaged"},
	{"<html><table>", "HTML"},
	{`[{"a": 1}]`, "JSON"},
	{"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "not a text file"},
	{strings.Repeat("1,", tabular.MaxOthers) + "1", "more than 2000 columns"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusals {
		_, err := parseRuns(textFile(c.text), nil, Options{Inputs: ab})
		checkError(t, err, c.want)
	}
}

func TestResultsFile(t *testing.T) {
	const samples, x = "1 2\n3 4\n5 6\n", " [[1 2] [3 4] [5 6]] "
	for _, c := range []struct{ name, samples, results, want, warnings string }{
		{"SALib", samples, "7.0e+00\n8.0e+00\n9.0e+00\n", "[a b] [y]" + x + "[[7] [8] [9]]", ""},
		{"two outputs", samples, "1 4\n2 5\n3 6\n", "[a b] [y1 y2]" + x + "[[1 4] [2 5] [3 6]]", ""},
		{"header", samples, "drag force\n7\n8\n9\n", "[a b] [drag force]" + x + "[[7] [8] [9]]", ""},
		{"unit of a pure number", samples, "y\n-\n7\n8\n9\n", "[a b] [y]" + x + "[[7] [8] [9]]", ""},
		{"dash for a failed run", samples, "y\n-\n8\n9\n", "[a b] [y]" + x + "[[NaN] [8] [9]]", "line 2"},
		{"inputs repeated with fewer digits", "a,b\n1,2\n3,4\n5,6\n", "b,y\n2.01,7\n4,8\n6,9\n", "[a b] [y]" + x + "[[7] [8] [9]]", ""},
		{"ids from 0 and from 1", "run,a,b\n0,1,2\n1,3,4\n2,5,6\n", "id,y\n1,7\n2,8\n3,9\n", "[a b] [y]" + x + "[[7] [8] [9]]", ""},
		{"ids out of order", samples, "id,y\n2,7\n1,8\n3,9\n", "[a b] [y]" + x + "[[7] [8] [9]]", `"id" is not in order`},
		{"blank line", samples, "7\n\n9\n", "[a b] [y]" + x + "[[7] [NaN] [9]]", "line 2"},
		{"first failed", samples, "failed\nnan\n9\n", "[a b] [y]" + x + "[[NaN] [NaN] [9]]", "lines 1, 2"},
		{"decimal commas", "1,0;2\n3;4\n5;6\n", "7,5\n8\n9,25\n", "[a b] [y]" + x + "[[7.5] [8] [9.25]]", ""},
		{"sample left out", "1 2\nnan 4\n5 6\n", "7\n8\n9\n", "[a b] [y] [[1 2] [5 6]] [[7] [9]]", "line 2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			checkRuns(t, textFile(c.samples), &file{name: "results", data: c.results}, Options{Inputs: ab}, c.want, c.warnings)
		})
	}
	for _, c := range []struct{ samples, results, want string }{
		{samples, "7\n8\n", "has 2 rows of results for the 3 runs"},
		{samples, "7\ndid not converge\n9\n", "results, line 2: left out: text"},
		{samples, "7,5\n8,5\n9,5\n", "one number with a decimal comma, or two"},
		{"id,a,b\n1,1,2\n2,3,4\n", "id,y\n2,8\n1,7\n", `results, line 2: "id" is "2", but runs, line 2 has "1"`},
		{"run,a,b\n1,1,2\n2,3,4\n", "id,y\n2,8\n1,7\n", "sort both files alike"},
		{"1 .5 2\n2 .1 4\n3 .2 2\n4 .3 4\n", "1 .5\n3 .6\n2 .7\n4 .8\n", `line 2: column 1 is "3", but runs, line 2 has "2"`},
		{"a,b\n0.1234,2\n0.8765,2\n", "a,y\n0.877,8\n0.123,7\n", `line 2: "a" is "0.877"`},
	} {
		_, err := parseRuns(textFile(c.samples), &file{name: "results", data: c.results}, Options{Inputs: ab})
		checkError(t, err, c.want)
	}
}

func TestByID(t *testing.T) {
	for _, c := range []struct{ text, want, ids, warnings string }{
		{"id,y\n3,1.5\n", "[a b] [y] [[NaN NaN]] [[1.5]]", "3", ""},
		{"id,y\n3,\n", "[a b] [y] [[NaN NaN]] [[NaN]]", "3", "line 2"},
		{"id,y\nr3,failed\n", "[a b] [y] [[NaN NaN]] [[NaN]]", "r3", "line 2"},
		{"id,u,v\n3,NaN,2\n", "[a b] [u v] [[NaN NaN]] [[NaN 2]]", "3", "line 2"},
		{"ID,a,b,y\n3,1,2,5\n,3,4,6\n", "[a b] [y] [[1 2] [3 4]] [[5] [6]]", "3,", ""},
		{"id,y\n3,1\n,2\n", "[a b] [y] [[NaN NaN]] [[1]]", "3", "line 3"},
		{"b,a,y\n2,1,5\n", "[a b] [y] [[1 2]] [[5]]", "", ""},
		// Other labels are the user's own, and stand in for nothing.
		{"run,a,b,y\n1,1,2,5\n2,,4,6\n", "[a b] [y] [[1 2]] [[5]]", "", "line 3"},
	} {
		t.Run(c.text, func(t *testing.T) {
			runs := checkRuns(t, textFile(c.text), nil, Options{Inputs: ab, ByID: true}, c.want, c.warnings)
			if ids := strings.Join(runs.IDs, ","); ids != c.ids {
				t.Errorf("ids %q, want %q", ids, c.ids)
			}
		})
	}
}

func TestKnownOutputsOfAStudy(t *testing.T) {
	opts := Options{Inputs: ab, Outputs: []string{"lift", "drag"}, ByID: true}
	for _, c := range []struct{ text, want, warnings string }{
		{"id,Drag,minutes,Lift\n3,1,9,2\n", "[a b] [lift drag] [[NaN NaN]] [[2 1]]", ""},
		{"id,drag\n3,1\n", "[a b] [drag] [[NaN NaN]] [[1]]", ""},
		{"id,drag,lfit\n3,1,2\n", "[a b] [drag] [[NaN NaN]] [[1]]", `"lfit": not used`},
		{"id,mass\n3,1\n", "[a b] [mass] [[NaN NaN]] [[1]]", ""},
		{"0.5,2,7,8\n", "[a b] [lift drag] [[0.5 2]] [[7 8]]", ""},
	} {
		t.Run(c.text, func(t *testing.T) { checkRuns(t, textFile(c.text), nil, opts, c.want, c.warnings) })
	}
}

func TestIDsUnderNoHeaderAreNotTakenForAnInput(t *testing.T) {
	for _, text := range []string{"3,71.4\n", "3,0.5,2,71.4\n"} {
		_, err := parseRuns(textFile(text), nil, Options{Inputs: ab, ByID: true})
		checkError(t, err, `may hold ids or the input "a"; add a header`)
	}
}

func TestInputNamedLikeAnUnnamedOutput(t *testing.T) {
	xy := dgsmal.Inputs{dgsmal.Uniform("x", 0, 1), dgsmal.Uniform("y", 0, 1)}
	for _, outputs := range [][]string{nil, {"y"}} {
		checkRuns(t, textFile("0.5 0.25 7\n"), nil, Options{Inputs: xy, Outputs: outputs}, "[x y] [y (output)] [[0.5 0.25]] [[7]]", "")
	}
}

func TestWordsBesideKnownInputsNeedNoWarning(t *testing.T) {
	const want = "[a b] [y] [[0.5 2]] [[7]]"
	checkRuns(t, textFile("operator,a,b,y\nAB,0.5,2,7\n"), nil, Options{Inputs: ab}, want, "")
	checkRuns(t, textFile("a,b,y,leak\n0.5,2,7,<0.01\n"), nil, Options{Inputs: ab}, want, `"leak": not used`)
}

func TestHugeOutputIsAFailureAndRunsAreNamedByLine(t *testing.T) {
	runs := checkRuns(t, textFile("a,b,y\n\n0.5,2,7\n1,3,1.79e308\n"), nil, Options{Inputs: ab},
		"[a b] [y] [[0.5 2] [1 3]] [[7] [NaN]]", `line 4: "y" has no number ("1.79e308"); counted as failed`)
	if got := runs.Name([]int{0, 1}); got != "runs, lines 3, 4" {
		t.Errorf("got %q", got)
	}
}
