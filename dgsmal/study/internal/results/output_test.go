package results

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/read/charset"
	"example.com/gsa/dgsmal/internal/read/numeral"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/study/internal/layout"
)

var square = dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1)}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var wideEncodings = []encoding.Encoding{
	unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
}

// readOutput returns the names and values in a simulator's output, or the error.
func readOutput(t testing.TB, path, text string, outputs []string) string {
	return readWith(t, nil, path, text, outputs)
}

func readWith(t testing.TB, rules []string, path, text string, outputs []string) string {
	must(t, os.WriteFile(path, []byte(text), 0o666))
	r, err := NewReader(filepath.Base(path), rules, square)
	if err != nil {
		return err.Error()
	}
	opts := layout.WithSeriesMarked(dgsmal.Options{Outputs: outputs})
	got, err := r.Read(filepath.Dir(path), []float64{0.5, 0.5}, Wanted{Layout: r.WithExtracted(layout.Of(opts))})
	must(t, err)
	if !runvalues.AnyPresent(got.Y) {
		if !IsUnreadable(got.Failure) {
			t.Fatalf("%q would never be read again", got.Failure)
		}
		return got.Failure
	}
	if err := layout.WithSomeLengths(dgsmal.Options{Outputs: got.Outputs, Series: got.Series}).Validate(); err != nil || got.Width() != len(got.Y) {
		t.Fatalf("%q gave %v for %q; %v", text, got.Y, got.Outputs, err)
	}
	return fmt.Sprint(got.Names(), got.Y)
}

