package figures

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"example.com/gsa/figures/internal/canvas"
)

// SVG returns f as an SVG image.
func (f Figure) SVG() ([]byte, error) {
	return f.encode(func(l layout) ([]byte, error) {
		c := vgsvg.New(l.size())
		l.draw(draw.New(c))
		var out bytes.Buffer
		_, err := c.WriteTo(&out)
		// Arial and Helvetica have the metrics that the text was laid out with.
		return bytes.ReplaceAll(out.Bytes(),
			[]byte(`"font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal`),
			[]byte(`"font-family:Liberation Sans,Arial,Helvetica,sans-serif`)), err
	})
}

// PDF returns f as a PDF document of one page.
func (f Figure) PDF() ([]byte, error) {
	return f.encode(func(l layout) ([]byte, error) {
		width, height := l.size()
		return canvas.PDF(width, height, l.draw)
	})
}

// PNG returns f as a PNG image with 120 pixels to the inch.
func (f Figure) PNG() ([]byte, error) {
	return f.encode(func(l layout) ([]byte, error) {
		width, height := l.size()
		return canvas.PNG(width, height, l.draw)
	})
}

func (f Figure) encode(format func(layout) ([]byte, error)) ([]byte, error) {
	f, err := f.prepared()
	if err != nil {
		return nil, err
	}
	return format(newLayout(f))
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
