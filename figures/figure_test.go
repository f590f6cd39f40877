package figures

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/acq"
)

// markup is text that a careless page would run.
const markup = `</script><img src=x onerror="window.ran=1"> __f__window.ran=1__f__ é & $x$`

func sampleFigure() Figure {
	x, y := []float64{1, 2, 3}, []float64{4, 2, 1}
	lo, hi := []float64{3, 1, -1}, []float64{5, 3, 2}
	return Figure{Name: "sample", Title: markup, Caption: "σ² and 😀", Columns: 2, Panels: []Panel{
		{Title: markup, XLabel: markup, LogY: true, Series: []Series{
			{Name: markup, X: x, Y: y, Lo: lo, Hi: hi},
			{Name: "seen", Kind: Points, X: x, Y: y, Lo: lo, Hi: hi},
			{Kind: Rules, X: x[1:2]},
		}},
		{},
		{Categories: []string{"a", markup, ""}, Series: []Series{{Kind: Bars, Y: y, Lo: lo, Hi: hi}}},
	}}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// svgTexts returns the text of an SVG image, which must be well-formed.
func svgTexts(t *testing.T, image []byte) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(image)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			texts = append(texts, string(text))
		}
	}
}

func TestFilesAreStableAndSmall(t *testing.T) {
	for extension, start := range map[string]string{".svg": "<?xml", ".pdf": "%PDF", ".PNG": "\x89PNG"} {
		var files [3][]byte
		for i := range files {
			path := filepath.Join(t.TempDir(), "f"+extension)
			if err := sampleFigure().Save(path); err != nil {
				t.Fatal(err)
			}
			files[i] = must(os.ReadFile(path))
		}
		if !bytes.HasPrefix(files[0], []byte(start)) || len(files[0]) > 50_000 {
			t.Errorf("%s: %d bytes that start with %q", extension, len(files[0]), files[0][:5])
		}
		if !bytes.Equal(files[0], files[1]) || !bytes.Equal(files[0], files[2]) {
			t.Errorf("%s differs from one run to the next", extension)
		}
	}
	if pdf := must(sampleFigure().PDF()); !bytes.Contains(pdf, []byte("/CreationDate (D:1970")) {
		t.Error("the PDF holds the time of day")
	}
	if err := sampleFigure().Save("f.gif"); err == nil {
		t.Error("an unknown format was accepted")
	}
}

func TestBarsHaveTheirLengths(t *testing.T) {
	f := Figure{Panels: []Panel{{Categories: []string{"a", "b"}, Series: []Series{
		{Kind: Bars, Y: []float64{3, 1}, Style: Style{Color: "#ff0000"}},
	}}}}
	image := must(png.Decode(bytes.NewReader(must(f.PNG()))))
	var red [2]float64 // in the upper and the lower bar
	bar, inBar := -1, false
	for y := range image.Bounds().Dy() {
		count := 0.0
		for x := range image.Bounds().Dx() {
			if r, g, _, _ := image.At(x, y).RGBA(); r > 2*g {
				count++
			}
		}
		if count > 0 && !inBar {
			bar++
		}
		if inBar = count > 0; inBar {
			red[bar] = max(red[bar], count)
		}
	}
	if ratio := red[0] / red[1]; math.Abs(ratio-3) > 0.05 {
		t.Errorf("bars of 3 and 1 are %v pixels long", red)
	}
}

func TestTextStaysText(t *testing.T) {
	f := sampleFigure()
	f.Caption = "bell\a and \xff"
	if texts := strings.Join(svgTexts(t, must(f.SVG())), "\n"); !strings.Contains(texts, markup) {
		t.Errorf("the SVG lost the title: %s", texts)
	}
	element := string(must(f.Chart().HTML(nil)))
	if strings.Count(element, "</script") != 1 || strings.Contains(element, "<img") {
		t.Errorf("text became markup in %s", element)
	}
}

func TestSVGTextKeepsItsRoomInAnyFont(t *testing.T) {
	f := sampleFigure()
	f.Title, f.Caption = "MMMMMMMMMM", "温度"
	image := string(must(f.SVG()))
	// An M is 0.833 em wide. Only the caption has glyphs of unknown width.
	if !strings.Contains(image, `textLength="100.0"`) || strings.Count(image, "<text x=") != 1 || !strings.Contains(image, "Arial") {
		t.Errorf("text is not held to its width in\n%.1500s", image)
	}
}

