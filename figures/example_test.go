package figures_test

import (
	"bytes"
	"fmt"
	"image/png"
	"log"
	"math"

	"example.com/gsa/figures"
)

func Example() {
	f := figures.Figure{Width: 360, PanelHeight: 210, Panels: []figures.Panel{{
		XLabel: "x",
		Series: []figures.Series{
			figures.Curve("sine", 0, 2*math.Pi, math.Sin),
			{Name: "runs", Kind: figures.Points, X: []float64{1, 4}, Y: []float64{0.84, -0.76}},
		},
	}}}
	image, err := f.PNG()
	if err != nil {
		log.Fatal(err)
	}
	size, err := png.DecodeConfig(bytes.NewReader(image))
	fmt.Println(size.Width, size.Height, err)
	// Output: 600 400 <nil>
}

func ExampleChart() {
	chart := figures.Chart{
		Controls: []figures.Control{{Label: "power", Choices: []string{"0", "1", "2"}, Start: 2, Slider: true}},
		View: func(choices []int) figures.Figure {
			power := func(x float64) float64 { return math.Pow(x, float64(choices[0])) }
			panel := figures.Panel{Series: []figures.Series{figures.Curve("", 0, 1, power)}}
			return figures.Figure{Title: fmt.Sprint("x to the power ", choices[0]), Panels: []figures.Panel{panel}}
		},
	}
	fmt.Println(chart.Still())
	// Output: [x to the power 2] <nil>
}
