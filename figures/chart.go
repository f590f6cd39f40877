package figures

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"embed"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"slices"

	"example.com/gsa/figures/internal/echarts"
)

// A Chart is a figure that lives in a browser: hovering shows values, the legend
// switches series on and off, and controls choose among several views.
type Chart struct {
	Name string // stem of its files
	// Heading and Intro, if given, stand above the chart on its [Chart.Page].
	Heading, Intro string
	Controls       []Control
	// View returns the figure for one choice of each control, given by index.
	// It is called for every combination when the chart is drawn.
	View func(choices []int) Figure

	option []byte // of a chart made by FromECharts
	paged  bool   // its views are the pages of one figure
}

// A Control chooses among the views of a chart.
type Control struct {
	Label   string   `json:"label"`
	Choices []string `json:"choices"`
	Start   int      `json:"start"`  // index of the choice shown first
	Slider  bool     `json:"slider"` // a slider, not a menu
}

// Chart returns f as a chart without controls.
func (f Figure) Chart() Chart {
	return Chart{Name: f.Name, View: func([]int) Figure { return f }}
}

// Still returns the view that the chart starts with.
func (c Chart) Still() (Figure, error) {
	if c.View == nil {
		return Figure{}, fmt.Errorf("chart %q has no view to draw", c.Name)
	}
	choices := make([]int, len(c.Controls))
	for i, control := range c.Controls {
		if control.Start < 0 || control.Start >= len(control.Choices) {
			return Figure{}, fmt.Errorf("chart %q: control %q starts at index %d of %d choices",
				c.Name, control.Label, control.Start, len(control.Choices))
		}
		choices[i] = control.Start
	}
	return c.View(choices), nil
}

// views returns every view, with the last control changing fastest.
func (c Chart) views(chosen []int) ([]liveView, error) {
	if len(chosen) == len(c.Controls) {
		f, err := c.View(slices.Clone(chosen)).prepared()
		if err != nil {
			return nil, err
		}
		return []liveView{newLiveView(f)}, nil
	}
	var all []liveView
	for i := range c.Controls[len(chosen)].Choices {
		some, err := c.views(append(chosen, i))
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}

// ScriptName is the file that a chart's HTML looks for, beside the page or
// notebook that holds it, if the page has not run [Script] already.
const ScriptName = "gsa-charts-1.js"

var (
	//go:embed web
	web embed.FS
	//go:embed web/charts.js
	runtime string
)

// Script returns the JavaScript that brings charts to life, ECharts included.
// It is about a megabyte long, and a page needs it once.
func Script() string {
	// The parameters hide the page's module loader, if it has one, from ECharts.
	return "/*\n" + echarts.Notice + "\n" + echarts.LicenseD3 + "*/\n(function (exports, module, define) {\n" +
		echarts.Library + "\nconst echarts = exports;\n" + runtime + "})({}, {});\n"
}

// HTML returns the chart as an element of a page, without [Script]. The element
// shows still, an SVG or PNG image that may be nil, wherever scripts do not run.
func (c Chart) HTML(still []byte) (template.HTML, error) { return c.element(still, false) }

func (c Chart) element(still []byte, packed bool) (template.HTML, error) {
	first, err := c.Still()
	spec := map[string]any{"controls": c.Controls}
	if c.option != nil {
		spec["option"] = string(c.option)
	} else if err != nil {
		return "", err
	} else if spec["views"], err = c.views(nil); err != nil {
		return "", err
	}
	if c.paged {
		spec["paged"] = true
	}
	if packed {
		if err := pack(spec); err != nil {
			return "", err
		}
	}
	mime := "image/svg+xml"
	if bytes.HasPrefix(still, []byte("\x89PNG")) {
		mime = "image/png"
	}
	data := map[string]any{"Spec": spec, "Script": ScriptName, "Description": first.String()}
	if len(still) > 0 {
		data["Still"] = template.URL("data:" + mime + ";base64," + base64.StdEncoding.EncodeToString(still))
	}
	element, err := execute("chart.html", data)
	return template.HTML(element), err
}

// pack compresses a chart's views, if they are large enough to be worth it.
func pack(spec map[string]any) error {
	views, err := json.Marshal(spec["views"])
	if err != nil || len(views) < 1<<19 {
		return err
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write(views)
	err = errors.Join(err, w.Close())
	spec["views"] = packed.Bytes() // which JSON writes in base 64
	return err
}

// Page returns the chart as a web page that needs no other file and no network.
func (c Chart) Page() ([]byte, error) {
	element, err := c.element(nil, true)
	if err != nil {
		return nil, err
	}
	return execute("page.html", map[string]any{
		"Title": cmp.Or(c.Heading, c.Name), "Heading": c.Heading, "Intro": c.Intro, "Script": template.JS(Script()), "Chart": element,
	})
}

func execute(name string, data any) ([]byte, error) {
	t, err := template.ParseFS(web, "web/"+name, "web/*.html") // the first names the template, which may use the others' blocks
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.Execute(&out, data)
	return out.Bytes(), err
}