var outputCases = []struct {
	text    string
	outputs []string
	want    string
}{
	{"3.5", nil, "[y] [3.5]"},
	{"step 1\n7\n  -3.5e2 \r\n\r\n \t\n", nil, "[y] [-350]"},
	{"\ufeff+.5\n\x1a", nil, "[y] [0.5]"},
	{"10%\r100%\r2.\n", nil, "[y] [2]"},
	{"\x1b[32m1.5\x1b[0m\n\x1b[?25h", nil, "[y] [1.5]"},
	{"temp\xe9rature\n−4\n", nil, "[y] [-4]"},
	{" 1.5D+02  0.25-100\n", nil, "[y1 y2] [150 2.5e-101]"},
	{"1.5,2.5, 3;4\t5,\n", nil, "[y1 y2 y3 y4 y5] [1.5 2.5 3 4 5]"},
	{"[1] 3.25\n", nil, "[y] [3.25]"},
	{"[1,2]\n", nil, "[y1 y2] [1 2]"},
	{"(1.5, nan)\n", nil, "[y1 y2] [1.5 NaN]"},
	{"-nan(ind) Infinity ***** 1e999 -1.#IND 1\n", nil, "[NaN NaN NaN NaN NaN 1]"},
	{"1,2\n", []string{"p", "q"}, "[p q] [1 2]"},
	{"NaN\n", []string{"p", "q"}, "not a finite number"},
	{`{"z": 1, "status": "NaN is \"inf\"", "a": 0.5, "v": [1], "débit": -Infinity, "m": 2e3}`, nil, "[z m v] [1 2000 1]"},
	{"{\"d\xe9bit\": 1}", nil, "[débit] [1]"},
	{`{"q": 2, "extra": 3, "p": 1}`, []string{"p", "q", "r"}, "[p q r] [1 2 NaN]"},
	{`{"b": 7, "version": "1.2"}`, nil, "[b] [7]"},
	{`{"p": "1.5"}`, nil, "[p] [1.5]"},
	{`{"lift": 2, "error": null, "cost": NaN, "ok": true}`, nil, "[lift] [2]"},
	{"log {\n{\n \"y\": 1,\n \"inner\": {\n  \"z\": 2\n }\n}\n", nil, "[y] [1]"},
	{"{'lift': 1,\r\n 'drag': 2}\r\n", nil, "[lift drag] [1 2]"},
	{"{'nse': 0.5}\n", nil, "[nse] [0.5]"},
	{`{'nse': np.float64(-1e-05), "it's": tensor(2., grad_fn=<Add>), 'ok': True, 'e': None, 't': (1,), 's': 'array(3) "\'', 'n': nan}`, nil, "[nse it's t] [-1e-05 2 1]"},
	{"(np.float64(1.5), np.int64(2))\n", nil, "[y1 y2] [1.5 2]"},
	{"NSE = 0.5\n", nil, "[NSE] [0.5]"},
	{"NSE: −5.0D-01\n", []string{"NSE"}, "[NSE] [-0.5]"},
	{"a=0.5 status=ok lift=1 drag= 2\n", nil, "[lift drag] [1 2]"},
	{"peak flow (m3/s) = 7, mean error: 0.25; n = nan\n", nil, "[peak flow (m3/s) mean error] [7 0.25]"},
	{"q = 2, p = 1\n", []string{"p", "q"}, "[p q] [1 2]"},
	{"q,p\n2,1\n", []string{"p", "q"}, "[p q] [1 2]"},
	{"\ufeff\"q\";\"note\";\"p\"\r\n9;a;9\r\n\"2\";b, c;\"1\"\r\n", []string{"p", "q"}, "[p q] [1 2]"},
	{"log\n# t  q  p\n-------\n0.5 9 9\n1.0 2 −1\n", []string{"p"}, "[p] [-1]"},
	{"q p\nsolving for q and p\n1 2\n", []string{"p", "q"}, `broken by the line "solving for q and p"`},
	{"q,p\n2.5,1\n", nil, "[y1 y2] [2.5 1]"},

	{"", nil, "is empty"},
	{"NSE = 0,5\n", nil, "is neither numbers"},
	{"NSE = 0.5 0.7\n", nil, "is neither numbers"},
	{"lift = 1 N drag = 2\n", nil, "is neither numbers"},
	{"Elapsed time: 3.2 s\n", nil, "is neither numbers"},
	{"finished at: 12:30\n", nil, "is neither numbers"},
	{"y = 1, y = 2\n", nil, `gives "y" twice`},
	{"step = 5\n", []string{"y"}, "no number named y, only step"},
	{`{"lift": null}`, nil, "not a finite number"},
	{"1.5\ndone\n", nil, `"done", is neither numbers`},
	{"12-345\n", nil, "is neither numbers"},
	{"0x10 1_000\n", nil, "is neither numbers"},
	{"1.5,,2.5\n", nil, "is neither numbers"},
	{"3,14\n", nil, "comma that may be part of a number"},
	{"1,5;2,5e-3\n", nil, "comma that may be part of a number"},
	{"1,234.5\n", []string{"y"}, "comma that may be part of a number"},
	{"1 2 3\n", []string{"p", "q"}, "has 3 numbers where the study has 2"},
	{"[]\n", nil, "has no numbers"},
	{"{y: 1}\n", nil, "not valid JSON"},
	{`{"y": 1, "y": 2}`, nil, `gives "y" twice`},
	{`{"y": 1, "y": "failed"}`, nil, `gives "y" twice`},
	{`{"error": "diverged"}`, nil, "has no numbers"},
	{`{"error": 4}`, []string{"y"}, "no number named y"},

	{"log\n1 2 3\n", []string{"T[*]"}, "[T] [1 2 3]"},
	{"a b c\n1 2 3\n", []string{"T[*]"}, "[T] [1 2 3]"},
	{`{"T": [1, 2], "U": [3]}`, []string{"T[*]"}, "[T] [1 2]"},
	{"solving\nt,T,p\r\n0,20,1\r\n1,35,2\r\n\r\n", []string{"T[*]", "p"}, "[p T] [2 20 35]"},
	{"T\n20\n35\n", []string{"T[*]"}, "[T] [20 35]"},
	{"t T\n0 1\n\n#  t   T\n  [s] [K]\n ------\n   0  20\n   1  3.5D1\n", []string{"T[*]"}, "[T] [20 35]"},
	{"time;T\n00:00;20\n01:00;\n02:00;35\n", []string{"T[*]"}, "[T] [20 NaN 35]"},
	{"t T\n0 20\n1 35\n", []string{"Temp[*]"}, `headed "t T", has no column Temp`},
	{"t T\n0 20\nstep cut in half\n1 35\n", []string{"T[*]"}, `broken by the line "step cut in half"`},
	{"t T\n0 20\nt p\n0 1\n", []string{"T[*]"}, `"t p" starts a second table`},
	{"t T\n0 hot\n1 35\n", []string{"T[*]"}, `holds "hot", which is not a number`},
	{"t;T\n0;20,5\n1;35\n", []string{"T[*]"}, "[T] [20.5 35]"},
	{"t;T\n0,5;1.500\n1;987\n", []string{"T[*]"}, "could stand for decimals or for thousands"},
	{"t T\n0 1.2.3\n1 35\n", []string{"T[*]"}, `"1.2.3", which is not a number`},

	// A column is found however its header is spaced.
	{"     t     T\n0  0.0  20.0\n1  0.5  35.5\n2  1.0  48.1\n", []string{"T[*]"}, "[T] [20 35.5 48.1]"},
	{"     t     T\n0  0.0  20.0\n1  0.5  35.5\n", []string{"T"}, "[T] [35.5]"},
	{"time Outlet temp\n0 20\n1 35\n", []string{"Outlet temp[*]"}, "[Outlet temp] [20 35]"},
	{"Time step  T (K)\n0  20\n1  35\n", []string{"T[*]"}, "[T] [20 35]"},
	{"Index   v(in)  v(out)  \n-----\n0\t1\t0.5\t\n1\t1\t0.75\t\n", []string{"v(out)[*]"}, "[v(out)] [0.5 0.75]"},
	{"t V I\ns mV V\n0 1 7\n1 2 8\n", []string{"V[*]"}, "[V] [1 2]"},
	{"T is solved for\nstep 1\nstep 2\nstep 3\n# t T\n0 20\n", []string{"T[*]"}, "[T] [20]"},
	{"+---+----+\n| t | T  |\n+---+----+\n| 0 | 20 |\n| 1 | 35 |\n+---+----+\n", []string{"T[*]"}, "[T] [20 35]"},
	{"| t | T |\n| 0 | 20 |\n+---+----+\n", []string{"T"}, "[T] [20]"},
	{"t T\n0 1\n1 2\nPage 2\nt T\n2 3\n", []string{"T[*]"}, "[T] [1 2 3]"},
	{"t,T\n-,-\n0,20\n1,35\n", []string{"T[*]"}, "[T] [20 35]"},
	{"part lift\nwing 1\ntail 3\ntotal 4\n", []string{"lift"}, "[lift] [4]"},
	{"t,buckled\n0,no\n1,yes\n", []string{"buckled"}, "[buckled] [1]"},
	{`{"lift": 2, "ok": false}`, []string{"ok"}, "[ok] [0]"},

	// Pages are one table, unless its times start again.
	{"t T\n0 1\n1 2\nt T\n2 3\n3 4\n", []string{"T[*]"}, "[T] [1 2 3 4]"},
	{"t T\n0 1\n1 2\n\f\nt T\n---\n2 3\n3 4\n\nt T\n4 5\n", []string{"T[*]"}, "[T] [1 2 3 4 5]"},
	{"t T\n0 1\n1 2\n\nRC filter, page 2\nt T\n2 3\n", []string{"T[*]"}, "[T] [1 2 3]"},
	{"t T\n0 5\n1 5\nt T\n2 5\n3 6\n", []string{"T[*]"}, "[T] [5 5 5 6]"},
	{"t T\n0 1\n1 2\nt T\n2 1\n3 2\n", []string{"T[*]"}, "[T] [1 2 1 2]"},
	{"t T\n0 5\nt T\n1 7\nt T\n2 6\n", []string{"T[*]"}, "[T] [5 7 6]"},
	{"t T\n0 1\n1 2\nx p\n0 5\n1 6\nt T\n0 3\n1 4\nt T\n2 9\n", []string{"T[*]"}, "[T] [3 4 9]"},
	{"t T\n0 1\nstep cut in half\n1 2\nt T\n2 3\n3 4\n", []string{"T[*]"}, "broken by the line"},
	{"T\n1\n5\nT\n3\n4\n", []string{"T[*]"}, "no column shows whether it goes on"},

	// A name that is not found is an error.
	{"t p\n0 1\n1 2\n", []string{"T[*]"}, "has no column T"},
	{"Time step T\n0 20\n", []string{"T[*]"}, "does not give one name for each of its 2 columns"},
	{"t U\ns V\n0 20\n1 35\n", []string{"T[*]"}, "has no column T"},
	{"0 20\n1 35\n2 40\n", []string{"T[*]"}, "a table with no column headed T"},
	{"20\n35\n", []string{"T[*]"}, "a table with no column headed T"},
	{"cd,cl\n1,2\n", []string{"p", "q"}, "has no column p or q"},
	{"cd cl\n1 2\n3 4\n", []string{"p", "q"}, "has no column p or q"},
	{"cd p\n1 2\n", []string{"p", "q"}, "has no column q"},
	{"Computing T\n1.5,2.5\n", []string{"T[*]"}, "does not give one name"},
	{"INFO p written\nINFO done\n1.5 2.5 3.5\n", []string{"p"}, "broken by the line"},
	{"q p\n1 2\nslow step ahead\n3 4\n", []string{"p", "q"}, "broken by the line"},
	{"t T\n0 20\n1 35\ndiverged\n", []string{"T[*]"}, `"diverged"`},
	{"t T\n0 20\n1 35\n# diverged\n", []string{"T"}, `diverged"`},
	{"t T\n0 20\n1 35\n# it diverged here\n", []string{"T"}, "is neither numbers"},
	{"t T\n0 20\nElapsed 3.2\n", []string{"T"}, `"Elapsed 3.2"`},
	{"t T p\n0 20 1\n1 2\n2 40 3\n", []string{"T[*]"}, `broken by the line "1 2"`},
	{"   t    T\n0  0.0  20.0\n..  ...  ...\n99  9.9  71.3\n", []string{"T[*]"}, "broken by the line"},

	// Numbers on their own still go by their order.
	{"Starting solver\n1 2\n", []string{"p", "q"}, "[p q] [1 2]"},
	{"Computed p, q\n1 2\n", []string{"p", "q"}, "[p q] [1 2]"},
	{"Solving\n0.5\n0.25\n", []string{"p"}, "[p] [0.25]"},
	{"t,lift\n0,1\n2.5,3\n", []string{"y1", "y2"}, "[y1 y2] [2.5 3]"},
	{"iter p\n1 70\n2 71\n71.3\n", []string{"p"}, "[p] [71.3]"},
	{"p q\n1 2\nslow step ahead\n3 4\n", []string{"p", "q"}, "[p q] [3 4]"},
	{"T\n1.5 2.5\n", []string{"T[*]"}, "[T] [1.5 2.5]"},
	{"Solving T\n20 35 48\n", []string{"T[*]"}, "[T] [20 35 48]"},
	{"Solving T\n20.5 35 48\n", []string{"T[*]"}, "[T] [20.5 35 48]"},
	{"t T\n0 20\n1 35\n2 40\nProfile:\n20 35 48 50\n", []string{"T[*]"}, "[T] [20 35 48 50]"},
	{"t p T\n0 1 2\n1 4 5\n\nSummary\n1.5 2.5\n", []string{"T[*]"}, "[T] [1.5 2.5]"},
	{"T:\n1 2 3\n4 5 6\n", []string{"T[*]"}, "[T] [4 5 6]"},
}

