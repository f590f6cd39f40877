// Package progress lets a computation say how far it has got, through its context.
package progress

import "context"

type key struct{}

// With returns a context under which tell hears the share of the work that is done, from 0 to 1.
func With(ctx context.Context, tell func(done float64)) context.Context {
	return context.WithValue(ctx, key{}, tell)
}

// Reach says that done of total steps are made. Call it only from the goroutine that was given ctx.
func Reach(ctx context.Context, done, total int) {
	if tell, listening := ctx.Value(key{}).(func(float64)); listening {
		tell(float64(done) / float64(total))
	}
}

// Part returns the context for the share of ctx's work that lies between from and to.
func Part(ctx context.Context, from, to float64) context.Context {
	tell, listening := ctx.Value(key{}).(func(float64))
	if !listening {
		return ctx
	}
	return With(ctx, func(done float64) { tell(from + done*(to-from)) })
}

// Step returns the context for one of n equal steps that workers share. Only worker 0, the caller's own goroutine, is heard.
func Step(ctx context.Context, worker, step, n int) context.Context {
	if worker != 0 {
		return context.WithValue(ctx, key{}, nil)
	}
	return Part(ctx, float64(step)/float64(n), float64(step+1)/float64(n))
}
