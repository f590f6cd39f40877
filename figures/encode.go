package figures

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/figures/internal/canvas"
)

// SVG returns f as an SVG image.
func (f Figure) SVG() ([]byte, error) { return f.forPage().encode(canvas.SVG) }

// PDF returns f as a PDF document of one page.
func (f Figure) PDF() ([]byte, error) { return f.forPage().encode(canvas.PDF) }

// PNG returns f as a PNG image with 120 pixels to the inch, or 192 if it is set for print.
func (f Figure) PNG() ([]byte, error) {
	if f.Print {
		return f.encode(canvas.PNG(120 * printZoom))
	}
	return f.encode(canvas.PNG(120))
}

// forPage drops what a printed page sets in its own type.
func (f Figure) forPage() Figure {
	if f.Print {
		f.Title, f.Caption = "", ""
	}
	return f
}

func (f Figure) encode(format canvas.Format) ([]byte, error) {
	f, err := f.prepared()
	if err != nil {
		return nil, err
	}
	for i := range f.Panels {
		f.Panels[i].Series = slices.DeleteFunc(f.Panels[i].Series, func(s Series) bool { return s.Hidden })
	}
	l := newLayout(f)
	width, height := l.size()
	return format(width, height, l.draw)
}

// Save writes f to a file in the format that its extension names: .svg, .pdf or .png. Text in a PDF or
// a PNG is set in Liberation Sans, which covers Latin, Greek and Cyrillic; for other scripts, use SVG.
func (f Figure) Save(path string) error {
	formats := map[string]func() ([]byte, error){".svg": f.SVG, ".pdf": f.PDF, ".png": f.PNG}
	format, ok := formats[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return fmt.Errorf("cannot save a figure as %s: the name must end in .svg, .pdf or .png", path)
	}
	content, err := format()
	if err != nil {
		return err
	}
	return os.WriteFile(path, content, 0o666)
}
