//go:build unix

package study

import (
	"context"
	"errors"
	"syscall"
	"testing"
)

func TestAnInterruptIsAnErrorExceptInANotebook(t *testing.T) {
	for pipe, want := range map[string]error{"": context.Canceled, "pipe": nil} {
		t.Setenv("GONB_PIPE", pipe)
		calls := 0
		model, err := RunFunc(t.Context(), t.TempDir(), square, func(x []float64) float64 {
			if calls++; calls == 4 {
				_ = syscall.Kill(syscall.Getpid(), syscall.SIGINT)
				<-t.Context().Done()
			}
			return plane(x)
		}, quick(20))
		if !errors.Is(err, want) || model == nil || model.Result().Evaluations != 3 {
			t.Errorf("GONB_PIPE=%s: got %v with %v", pipe, err, model)
		}
	}
}
