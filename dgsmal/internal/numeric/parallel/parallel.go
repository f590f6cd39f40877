// Package parallel spreads independent pieces of work over goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the number of goroutines that a request stands for: 0 means one for each core.
func Workers(requested int) int {
	if requested > 0 {
		return requested
	}
	return runtime.GOMAXPROCS(0)
}

// For calls do once for each index below n, on up to Workers(workers)
// goroutines. Calls with the same worker never overlap, so they may share
// scratch memory. Once ctx ends no further call starts, and its error is returned.
func For(ctx context.Context, n, workers int, do func(worker, index int)) error {
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			index := int(next.Add(1)) - 1
			if index >= n {
				return
			}
			do(worker, index)
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(Workers(workers), n); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	return ctx.Err()
}
