package deck

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"example.com/gsa/dgsmal"
)

var (
	antenna   = dgsmal.Choice("a", "whip", "dipole")
	frequency = dgsmal.Choice("a", "9.70", "11.85", "1.37D1")
)

func TestLevelsFillTheirFields(t *testing.T) {
	for _, c := range []struct {
		in   dgsmal.Input
		arg  string
		want []string
	}{
		{antenna, "[{a:%7s}|{a:%-6s}|{a:%s}]", []string{"[   whip|whip  |whip]", "[ dipole|dipole|dipole]"}},
		{frequency, "{a:%5.2f}|{a:%-6s}|{a}", []string{" 9.70|9.70  |9.70", "11.85|11.85 |11.85", "13.70|1.37D1|1.37D1"}},
		{dgsmal.Choice("a", "50", "-2"), "{a:%3d}", []string{" 50", " -2"}},
		{dgsmal.Choice("a", "2.5"), "{a:%9.2E}", []string{" 2.50E+00"}},
	} {
		p, err := planFor(c.in, c.arg)
		must(t, err)
		for place, want := range c.want {
			x, err := p.Round([]float64{float64(place)})
			must(t, err)
			if args, _ := p.arguments(x, ""); x[0] != float64(place) || args[1] != want {
				t.Errorf("%s at level %d gave %v and %q, want %q", c.arg, place, x, args[1], want)
			}
		}
	}
}

func TestFormatsThatSpoilALevelAreRefused(t *testing.T) {
	for _, c := range []struct {
		in        dgsmal.Input
		arg, want string
	}{
		{antenna, "{a:%5s}", `"dipole" is too wide for the 5 places of {a:%5s}`},
		{antenna, "{a:%6.6s}", "no precision"},
		{antenna, "{a:%06s}", "such as %-13s"},
		{antenna, "{a:A13}", "such as %-13s"},
		{antenna, "{b:%-13s}", "names no input"},
		{antenna, "{a:%5.2f}", `"whip" is not one; use {a:%6s} or {a:%-6s}`},
		{dgsmal.Choice("a", "1", "inf"), "{a:%5.2f}", `"inf" is not one`},
		{frequency, "{a:%4.2f}", `"11.85" is too wide`},
		{frequency, "{a:%5.1f}", `would write the level "11.85" as "11.8"`},
		{frequency, "{a:%5d}", `would write the level "9.70" as "10"`},
		{dgsmal.Choice("a", "1", "9007199254740993"), "{a:%d}", `as "9007199254740992"`},
		{dgsmal.Choice("a", "1.1", "1.10"), "{a:%5.2f}", `"1.1" and "1.10" alike`},
		{dgsmal.Integer("a", 1, 9), "{a:%5s}", `"a" is a number`},
	} {
		_, err := planFor(c.in, c.arg)
		wantError(t, err, c.want)
	}
}

func TestWidthsCountBytesExceptInWideText(t *testing.T) {
	inputs := dgsmal.Inputs{dgsmal.Choice("a", "été", "hiver")}
	for _, e := range append([]encoding.Encoding{unicode.UTF8}, wideEncodings...) {
		want := "[été   ]"
		if e == unicode.UTF8 {
			want = "[été ]"
		}
		deck, _ := e.NewEncoder().String("[{a:%-6s}]")
		template, err := readTemplate(writeFile(t, filepath.Join(t.TempDir(), "deck"), deck), newLexicon(inputs.Names()))
		must(t, err)
		if got, _ := e.NewDecoder().Bytes(template.fill(inputs, []float64{0})[0].Data); string(got) != want {
			t.Errorf("%v: got %q, want %q", e, got, want)
		}
	}
	_, err := planFor(dgsmal.Choice("a", "été", "mai"), "{a:%4s}")
	wantError(t, err, "too wide", "5 bytes")
}

func TestALevelIsNeverAFileName(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"whip", "  whip"} {
		must(t, os.WriteFile(name, nil, 0o666))
	}
	for _, c := range []struct {
		in        dgsmal.Input
		arg, want string
	}{
		{antenna, "{a:%6s}", "  whip"},
		{antenna, "--kind={a:%6s}", "--kind=  whip"},
		{dgsmal.Choice("a", "-k=whip", "-q"), "{a}", "-k=whip"},
	} {
		p, err := planFor(c.in, c.arg)
		must(t, err)
		if args, _ := p.arguments([]float64{0}, ""); args[1] != c.want {
			t.Errorf("%s became %q", c.arg, args[1])
		}
	}
}
