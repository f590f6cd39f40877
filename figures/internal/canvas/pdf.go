package canvas

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// PDF returns what paint draws with polygons and with text in Liberation Sans.
// gonum's own PDF canvas garbles text outside ASCII, embeds whole fonts and
// stamps the time.
func PDF(width, height vg.Length, paint func(draw.Canvas)) ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	// fpdf writes into the font's bytes as it makes the subset.
	doc.AddUTF8FontFromBytes("sans", "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetFont("sans", "", 10)
	paint(draw.NewCanvas(&pdfCanvas{doc: doc, height: height}, width, height))
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

// A pdfCanvas is a vg.Canvas. It sets the whole state anew for each mark, which
// keeps fpdf's idea of the state true and costs little once compressed.
type pdfCanvas struct {
	doc    *fpdf.Fpdf
	height vg.Length
	pdfState
	saved []pdfState
}

type pdfState struct {
	ink             color.NRGBA
	width           vg.Length
	dash, transform string // PDF operators
}

func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.width = w }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.dash = fmt.Sprintf("%.2f %.2f d ", pattern, offset) // Go prints a slice as PDF writes an array
}

func (c *pdfCanvas) SetColor(ink color.Color) {
	if ink == nil {
		ink = color.Black
	}
	c.ink = color.NRGBAModel.Convert(ink).(color.NRGBA)
}

func (c *pdfCanvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.transform += fmt.Sprintf("%.4f %.4f %.4f %.4f 0 0 cm ", cos, sin, -sin, cos)
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.transform += fmt.Sprintf("1 0 0 1 %.2f %.2f cm ", by.X, by.Y)
}

func (c *pdfCanvas) Scale(x, y float64) { c.transform += fmt.Sprintf("%.4f 0 0 %.4f 0 0 cm ", x, y) }

func (c *pdfCanvas) Push() { c.saved = append(c.saved, c.pdfState) }

func (c *pdfCanvas) Pop() {
	last := len(c.saved) - 1
	c.pdfState, c.saved = c.saved[last], c.saved[:last]
}

func (c *pdfCanvas) Stroke(p vg.Path) {
	if c.width > 0 {
		c.begin("RG")
		c.doc.RawWriteStr(fmt.Sprintf("1 j %.2f w %s%sS Q", c.width, c.dash, c.path(p)))
	}
}

func (c *pdfCanvas) Fill(p vg.Path) {
	c.begin("rg")
	c.doc.RawWriteStr(c.path(p) + "f Q")
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.doc.SetFontSize(face.Font.Size.Points())
	c.begin("rg")
	c.doc.Text(at.X.Points(), (c.height - at.Y).Points(), strings.Map(basicPlane, text))
	c.doc.RawWriteStr("Q")
}

// basicPlane replaces the characters that fpdf cannot encode.
func basicPlane(r rune) rune {
	if r > 0xffff {
		return '?'
	}
	return r
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) {
	c.doc.SetError(errors.New("the PDF canvas draws no images"))
}

// begin opens a mark, with the operator that sets its colour.
func (c *pdfCanvas) begin(operator string) {
	c.doc.SetAlpha(float64(c.ink.A)/255, "Normal")
	c.doc.RawWriteStr(fmt.Sprintf("q %s%.3f %.3f %.3f %s", c.transform,
		float64(c.ink.R)/255, float64(c.ink.G)/255, float64(c.ink.B)/255, operator))
}

func (c *pdfCanvas) path(p vg.Path) string {
	var out strings.Builder
	for _, step := range p {
		switch step.Type {
		case vg.MoveComp:
			fmt.Fprintf(&out, "%.2f %.2f m ", step.Pos.X, step.Pos.Y)
		case vg.LineComp:
			fmt.Fprintf(&out, "%.2f %.2f l ", step.Pos.X, step.Pos.Y)
		case vg.CloseComp:
			out.WriteString("h ")
		default:
			c.doc.SetError(errors.New("the PDF canvas draws no curves"))
		}
	}
	return out.String()
}