func TestSimulatorOutput(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	for _, c := range outputCases {
		if got := readOutput(t, path, c.text, c.outputs); !strings.Contains(got, c.want) {
			t.Errorf("%q gave %s, want %s", c.text, got, c.want)
		}
	}
}

func TestLongOutputInAnyEncoding(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	text := strings.Repeat("step µ\r\n", 999) + `{"Δp":` + strings.Repeat(" ", 9000) + "2.5}" + strings.Repeat("\r\n", 5001)
	for _, e := range append([]encoding.Encoding{unicode.UTF8}, wideEncodings...) {
		encoded, _ := e.NewEncoder().String(text)
		if got := readOutput(t, path, encoded, nil); got != "[Δp] [2.5]" {
			t.Errorf("%v gave %s", e, got)
		}
	}
	if got := readOutput(t, path, strings.Repeat("1", 3<<20), nil); !strings.Contains(got, "longer than") {
		t.Errorf("an endless line gave %.50s", got)
	}
}

const float = `([-+]?\d+\.?\d*(?:[eE][-+]?\d+)?)`

var extractCases = []struct{ rule, text, want string }{
	{`g=^gain = (\S+)$`, "gain = 1\r\ngain = -2.5e-3\r\nno gain = 9\r\nngspice done\r\n", "[g] [-0.0025]"},
	{`g=gain=(\S+)`, "\x1b[1mgain=\x1b[0m0.15D+01, phase=3\n", "[g] [1.5]"},
	{`g=THD: ([\d.]+) %`, "temp\xe9rature\nTHD: 1.25 %\n", "[g] [1.25]"},
	{`g=température (\S+)`, "µ\ntemp\xe9rature 20\n", "[g] [20]"},
	{`g=Summary[\s\S]*?total +(\S+)`, "total 1\nSummary\n\ntotal   2\ntotal 3\n", "[g] [2]"},
	{`g=^.{10}(.{10})`, " 1.234E+00-5.678E-01 9.0\n", "[g] [-0.5678]"},
	{`g=is (\d+\.\d+)`, "it is 2.5.\n", "[g] [2.5]"},
	{`g=node-(\d+)`, "node-12\n", "[g] [12]"},

	{`g=gain = (\S+)`, "no result\n", "has no match for the pattern of g"},
	{`g=gain (dB) = (\S+)`, "gain (dB) = 3\n", "a literal bracket must be written"},
	{`g=gain = (\S+)`, "gain = 1\ngain = nan\n", "not a finite number"},
	{`g=gain = (\S+)`, "gain = 1\ngain = failed\n", `"failed", is not a number`},
	{`g=gain = (\S+)`, "gain = 3,14\n", "is not a number"},
	{`g=gain|(\d)`, "gain\n", "is not a number"},
	{`g=gain = ([\d.]+)`, "gain = 1.5e-3\n", `only a part of "1.5e-3"`},
	{`g=gain = (\d+)`, "gain = 1.5\n", `only a part of "1.5"`},
	{`g=gain.*(\d+\.\d+)`, "gain = 12.5\n", `only a part of "12.5"`},
	{`g=([\d.]+) dB`, "gain = -2.5 dB\n", `only a part of "-2.5"`},
	{`g=([\d.]+) dB`, "gain = 2.5e-03 dB\n", `only a part of "2.5e-03"`},
	{`T[*]=^ 41 +(\S+)`, " 41 20.\r\n 42 7\r\nstep 2\r\n 41 3.5E+01\r\n", "[T] [20 35]"},
	{`T[*]=(?s)T =(.*?)END`, "T = 1.0,2.5 3;\n 4, -5\nEND", "[T] [1 2.5 3 4 -5]"},
	{`T[*]=T (\S+)`, "T 1\nT nan\n", "[T] [1 NaN]"},
	{`T[*]=T (\S+)`, "T 1\nT 3,14\n", `"3,14", is not a number`},
	{`T[*]=T:(.*)`, "T: 1\nT: \nT: 3\n", `"", is not a number`},
	{`T[*]=T ([\d.]+)`, "T 1.5e3\nT 2\n", `only a part of "1.5e3"`},
	{`T[*]=T (\S+)`, "none\n", "has no match for the pattern of T"},

	// No value comes from a part of a number.
	{`g=x = ` + float, "x = 0.1234-100\n", `only a part of "0.1234-100"`},
	{`g=` + float, "0.1234-100\n", `only a part of "0.1234-100"`},
	{`g=x = ` + float, "x = 0.1234Q-10\n", `only a part of "0.1234Q-10"`},
	{`g=x = ` + float, "x = 3,14\n", `only a part of "3,14"`},
	{`g=` + float, "x = 3,14\n", `only a part of "3,14"`},
	{`g=x = ` + float, "x = 1,234.5\n", `only a part of "1,234.5"`},
	{`g=` + float + ` N`, "x = 1,234.5 N\n", `only a part of "1,234.5"`},
	{`g=x = ` + float, "x = 1,000\n", `only a part of "1,000"`},
	{`g=x = ` + float, "x = 1.234,5\n", `only a part of "1.234,5"`},
	{`g=x = ` + float, "x = 1'234.5\n", "only a part of"},
	{`g=x = ` + float, "x = 1\u202f234.5\n", "only a part of"},
	{`g=x = ` + float, "x = 1.5 x 10^3\n", "only a part of"},
	{`g=x = ` + float, "x = 1.5*^3\n", "only a part of"},
	{`g=x = ` + float, "x = -1.#IND\n", "only a part of"},
	{`g=x = ` + float, "x = 1_000.5\n", `only a part of "1_000.5"`},
	{`g=x = ` + float, "x = 1/3\n", `only a part of "1/3"`},
	{`g=x = ` + float, "x = 12:30\n", `only a part of "12:30"`},
	{`g=x = ` + float, "x = 1.2.3\n", `only a part of "1.2.3"`},
	{`g=x = ` + float + `/`, "x = 5/100\n", "[g] [5]"},
	{`g=x = ` + float, "x = 4.7k\n", `only a part of "4.7k"`},
	{`g=` + float + ` dB`, "x = −2.5 dB\n", "only a part of"},
	{`T[*]=T ` + float, "T 1\nT 3,14\n", `only a part of "3,14"`},
	{`g=x = ` + float, "x = 2.500, y = 3\n", "[g] [2.5]"},
	{`g=x = ` + float, "x = 12mm\n", "[g] [12]"},
	{`g=x = ` + float + `k`, "x = 4.7k\n", "[g] [4.7]"},
	{`g=^\d+,(\d+)`, "5,250\n", "[g] [250]"},
	{`g=^([^,]+)`, "5,250\n", "[g] [5]"},
	{`g=^` + float, "1.5,2.5\n", "[g] [1.5]"},
	{`g=^(.{7})`, "  1.234-567.890\n", "[g] [1.234]"},

	// Nor does an earlier line stand in for a later one.
	{`g=res = ` + float, "res = 12.5\nres = *******\n", `"res = *******" has no number`},
	{`g=res = +(\S+)`, "res =  12.5\nres =*******\n", "has no number"},
	{`g=res = ` + float, "res = 12.5\nres = NaN\n", "has no number"},
	{`g=res = ` + float, "res = 12.5\nres = overflow\n", "has no number"},
	{`g=res = ` + float, "res = 12.5\nres = \n", "has no number"},
	{`g=res ` + float, "res 12.5\nres diverged\n", "has no number"},
	{`g=res = ([\d.]+)`, "res = 12.5\nres = -3\n", "has no number"},
	{`g=res = (\d+\.\d+)$`, "res = 12.5\nres = 1e-05\n", "has no number"},
	{`g=res.* (\d+\.\d+)`, "res is 12.5\nres is Infinity\n", "has no number"},
	{`g=([\d.]+) dB`, "2.5 dB\n-inf dB\n", "has no number"},
	{`g=^ *([\d.]+)$`, " 2.5\n*****\n", "has no number"},
	{`T[*]=T = ` + float, "T = 1\nT = ****\nT = 3\n", "has no number"},
	{`g=res = ` + float, "res = ****\nres = 12.5\n", "[g] [12.5]"},
	{`g=gain ` + float, "gain 12.5\ngain computed\ngain2 7\n", "[g] [12.5]"},
	{`g=([\d.]+) dB`, "2.5 dB\nall in dB\n", "[g] [2.5]"},
	{`g=(\d+\.\d+)`, "2.5\n" + strings.Repeat("*", 60) + "\ntook 3 s\n", "[g] [2.5]"},
	{`T[*]=^ +41 +(\S+)`, " 41 2\n 410 3\n 41 4\n", "[T] [2 4]"},

	{`[*]=(\d)`, "", "must be NAME=REGEX"},
	{`gain`, "", "must be NAME=REGEX"},
	{`=(\d)`, "", "must be NAME=REGEX"},
	{`g=\d+`, "", "needs a group"},
	{`g=(\d+`, "", "missing closing )"},
}

