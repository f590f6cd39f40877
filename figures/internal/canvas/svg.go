package canvas

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

var (
	textTag   = regexp.MustCompile(`<text `)
	fontStyle = regexp.MustCompile(`style="font-family:[^"]*?;font-size`)
)

// SVG returns what paint draws, with text in Liberation Sans. A viewer that lacks
// that font takes Arial or Helvetica, which have its metrics, or else squeezes
// its own font into the room that each text was given.
func SVG(width, height vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	c := &svgCanvas{Canvas: vgsvg.New(width, height)}
	paint(draw.New(c))
	var out bytes.Buffer
	if _, err := c.WriteTo(&out); err != nil {
		return nil, err
	}
	image := textTag.ReplaceAllFunc(out.Bytes(), func([]byte) []byte {
		tag := c.tags[0]
		c.tags = c.tags[1:]
		return []byte(tag)
	})
	return fontStyle.ReplaceAll(image, []byte(`style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;font-size`)), nil
}

// An svgCanvas notes how each text's tag should start.
type svgCanvas struct {
	*vgsvg.Canvas
	tags []string
}

func (c *svgCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.Canvas.FillString(face, at, text)
	tag := fmt.Sprintf(`<text textLength="%.1f" lengthAdjust="spacingAndGlyphs" `, face.Width(text))
	if strings.ContainsFunc(text, func(r rune) bool {
		glyph, _ := face.Face.GlyphIndex(nil, r)
		return glyph == 0
	}) {
		tag = "<text " // its width is unknown
	}
	c.tags = append(c.tags, tag)
}
