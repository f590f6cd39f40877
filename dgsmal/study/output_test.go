package study

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

var wideEncodings = []encoding.Encoding{
	unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
}

// readOutput returns the names and values in a simulator's output, or the error.
func readOutput(t testing.TB, path, text string, outputs []string) string {
	line, _, err := lastLine(writeFile(t, path, text))
	if err != nil {
		return err.Error()
	}
	names, y, err := parseResult(line, outputs, map[string]float64{"a": 0.5, "b": 0.5})
	if err != nil {
		return err.Error()
	}
	if len(y) == 0 || anyPresent(y) && len(names) != len(y) {
		t.Fatalf("%q gave %v for %q", text, y, names)
	}
	return fmt.Sprint(names, y)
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
	{"-nan(ind) Infinity ***** 1e999 -1.#IND\n", nil, "[NaN NaN NaN NaN NaN]"},
	{"1,2\n", []string{"p", "q"}, "[p q] [1 2]"},
	{"NaN\n", []string{"p", "q"}, "[NaN]"},
	{`{"z": 1, "status": "NaN is \"inf\"", "a": 0.5, "v": [1], "débit": -Infinity, "m": 2e3}`, nil, "[z débit m] [1 NaN 2000]"},
	{"{\"d\xe9bit\": 1}", nil, "[débit] [1]"},
	{`{"q": 2, "extra": 3, "p": 1}`, []string{"p", "q", "r"}, "[p q r] [1 2 NaN]"},
	{`{"b": 7, "version": "1.2"}`, nil, "[b] [7]"},
	{`{"p": "1.5"}`, nil, "[p] [1.5]"},

	{"{\n \"y\": 1\n}\n", nil, "print it on one"},
	{"", nil, "printed nothing"},
	{"1.5\ndone\n", nil, `"done", is neither numbers`},
	{"result = 1.5\n", nil, "is neither numbers"},
	{"12-345\n", nil, "is neither numbers"},
	{"0x10 1_000\n", nil, "is neither numbers"},
	{"1.5,,2.5\n", nil, "is neither numbers"},
	{"3,14\n", nil, "comma that may be part of a number"},
	{"1,5;2,5e-3\n", nil, "comma that may be part of a number"},
	{"1,234.5\n", []string{"y"}, "comma that may be part of a number"},
	{"1 2 3\n", []string{"p", "q"}, "has 3 numbers where the study has 2"},
	{"[]\n", nil, "has no numbers"},
	{"{'y': 1}\n", nil, "not valid JSON"},
	{`{"y": 1, "y": 2}`, nil, `gives "y" twice`},
	{`{"error": "diverged"}`, nil, "has no numbers"},
	{`{"error": 4}`, []string{"y"}, "no number named y"},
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

func TestValuesSurviveTheRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, "v")
		if got, ok := parseValue(formatValue(v)); !ok || got != v {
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
		if encodingOf([]byte(text)) != nil {
			return
		}
		if logged := readOutput(t, path, "a log line\n"+text+"\n\n", outputs); logged != got && !strings.Contains(got, "printed nothing") {
			t.Fatalf("a log line changed %s to %s", got, logged)
		}
	})
}
