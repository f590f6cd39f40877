package figures

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/gsa/figures/internal/canvas"
)

// SVG returns f as an SVG image.
func (f Figure) SVG() ([]byte, error) { return f.encode(canvas.SVG) }

// PDF returns f as a PDF document of one page.
func (f Figure) PDF() ([]byte, error) { return f.encode(canvas.PDF) }

// PNG returns f as a PNG image with 120 pixels to the inch.
func (f Figure) PNG() ([]byte, error) { return f.encode(canvas.PNG) }

func (f Figure) encode(format func(width, height vg.Length, paint func(draw.Canvas)) ([]byte, error)) ([]byte, error) {
	f, err := f.prepared()
	if err != nil {
		return nil, err
	}
	l := newLayout(f)
	width, height := l.size()
	return format(width, height, l.draw)
}

// Save writes f to a file in the format that its extension names: .svg, .pdf or .png.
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
