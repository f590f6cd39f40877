//go:build unix && !linux

package durable

import "errors"

func lockRange(uintptr) error { return errors.ErrUnsupported }
