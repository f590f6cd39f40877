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
ranges gets a warning on standard error.`,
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
	bar := newProgress(cmd, -1, "fitting")
	model, err := s.Model(cmd.Context())
	bar.close()
	if err != nil {
		return err
	}
	warn(cmd, model.Result().Warnings...)
	values, err := model.Predict(cmd.Context(), points.X...)
	if bad, ok := errors.AsType[*dgsmal.PointError](err); ok {
		return fmt.Errorf("%s: %w", points.Name([]int{bad.Place}), bad.Err)
	} else if err != nil {
		return err
	}
	warn(cmd, values.Warnings...)
	parts := []*dgsmal.Predictions{values}
	if p.slopes {
		slopes, err := model.Slopes(cmd.Context(), points.X...)
		if err != nil {
			return err
		}
		parts = append(parts, slopes)
	}
	return writePredictions(cmd.OutOrStdout(), parts)
}

// writePredictions sets predictions for the same points side by side.
func writePredictions(w io.Writer, parts []*dgsmal.Predictions) error {
	inputs, rows := parts[0].Inputs, slices.Clone(parts[0].X)
	header := inputs.Names()
	for _, part := range parts {
		for _, name := range part.Names {
			if slices.Contains(header[:len(inputs)], name) { // as y is, beside the inputs x and y
				name += " (output)"
			}
			header = append(header, name, name+"_lo", name+"_hi")
		}
		for i, estimates := range part.Values {
			for _, e := range estimates {
				rows[i] = append(rows[i], e.Value, e.Lo, e.Hi)
			}
		}
	}
	return table.WriteRuns(w, inputs, header, rows)
}