func TestExtract(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	for _, c := range extractCases {
		if got := readWith(t, []string{c.rule}, path, c.text, nil); !strings.Contains(got, c.want) {
			t.Errorf("%s in %q gave %s, want %s", c.rule, c.text, got, c.want)
		}
	}
	beside := []string{`p=p (\S+)`, `q=q (\S+)`}
	if got := readWith(t, beside, path, "p 1\n7\n", []string{"last"}); got != "[last p q] [7 1 NaN]" {
		t.Errorf("beside a last line, got %s", got)
	}
}

func TestExtractFromALongReport(t *testing.T) {
	t.Parallel()
	path, c := filepath.Join(t.TempDir(), "out"), []string{`g=gain\s+(\S+)`}
	for _, e := range wideEncodings {
		encoded, _ := e.NewEncoder().String("gain 2.5\r\nµ\r\n")
		if got := readWith(t, c, path, encoded, nil); got != "[g] [2.5]" {
			t.Errorf("%v gave %s", e, got)
		}
	}
	// The match lies across the start of one window, and then across the end of the next.
	for _, following := range []int{window - 4, window - longestLine - 4, window + longestLine} {
		text := "gain 1\n" + strings.Repeat("\n", 99) + "gain\n123456.5\n" + strings.Repeat(".", following-1) + "\n"
		if got := readWith(t, c, path, text, nil); got != "[g] [123456.5]" {
			t.Errorf("with %d bytes after it, got %s", following, got)
		}
	}
}

