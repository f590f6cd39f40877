package show

import (
	"bytes"
	"cmp"
	"fmt"
	"image/png"
	"os"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"example.com/gsa/figures"
)

// Figure shows f as a picture, which every viewer of notebooks can show.
func Figure(f figures.Figure) {
	picture(f.Name, f.String(), Must(f.PNG()))
}

// Plot shows a plot made directly with gonum/plot.
func Plot(p *plot.Plot) {
	c := vgimg.NewWith(vgimg.UseWH(6*vg.Inch, 4*vg.Inch), vgimg.UseDPI(dotsPerInch))
	p.Draw(draw.New(c))
	var out bytes.Buffer
	Check(png.Encode(&out, c.Image()))
	picture("plot", "["+cmp.Or(p.Title.Text, "plot")+"]", out.Bytes())
}

func picture(name, text string, image []byte) {
	if !inKernel() {
		writeFile(name, ".png", image)
	}
	display{text: text, png: image, width: screenWidth(image)}.show()
}

const dotsPerInch = 120 // as in figures.Figure.PNG

// screenWidth returns an image's width in a browser's pixels, 96 to the inch.
func screenWidth(image []byte) int {
	return Must(png.DecodeConfig(bytes.NewReader(image))).Width * 96 / dotsPerInch
}

// Chart shows c live, with no network. Where its script cannot run (on GitHub,
// in VS Code, in an untrusted notebook) a picture of its first view shows instead.
//
// The notebook stores the chart's data and that picture, but not the script:
// Chart writes it once, beside the notebook, as [figures.ScriptName].
func Chart(c figures.Chart) {
	d := display{text: "[" + cmp.Or(c.Name, "chart") + "]"}
	if c.View != nil {
		still := Must(c.Still())
		d.png = Must(still.PNG())
		d.text, d.width = still.String(), screenWidth(d.png)
	}
	if inKernel() {
		// Jupyter prefers the HTML even where it strips scripts, so that holds the picture too.
		d.html = string(Must(c.HTML(d.png)))
		if err := replaceFile(filepath.Join(notebookDir(), figures.ScriptName), []byte(figures.Script())); err != nil {
			fmt.Fprintln(os.Stderr, "warning: the chart stays a picture, as its script cannot be saved:", err)
		}
	} else {
		writeFile(c.Name, ".html", Must(c.Page()))
		if d.png != nil {
			writeFile(c.Name, ".png", d.png)
		}
	}
	d.show()
}

// ECharts shows a chart made directly with go-echarts, as [Chart] does. It has a
// picture if it holds lines and scatter points, or bars.
func ECharts(chart figures.ECharts) {
	Chart(Must(figures.FromECharts("chart", chart)))
}

// Save writes a file, making its folder if need be.
func Save(path string, content []byte) {
	Check(replaceFile(path, content))
}

// SaveFigure writes f into a folder as SVG and PDF, under its name.
func SaveFigure(dir string, f figures.Figure) {
	stem := filepath.Join(dir, fileStem(f.Name))
	Save(stem+".svg", Must(f.SVG()))
	Save(stem+".pdf", Must(f.PDF()))
}
