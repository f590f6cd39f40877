//go:build !linux

package task

import "os"

func executable() (string, error) { return os.Executable() }
