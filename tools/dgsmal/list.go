package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
)

func init() { register(newListCommand) }

func newListCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the test problems and the acquisitions",
		Long:  "List the names that --problem and --acq take.",
		Example: `  dgsmal list
  dgsmal list --json`,
		Args:              wantArgs(),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if asJSON {
				return printJSON(cmd.OutOrStdout(), newCatalogue())
			}
			return newCatalogue().print(cmd.OutOrStdout())
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the lists as JSON")
	return cmd
}

type catalogue struct {
	Problems     []listing `json:"problems"`
	Acquisitions []listing `json:"acquisitions"`
}

type listing struct {
	Name    string `json:"name"`
	Inputs  int    `json:"inputs,omitempty"`
	Summary string `json:"summary"`
}

func newCatalogue() (c catalogue) {
	for _, p := range problems.All() {
		c.Problems = append(c.Problems, listing{p.Name, len(p.Inputs), p.Summary})
	}
	for _, a := range dgsmal.Acquisitions() {
		c.Acquisitions = append(c.Acquisitions, listing{Name: a.Name, Summary: a.Summary})
	}
	return c
}

func (c catalogue) print(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "PROBLEM\tINPUTS\tSUMMARY")
	for _, p := range c.Problems {
		fmt.Fprintf(out, "%s\t%d\t%s\n", p.Name, p.Inputs, p.Summary)
	}
	fmt.Fprintln(out, "\nACQUISITION\tSUMMARY")
	for _, a := range c.Acquisitions {
		fmt.Fprintf(out, "%s\t%s\n", a.Name, a.Summary)
	}
	return out.Flush()
}

func problemNames() []string     { return listedNames(newCatalogue().Problems) }
func acquisitionNames() []string { return listedNames(newCatalogue().Acquisitions) }

func listedNames(listings []listing) []string {
	names := make([]string, len(listings))
	for i, l := range listings {
		names[i] = l.Name
	}
	return names
}
