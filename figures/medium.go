package figures

import (
	"strings"

	"gonum.org/v1/plot/vg"
)

// printZoom is how much a figure that is set for print is enlarged on a screen.
const printZoom = 1.6

// A medium holds the sizes that differ between a screen and a printed page, in points.
type medium struct {
	margin, lineHeight, swatchWidth  vg.Length
	smallText, normalText, largeText vg.Length
	// overhang is the room to the right of the data and above it, for the last ticks' labels.
	overhang vg.Point
	tickRoom vg.Length // the least height that a tick of the y axis should have
	fewTicks int       // so many are allowed whatever the height
	markers  int       // on a line
	ink      vg.Length // scales lines, dashes and markers
	// tight leaves the breaking of labels to their writer, and leaves out the titles and
	// ticks' labels that a neighbouring panel already has.
	tight bool
}

var (
	screen = medium{
		margin: 8, lineHeight: 14, swatchWidth: 28, smallText: 8, normalText: 9, largeText: 12,
		overhang: vg.Point{X: 10, Y: 6}, tickRoom: 26, fewTicks: 5, markers: 4, ink: 1,
	}
	page = medium{
		margin: 1, lineHeight: 9, swatchWidth: 18, smallText: 6, normalText: 7, largeText: 8,
		overhang: vg.Point{X: 4, Y: 3}, tickRoom: 18, fewTicks: 3, markers: 3, ink: 0.6, tight: true,
	}
)

func mediumOf(f Figure) medium {
	if f.Print {
		return page
	}
	return screen
}

// lines splits a label into the lines that it is drawn as.
func (m medium) lines(label string) []string {
	if label == "" {
		return nil
	}
	return strings.Split(label, "\n")
}

func (m medium) roomFor(label string) vg.Length { return vg.Length(len(m.lines(label))) * m.lineHeight }
