//go:build !unix

package show

// Without FIFOs the pipe is a file, which loses nothing.
func awaitEmpty(string) error { return nil }
