package deck

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestFormatsAgreeWithPrintf(t *testing.T) {
	if _, err := exec.LookPath("awk"); err != nil {
		t.Skip("awk lends C's printf to this test")
	}
	for spec := range strings.SplitSeq("%10.3E|%e|%.0e|%f|%8.2f|%-9.1f|%+08.2f|% .3f|%#.0f|%.f|%g|%G|%.3g|%12.8g|%.0g", "|") {
		values := []string{"0", "1", "-0.00001234", "0.0001", "2.5", "100000", "999999.7", "123456789", "-1e100"}
		out, err := exec.Command("awk", slices.Concat([]string{`BEGIN { for (i = 1; i < ARGC; i++) printf "` + spec + `\n", ARGV[i] + 0 }`}, values)...).Output()
		must(t, err)
		format, _ := parseFormat(spec)
		for i, want := range strings.Split(strings.TrimSuffix(string(out), "\n"), "\n") {
			if v, _ := strconv.ParseFloat(values[i], 64); format.write(v) != want {
				t.Errorf("%s wrote %v as %q, want %q", spec, v, format.write(v), want)
			}
		}
	}
}

func planFor(in dgsmal.Input, arg string) (*Plan, error) {
	self, _ := os.Executable()
	return New(Spec{Command: []string{self, arg}}, dgsmal.Inputs{in}, "")
}

func TestValuesAreRoundedAsWritten(t *testing.T) {
	for _, c := range []struct {
		in         dgsmal.Input
		arg        string
		x, rounded float64
		want       string
	}{
		{dgsmal.Uniform("a", 0, 1e4), "|{a:%10.3E}|{a}|", 1234.56, 1235, "| 1.235E+03|1235|"},
		{dgsmal.Uniform("a", 0, 1e3), "{a:%.1lf} {a:%.2e}", 123.456, 124, "124.0 1.24e+02"},
		{dgsmal.Uniform("a", 0, 9), "{a:%03d}{a:%-3i}", 6.7, 7, "0077  "},
		{dgsmal.Uniform("a", -1, 1), "{a:%.2f}", -0.001, 0, "0.00"},
		{dgsmal.LogUniform("a", 0.001, 1), "{a:%.2f}", 0.002, 0.01, "0.01"},
		{dgsmal.Uniform("a", 0, 0.999), "{a:%4.2f}", 0.999, 0.99, "0.99"},
		{dgsmal.Uniform("x_{1}:b", 0, 1), "{x_{1}:b:%.1f} {a: 1} {now:%Y}", 0.26, 0.3, "0.3 {a: 1} {now:%Y}"},
		{dgsmal.Uniform("a", 0, 1), "a = {a}; print(f'{a:.3f}')", 0.25, 0.25, "a = 0.25; print(f'{a:.3f}')"},
	} {
		p, err := planFor(c.in, c.arg)
		must(t, err)
		x, err := p.Round([]float64{c.x})
		must(t, err)
		if args, _ := p.arguments(x, ""); x[0] != c.rounded || args[1] != c.want {
			t.Errorf("%s at %v gave %v and %q", c.arg, c.x, x, args[1])
		}
	}
}

func TestBadFormatsAreRefusedInThePlan(t *testing.T) {
	for arg, want := range map[string]string{
		"{a:%s}": "is a number", "{a:%}": "needs a C format", "{a:%10.3}": "needs a C format", "{a:%f %f}": "needs a C format",
		"{a:%8.3f": "needs a C format", "{a:%*f}": "needs a C format", "{a:10.3f}": "needs a C format", "--a={a:F10.3}": "needs a C format",
		"{b:%8.3f}": "names no input", "{a:%6.2f}": `"1000.00" is too wide for the 6 places of {a:%6.2f}`, "{a:%.0e}": "too few digits",
	} {
		_, err := planFor(dgsmal.Uniform("a", 960, 1000), arg)
		wantError(t, err, want)
	}
	p, err := planFor(dgsmal.Normal("a", 50, 1), "{a:%5.2f}")
	must(t, err)
	_, err = p.Round([]float64{100})
	wantError(t, err, "too wide")
}

