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
	"example.com/gsa/figures"
)

// An answer holds the flags that say in which forms a result is wanted.
type answer struct {
	json   bool
	html   pagePath
	failed []figures.FailedRun // the verb sets these, for the page
}

func (a *answer) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.json, "json", false, "print the result as JSON")
	cmd.Flags().Var(&a.html, "html", "also write a report as one offline page")
	cobra.CheckErr(cmd.MarkFlagFilename("html", "html"))
}

// print gives the learner's result, with the given warnings before its own.
// The page is written last, so that failing to write it loses no answer.
func (a *answer) print(ctx context.Context, cmd *cobra.Command, learner *dgsmal.Learner, warnings ...string) error {
	warn(cmd, warnings...)
	bar := newProgress(cmd, -1, "fitting")
	result, err := learner.Result(ctx)
	bar.close()
	if err != nil {
		return err
	}
	warn(cmd, result.Warnings...)
	whole := *result
	whole.Warnings = slices.Insert(append([]string{}, result.Warnings...), 0, warnings...)

	if a.json {
		err = printJSON(cmd.OutOrStdout(), whole)
	} else {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.TrimRight(whole.String(), "\n"))
	}
	if err != nil || a.html == "" {
		return err
	}
	return a.writePage(ctx, cmd, learner, &whole)
}

func (a *answer) writePage(ctx context.Context, cmd *cobra.Command, learner *dgsmal.Learner, result *dgsmal.Result) error {
	defer newProgress(cmd, -1, "drawing").close()
	diagnoses, err := learner.Diagnose(ctx)
	if err != nil {
		return err
	}
	var page bytes.Buffer
	if err := figures.Report(&page, result, diagnoses, a.failed); err != nil {
		return err
	}
	return os.WriteFile(string(a.html), page.Bytes(), 0o666)
}

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// A pagePath is the value of --html. It is checked when the flag is read,
// before any run has been paid for.
type pagePath string

func (p *pagePath) String() string { return string(*p) }
func (p *pagePath) Type() string   { return "FILE" }

func (p *pagePath) Set(path string) error {
	if path == "" || strings.HasPrefix(path, "-") {
		return fmt.Errorf("needs a file name, not %q", path)
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("there is no folder %s", filepath.Dir(path))
	}
	if info, err := os.Stat(path); err == nil {
		if info.IsDir() {
			return fmt.Errorf("%s is a folder", path)
		}
		// In "--html runs.csv", with the page's name forgotten, the data would be lost.
		if info.Size() > 0 && !strings.Contains(strings.ToLower(filepath.Ext(path)), "htm") {
			return fmt.Errorf("%s exists and is not named .html, so it is not overwritten", path)
		}
	}
	*p = pagePath(path)
	return nil
}
