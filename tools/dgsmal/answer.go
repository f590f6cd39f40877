package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/table"
	"example.com/gsa/figures"
)

// An answer holds the flags that say in which forms a result is wanted.
type answer struct {
	json   bool
	html   string
	failed []figures.FailedRun // the verb sets these, for the page
	shown  []string            // the warnings that standard error has had
	read   []table.Reading     // how each file was read
	query  dgsmal.Query
	work   workMeter

	display string // the file for a notebook's display
}

func (a *answer) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.json, "json", false, "print the result as JSON")
	cmd.Flags().StringVar(&a.html, "html", "", "also write a report to `FILE`, as one offline page")
	cmd.Flags().StringVar(&a.display, "display", "", displayUsage)
	cobra.CheckErr(cmd.MarkFlagFilename("html", "html"))
}

// warn prints the warnings that have not been shown yet.
func (a *answer) warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(a.shown, warning) {
			a.shown = append(a.shown, warning)
			warn(cmd, warning)
		}
	}
}

// showReadings says on standard error how files were read, and keeps that for the JSON.
func (a *answer) showReadings(cmd *cobra.Command, readings ...table.Reading) {
	a.read = append(a.read, readings...)
	for _, reading := range readings {
		printLine(cmd.ErrOrStderr(), "read", reading.String())
	}
}

// readInputs reads an inputs file, and shows its reading and its warnings.
func (a *answer) readInputs(cmd *cobra.Command, path string) (dgsmal.Inputs, []string, error) {
	inputs, warnings, err := a.readChanges(cmd, path)
	if err != nil {
		return nil, nil, err
	}
	if err := inputs.Validate(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", a.read[len(a.read)-1].File, err)
	}
	return inputs, warnings, nil
}

// readChanges is readInputs for a file that may fix all of its inputs.
func (a *answer) readChanges(cmd *cobra.Command, path string) (dgsmal.Inputs, []string, error) {
	inputs, reading, warnings, err := table.InspectInputs(path)
	if err != nil {
		return nil, nil, err
	}
	if reading.Header > 0 || len(reading.Skipped) > 0 {
		a.showReadings(cmd, reading)
	} else { // every line is an input, so there is nothing to check
		a.read = append(a.read, reading)
	}
	a.warn(cmd, warnings...)
	return inputs, warnings, nil
}

// print gives the learner's result, with the given warnings before its own.
// The page is written last, so that failing to write it loses no answer.
func (a *answer) print(ctx context.Context, cmd *cobra.Command, learner *dgsmal.Learner, warnings ...string) error {
	a.warn(cmd, warnings...)
	stop := a.work.start(cmd, "fitting")
	result, err := a.result(ctx, learner)
	stop()
	if err != nil {
		return err
	}
	a.warn(cmd, result.Warnings...)
	whole := *result
	whole.Warnings = slices.Insert(append([]string{}, result.Warnings...), 0, warnings...)

	if a.json {
		err = printJSON(cmd.OutOrStdout(), struct {
			dgsmal.Result
			Reading []table.Reading `json:"reading,omitempty"`
		}{whole, a.read})
	} else {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.TrimRight(whole.String(), "\n"))
	}
	if err == nil && a.display != "" {
		err = writeDisplay(a.display, &whole)
	}
	if err != nil || a.html == "" {
		return err
	}
	return a.writePage(ctx, cmd, learner, &whole)
}

func (a *answer) writePage(ctx context.Context, cmd *cobra.Command, learner *dgsmal.Learner, result *dgsmal.Result) error {
	defer a.work.start(cmd, "drawing")()
	model, err := learner.Model(ctx)
	if err != nil {
		return err
	}
	var page bytes.Buffer
	if err := figures.QueryReport(ctx, &page, model, result, a.failed); err != nil {
		return err
	}
	return os.WriteFile(a.html, page.Bytes(), 0o666)
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// checkPage refuses a bad --html before any run has been paid for. The page may
// go into the folder of a study that has yet to be made.
func (a *answer) checkPage(cmd *cobra.Command, studyDir string) error {
	if !cmd.Flags().Changed("html") {
		return nil
	}
	if a.html == "" || strings.HasPrefix(a.html, "-") {
		return usagef("--html needs a file name, not %q", a.html)
	}
	folder := filepath.Dir(a.html)
	if info, err := os.Stat(folder); (err != nil || !info.IsDir()) && folder != filepath.Clean(studyDir) {
		return usagef("--html: there is no folder %s", folder)
	}
	switch info, err := os.Stat(a.html); {
	case err != nil:
	case info.IsDir():
		return usagef("--html: %s is a folder", a.html)
	case info.Size() > 0 && !strings.Contains(strings.ToLower(filepath.Ext(a.html)), "htm"):
		// In "--html runs.csv", with the page's name forgotten, the data would be lost.
		return usagef("--html: %s exists and is not named .html, so it is not overwritten", a.html)
	}
	return nil
}
