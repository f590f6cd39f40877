package main

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"os"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/figures"
)

const displayUsage = "also write the tables and charts to `FILE` as a Jupyter display: JSON with text/plain and text/html"

func writeDisplay(path string, result *dgsmal.Result) error {
	var markup strings.Builder
	for _, warning := range result.Warnings {
		markup.WriteString("<p><b>Warning:</b> " + html.EscapeString(warning) + "</p>")
	}
	markup.WriteString(result.HTML())
	for _, f := range figures.Overview(result) {
		picture, err := f.SVG()
		if err != nil {
			return err
		}
		fmt.Fprintf(&markup, `<p><img alt="%s" src="data:image/svg+xml;base64,%s"></p>`, html.EscapeString(f.String()), base64.StdEncoding.EncodeToString(picture))
	}
	var display bytes.Buffer
	err := printJSON(&display, map[string]string{
		"text/plain": strings.TrimRight(result.String(), "\n"),
		// The classes keep MathJax from setting what stands between two dollar signs in users' names.
		"text/html": `<div class="tex2jax_ignore mathjax_ignore">` + markup.String() + "</div>",
	})
	if err != nil {
		return err
	}
	return os.WriteFile(path, display.Bytes(), 0o666)
}
