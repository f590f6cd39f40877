package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
)

// addQuestionFlags adds those that say what is asked of the runs.
func addQuestionFlags(cmd *cobra.Command, opts *dgsmal.Options) {
	cmd.Flags().Var((*shareValue)(&opts.Negligible), "negligible", "an input with under this `SHARE` of the variance can be fixed: 0.05 or 5%; by default 1%")
	cmd.Flags().Var((*limitsValue)(&opts.Limits), "limit", "give the chance of passing a `LIMIT` such as 'stress > 300', and what drives it; repeatable; they replace the study's, and \"none\" means no limit")
}

// A limitsValue is a repeatable flag. It stays nil unless the flag is given.
type limitsValue []dgsmal.OutputLimit

func (v *limitsValue) Type() string   { return "limit" }
func (v *limitsValue) String() string { return "" }

func (v *limitsValue) Set(text string) error {
	if text == "none" {
		*v = append(limitsValue{}, *v...)
		return nil
	}
	limit, err := dgsmal.ParseLimit(text)
	if err != nil && !strings.ContainsAny(text, "<>") {
		return fmt.Errorf("%w, with the quotes, as the shell takes > and < for itself", err)
	}
	*v = append(*v, limit)
	return err
}

// A shareValue is a flag that takes a number between 0 and 1, or a percentage.
type shareValue float64

func (v *shareValue) Type() string   { return "share" }
func (v *shareValue) String() string { return strconv.FormatFloat(float64(*v), 'g', -1, 64) }

func (v *shareValue) Set(text string) error {
	share, err := parseShare(text)
	*v = shareValue(share)
	return err
}

func parseShare(text string) (float64, error) {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	if number = strings.Replace(strings.TrimSpace(number), ",", ".", 1); percent && !strings.ContainsAny(number, "eE") {
		number, percent = number+"e-2", false // 7% is then exactly 0.07
	}
	share, err := strconv.ParseFloat(number, 64)
	if percent {
		share /= 100
	}
	if err != nil || !(share > 0 && share < 1) {
		return 0, errors.New("it needs a share between 0 and 1, such as 0.05 or 5%")
	}
	return share, nil
}