// Whatever the template, each field holds exactly the value that is recorded.
func FuzzTemplate(f *testing.F) {
	f.Add("µ {a}\r\n{{débit max:%12.4E}} {a:%5.3f}{a:%.2g} {a: 1} {b:%d", 0.3, 1234.5)
	f.Add("{de\u0301bit max:%+09d} {d\xe9bit max:%#.3G}", 1.0, 0.0)
	names := newLexicon(awkward.Names())
	f.Fuzz(func(t *testing.T, text string, a, b float64) {
		parsed, err := names.parse(text)
		if err != nil {
			return
		}
		p := &Plan{inputs: awkward, templates: []*template{{form: parsed, text: text}}}
		if p.gatherFormats() != nil || !(a >= 0 && a <= 1 && b >= 0 && b <= 1e7) {
			return
		}
		x, err := p.Round([]float64{a, b})
		if err != nil {
			return
		}
		rest := text
		for _, field := range parsed.fields {
			written, in := field.format.write(x[field.input]), awkward[field.input]
			v, err := strconv.ParseFloat(strings.TrimSpace(written), 64)
			if err != nil || v != x[field.input] || math.Abs(v-in.Quantile(0.5)) > in.Quantile(0.5) || field.format.width > 0 && len(written) != field.format.width {
				t.Fatalf("%s wrote %v as %q", field.format.spec, x[field.input], written)
			}
			var kept bool
			if rest, kept = strings.CutPrefix(rest, field.before+"{"); !kept {
				t.Fatalf("%q was not kept", field.before)
			}
			_, rest, _ = strings.Cut(rest, "}")
		}
		if rest != parsed.rest {
			t.Fatalf("the end %q became %q", rest, parsed.rest)
		}
	})
}

func TestTheReachOfNewDistributions(t *testing.T) {
	lower, upper := Reach(dgsmal.Exponential("e", 2, 1))
	if math.Abs(lower-(1-2*math.Log1p(-0.001))) > 1e-6 || math.Abs(upper-(1+2*math.Log(1000))) > 1e-6 {
		t.Errorf("got %v to %v", lower, upper)
	}
	if lower, upper := Reach(dgsmal.Normal("n", 0, 1).Cut(4, math.Inf(1))); lower != 4 || upper < 5 || upper > 6 {
		t.Errorf("got %v to %v", lower, upper)
	}
}

func TestAFieldWithoutADecimalPointIsWarnedOf(t *testing.T) {
	for _, c := range []struct {
		in        dgsmal.Input
		arg, want string
	}{
		{dgsmal.Uniform("E", 5000, 6936), "{E:%10.4g}", "can write 5968 with no decimal point, which a Fortran field such as F10.3 reads as a thousandth of that; {E:%#10.4g} always"},
		{dgsmal.Uniform("E", 1.5, 2.7), "{E:%-10G}", "can write 2 with"},
		{dgsmal.Uniform("E", 1.5e-7, 2.7e-7), "{E:%12g}", "can write 2e-07 with"},
		{dgsmal.Uniform("E", 1, 900), "{E:%8.0f}", "{E:%#8.0f}"},
		{dgsmal.Uniform("E", 1, 900), "{E:%8.0E}", "{E:%#8.0E}"},
		{dgsmal.Choice("E", "2.5", "4.0"), "{E:%8g}", "can write 4 with"},
		{dgsmal.Uniform("E", 5000, 6936), "{E:%#10.4g} {E:%.4g} {E:%10.3E} {E:%6d}", ""},
		{dgsmal.Uniform("E", 0.2, 0.4), "{E:%10.4g}", ""},
		{dgsmal.Uniform("E", 0, 0), "{E:%10.4g}", ""},
	} {
		p, err := planFor(c.in, c.arg)
		must(t, err)
		if got := strings.Join(p.notes, "\n"); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s gave %q, want %q", c.arg, got, c.want)
		}
	}
	if format, _ := parseFormat("%#10.4g"); format.write(5968) != "     5968." {
		t.Errorf("what is offered writes %q", format.write(5968))
	}
}

func TestAFixedValueIsNotChangedByItsFormat(t *testing.T) {
	for _, arg := range []string{"{g:%8.0f}", "{g:%d}", "{g:%.1e}", "{g} {g:%.2g}"} {
		_, err := planFor(dgsmal.Uniform("g", 9.81, 9.81), arg)
		wantError(t, err, "too few digits", "would be run as")
	}
	for value, want := range map[float64]string{9.81: "[]", 9.80665: `["g" is fixed at 9.80665, but its format rounds that to 9.807]`} {
		p, err := planFor(dgsmal.Uniform("g", value, value), "{g:%10.3E}")
		if must(t, err); fmt.Sprint(p.notes) != want {
			t.Errorf("%v gave %q", value, p.notes)
		}
	}
}