func TestBadFiguresAreRefused(t *testing.T) {
	one, two := []float64{1}, []float64{1, 2}
	for want, panel := range map[string]Panel{
		"1 values in X and 2 in Y": {Series: []Series{{X: one, Y: two}}},
		"2 in Lo and 0 in Hi":      {Series: []Series{{X: two, Y: two, Lo: two}}},
		"2 bars for 1 categories":  {Categories: []string{"a"}, Series: []Series{{Kind: Bars, Y: two}}},
		"holds only bars":          {Categories: []string{"a"}, Series: []Series{{X: one, Y: one}}},
		"#rrggbb":                  {Series: []Series{{Style: Style{Color: "red;x:y"}}}},
		"unknown dash":             {Series: []Series{{Style: Style{Dash: 99}}}},
		"unknown marker":           {Series: []Series{{Style: Style{Marker: -1}}}},
		"needs a name":             {Series: []Series{{Hidden: true}}},
		"unknown kind":             {Series: []Series{{Kind: 9}}},
	} {
		f := Figure{Panels: []Panel{panel}}
		_, still := f.SVG()
		_, live := f.Chart().Page()
		if !strings.Contains(fmt.Sprint(still), want) || !strings.Contains(fmt.Sprint(live), want) {
			t.Errorf("want %q, got %v and %v", want, still, live)
		}
	}
	if _, err := (Figure{}).PNG(); err == nil {
		t.Error("a figure without panels was drawn")
	}
}

func TestAnyValuesCanBeDrawn(t *testing.T) {
	value := rapid.SampledFrom([]float64{
		0, 1, -1, 1 + 1e-15, 1 + 1e-9, 71.3, 1e-300, 5e-324, 1e300, -1e300, math.MaxFloat64, math.NaN(), math.Inf(1), math.Inf(-1),
	})
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 3).Draw(t, "n")
		values := func() []float64 { return rapid.SliceOfN(value, n, n).Draw(t, "values") }
		s := Series{Kind: Kind(rapid.IntRange(0, 3).Draw(t, "kind")), X: values(), Y: values(), Lo: values(), Hi: values()}
		p := Panel{LogX: rapid.Bool().Draw(t, "log x"), LogY: rapid.Bool().Draw(t, "log y"), Series: []Series{s}}
		if s.Kind == Bars {
			p.Categories = make([]string, n)
		}
		f := Figure{Panels: []Panel{p}}
		if image := must(f.SVG()); bytes.Contains(image, []byte("NaN")) || bytes.Contains(image, []byte("Inf")) {
			t.Fatalf("a coordinate is not finite in %s", image)
		}
		if element := must(f.Chart().HTML(nil)); !strings.Contains(string(element), `"views"`) {
			t.Fatalf("no data in %s", element)
		}
	})
}

func TestTicks(t *testing.T) {
	for want, s := range map[string]span{
		"0 0.1 0.2 0.3":              {lo: 0, hi: 0.3},
		"−10 0 10":                   {lo: -12, hi: 16},
		"1000.001 1000.002 1000.003": {lo: 1000.0005, hi: 1000.0035},
		"1e7 2e7 3e7":                {lo: 0.9e7, hi: 3.2e7},
		"0.5 1 2 5":                  {0.4, 6, true},
		"1e−6 1e−4 0.01 1 100":       {1e-7, 200, true},
		"2.2 2.4 2.6 2.8":            {2.1, 2.9, true},
	} {
		var labels []string
		for _, tick := range s.ticks(4) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("ticks of %v: got %s, want %s", s, got, want)
		}
	}
}

func TestMethodsDifferInGreyscale(t *testing.T) {
	names := []string{"auto"}
	for _, info := range acq.List() {
		names = append(names, info.Name)
	}
	owners := map[Style]string{}
	for _, name := range names {
		style := MethodStyle(name)
		if err := style.check(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		style.Color = ""
		if other, taken := owners[style]; taken {
			t.Errorf("%s and %s differ only in colour", name, other)
		}
		owners[style] = name
	}
}
