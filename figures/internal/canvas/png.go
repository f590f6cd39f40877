// Package canvas turns gonum/plot drawings into files that are small and the
// same every time.
package canvas

import (
	"bytes"
	"cmp"
	"image"
	"image/color"
	"image/png"
	"maps"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// A Format returns, as a file, what paint draws on a canvas of the given size.
type Format func(width, height vg.Length, paint func(draw.Canvas)) ([]byte, error)

// PNG returns the format with the given number of pixels to the inch. A palette
// makes the file much smaller than full colour would.
func PNG(dpi int) Format {
	return func(width, height vg.Length, paint func(draw.Canvas)) ([]byte, error) {
		c := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dpi))
		paint(draw.New(c))
		var out bytes.Buffer
		err := png.Encode(&out, withPalette(c.Image().(*image.RGBA)))
		return out.Bytes(), err
	}
}

func withPalette(src *image.RGBA) *image.Paletted {
	counts := map[color.RGBA]int{}
	eachRun(src, func(c color.RGBA, from, to int) { counts[c] += to - from })
	dst := image.NewPaletted(src.Rect, choosePalette(counts))
	nearest := make(map[color.RGBA]uint8, len(counts))
	for c := range counts {
		nearest[c] = uint8(dst.Palette.Index(c))
	}
	eachRun(src, func(c color.RGBA, from, to int) {
		index := nearest[c]
		for i := from; i < to; i++ {
			dst.Pix[i] = index
		}
	})
	return dst
}

// eachRun visits the stretches of pixels that have one colour.
func eachRun(img *image.RGBA, visit func(c color.RGBA, from, to int)) {
	pixel := func(i int) [4]byte { return [4]byte(img.Pix[4*i:]) }
	for from, n := 0, len(img.Pix)/4; from < n; {
		p, to := pixel(from), from+1
		for to < n && pixel(to) == p {
			to++
		}
		visit(color.RGBA{R: p[0], G: p[1], B: p[2], A: p[3]}, from, to)
		from = to
	}
}

// choosePalette adds, one at a time, the colour that is worst served so far:
// the one with the largest count times squared distance to the palette.
func choosePalette(counts map[color.RGBA]int) color.Palette {
	const (
		size    = 64
		largest = 3*255*255 + 1
	)
	colors := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	})
	weights, losses := make([]int, len(colors)), make([]int, len(colors))
	for i, c := range colors {
		weights[i], losses[i] = counts[c], counts[c]*largest
	}
	var palette color.Palette
	for len(palette) < min(size, len(colors)) {
		added := colors[slices.Index(losses, slices.Max(losses))]
		palette = append(palette, added)
		for i, c := range colors {
			r, g, b := int(c.R)-int(added.R), int(c.G)-int(added.G), int(c.B)-int(added.B)
			losses[i] = min(losses[i], weights[i]*(r*r+g*g+b*b))
		}
	}
	return palette
}
