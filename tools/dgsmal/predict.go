package main

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study"
	"example.com/gsa/dgsmal/table"
)

func init() { register(newPredictCommand) }

// A prediction holds the flags of predict.
type prediction struct {
	dir, sheet string
	slopes     bool
}

func newPredictCommand() *cobra.Command {
	var p prediction
	cmd := &cobra.Command{
		Use:   "predict --study DIR TABLE",
		Short: "Predict a study's outputs at other points, with no new run",
		Long: `Predict a study's outputs at other points, with no new run.

TABLE has a row for each point and a column for each input, and may be - for
standard input. The answer is CSV: the inputs, then NAME, NAME_lo and NAME_hi for
each output, where lo and hi span a 90% interval. A point outside the runs'
ranges, or among runs that failed, gets a warning on standard error.`,
		Example: `  dgsmal analyze --study beam runs.csv
  dgsmal predict --study beam points.csv > predicted.csv
  printf 'load,width\n120,4\n' | dgsmal predict --study beam --slopes -`,
		Args: wantArgs("TABLE"),
		RunE: func(cmd *cobra.Command, args []string) error { return p.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&p.dir, "study", "", "the folder `DIR` of the study")
	cobra.CheckErr(cmd.MarkFlagDirname("study"))
	cmd.Flags().BoolVar(&p.slopes, "slopes", false, "add each output's slope in each input, as d(NAME)/d(INPUT)")
	cmd.Flags().StringVar(&p.sheet, "sheet", "", "the `NAME` of the worksheet that holds the points")
	return cmd
}

func (p *prediction) run(cmd *cobra.Command, path string) error {
	if p.dir == "" {
		return usagef("predict needs --study DIR; dgsmal analyze --study DIR makes one from a table of runs")
	}
	defer exitOnInterrupt(cmd)()
	s, err := study.Read(p.dir)
	if err != nil {
		return err
	}
	points, err := table.ReadRuns(path, table.Options{Inputs: s.Inputs(), Sheet: p.sheet, NoOutputs: true})
	if err != nil {
		return err
	}
	new(answer).showReadings(cmd, points.Readings...)
	warn(cmd, points.Warnings...)
	warn(cmd, slices.DeleteFunc(s.Warnings(), isGuess)...) // a prediction does not rest on the inputs' distributions
	learner, err := s.Learner()
	if err != nil {
		return err
	}
	bar := newProgress(cmd, -1, "fitting")
	model, err := learner.Model(cmd.Context())
	bar.close()
	if err != nil {
		return err
	}
	warn(cmd, model.Result().Warnings...)
	values, rows, err := model.PredictRows(cmd.Context(), points.X...)
	if bad, ok := errors.AsType[*dgsmal.PointError](err); ok {
		return fmt.Errorf("%s: %w", points.Name([]int{bad.Place}), bad.Err)
	} else if err != nil {
		return err
	}
	warn(cmd, values.Warnings...)
	names, parts := values.Names, []dgsmal.Rows{rows}
	if p.slopes {
		slopes, rows, err := model.SlopeRows(cmd.Context(), points.X...)
		if err != nil {
			return err
		}
		names, parts = append(names, slopes.Names...), append(parts, rows)
	}
	return writePredictions(cmd.OutOrStdout(), values.Inputs, values.X, names, parts)
}

// writePredictions sets the parts side by side, one row at a time, since all of them may not fit in memory.
func writePredictions(w io.Writer, inputs dgsmal.Inputs, points [][]float64, names []string, parts []dgsmal.Rows) error {
	header := inputs.Names()
	for _, name := range names {
		if slices.Contains(header[:len(inputs)], name) { // as y is, beside the inputs x and y
			name += " (output)"
		}
		header = append(header, name, name+"_lo", name+"_hi")
	}
	return table.StreamRuns(w, inputs, header, func(yield func([]float64) bool) {
		var row []float64
		for point, x := range points {
			row = append(row[:0], x...)
			for _, part := range parts {
				for _, e := range part(point) {
					row = append(row, e.Value, e.Lo, e.Hi)
				}
			}
			if !yield(row) {
				return
			}
		}
	})
}
