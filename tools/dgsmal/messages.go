package main

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
)

// A usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// warn prints each warning as a line on standard error.
func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		printLine(cmd.ErrOrStderr(), "warning", warning)
	}
}

// printLine prints a message as one line, whatever control characters a file
// name or a simulator has put into it.
func printLine(w io.Writer, label, message string) {
	message = strings.TrimPrefix(strings.TrimSpace(message), "dgsmal: ")
	message = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, strings.ReplaceAll(message, "\n", "; "))
	fmt.Fprintf(w, "%s: %s\n", label, message)
}