func FuzzExtract(f *testing.F) {
	for _, c := range extractCases {
		f.Add(c.rule, c.text)
	}
	path := filepath.Join(f.TempDir(), "out")
	f.Fuzz(func(t *testing.T, rule, text string) {
		c := []string{rule}
		got := readWith(t, c, path, text, nil)
		if charset.Wide([]byte(text)) != nil || strings.ContainsAny(text, "\r\x00") {
			return
		}
		if windows := readWith(t, c, path, strings.ReplaceAll(text, "\n", "\r\n"), nil); windows != got {
			t.Fatalf("CR LF changed %s to %s", got, windows)
		}
	})
}

// FuzzColumns reads a series from the table that ends a result.
func FuzzColumns(f *testing.F) {
	for _, c := range outputCases {
		f.Add(c.text, len(c.outputs) > 1)
	}
	path := filepath.Join(f.TempDir(), "out")
	f.Fuzz(func(t *testing.T, text string, beside bool) {
		outputs := []string{"T[*]"}
		if beside {
			outputs = append(outputs, "p")
		}
		got := readOutput(t, path, text, outputs)
		if charset.Wide([]byte(text)) != nil {
			return
		}
		if padded := readOutput(t, path, text+"\n\n", outputs); padded != got && charset.Wide([]byte(text+"\n\n")) == nil {
			t.Fatalf("blank lines changed %s to %s", got, padded)
		}
	})
}

func TestValuesSurviveTheRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, "v")
		if got, ok := numeral.Printed(numeral.Format(v)); !ok || got != v {
			t.Fatalf("%v came back as %v", v, got)
		}
	})
}

func FuzzSimulatorOutput(f *testing.F) {
	for _, c := range outputCases {
		f.Add(c.text, len(c.outputs) > 0)
	}
	path := filepath.Join(f.TempDir(), "out")
	f.Fuzz(func(t *testing.T, text string, known bool) {
		var outputs []string
		if known {
			outputs = []string{"p", "q"}
		}
		got := readOutput(t, path, text, outputs)
		if charset.Wide([]byte(text)) != nil {
			return
		}
		if logged := readOutput(t, path, "a log line\n"+text+"\n\n", outputs); logged != got && !strings.Contains(got, "is empty") {
			t.Fatalf("a log line changed %s to %s", got, logged)
		}
	})
}

func TestArraysAreReadAsSeries(t *testing.T) {
	t.Parallel()
	r, err := NewReader("", nil, square)
	must(t, err)
	three := layout.Layout{Outputs: []string{"p"}, Series: []dgsmal.SeriesOutput{{Name: "T", Steps: 3}}}
	long := strings.Repeat("0.12345678901234567,\n    ", 99_999)
	for _, c := range []struct {
		set        layout.Layout
		text, want string
	}{
		{layout.Layout{}, `{"T": [1, 2.5, -3e0], "p": 4}`, "[p T] [4 1 2.5 -3]"},
		{layout.Layout{}, `{'T': (np.float64(1.0), nan), 'tags': ['a'], 'grid': [[1]], 'none': []}`, "[T] [1 NaN] ignoring [tags grid]"},
		{layout.Layout{}, `[1, 2]`, "[y1 y2] [1 2]"},
		{layout.Layout{Outputs: []string{"T", "p"}}, `{"T": [1, 2], "p": 4}`, "[p T] [4 1 2]"},
		{three, `{"T": null, "p": 4}`, "[p T] [4]"},
		{three, "t T p\n0 hot 3\n1 35 4", "[p T] [4]"},
		{three, `4 1 2 3`, "[p T] [4 1 2 3]"},
		{three, `{"T": [1, 2], "p": 4}`, "[p T] [4 1 2]"},
		{three, `{"T": [], "p": 4}`, "[p T] [4]"},
		{three, "log\n{\n  \"T\": [" + long + "1]\n}", "[p T] and 100001 values"},
		{three, `{"T": [` + strings.ReplaceAll(long, "\n", "") + "1]}", "[p T] and 100001 values"},
	} {
		dir := t.TempDir()
		must(t, os.WriteFile(filepath.Join(dir, "stdout.log"), []byte(c.text+"\n"), 0o666))
		reading, err := r.Read(dir, []float64{0.5, 0.5}, Wanted{Layout: c.set})
		must(t, err)
		got := reading.Failure
		if runvalues.AnyPresent(reading.Y) {
			got = fmt.Sprint(reading.Names(), reading.Y)
		}
		if len(reading.Y) > 9 {
			got = fmt.Sprint(reading.Names(), " and ", len(reading.Y), " values")
		}
		if reading.Ignored != nil {
			got += fmt.Sprint(" ignoring ", reading.Ignored)
		}
		if got != c.want {
			t.Errorf("%.50s: got %s, want %s", c.text, got, c.want)
		}
	}
}
