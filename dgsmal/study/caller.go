package study

import (
	"cmp"
	"context"
	"errors"

	"example.com/gsa/dgsmal/study/internal/deck"
	"example.com/gsa/dgsmal/study/internal/intake"
	"example.com/gsa/dgsmal/study/internal/results"
	"example.com/gsa/dgsmal/study/internal/scheduler"
)

// Caller is a simulator that is already running, such as a function in another language's interpreter.
type Caller struct {
	// Call has the evaluation with this id made at the point x, and must return soon after ctx ends.
	// Its error stops the study and leaves that evaluation for next time; after the third, it has failed.
	// Up to Jobs calls run at once.
	Call func(ctx context.Context, id int, x []float64) (Reply, error)
	// The rest are as in [Simulator].
	Axis                   string
	Jobs                   int
	RetryFailed, SameModel bool
}

// Reply is what one evaluation by a [Caller] gave.
type Reply struct {
	Stdout  string `json:"stdout"`  // ends in the result, in any form that a [Simulator] may print
	Stderr  string `json:"stderr"`  // is only kept, as for a traceback
	Failure string `json:"failure"` // why it failed, if it did
}

// RunCaller is [Study.Run] for a simulator that is not started anew for each evaluation. The replies are
// kept and read as a program's logs are. Like [RunFunc] it cannot see that the simulator has been edited,
// so it warns whenever it reuses runs, and tries failed ones again while none has succeeded.
func (s *Study) RunCaller(ctx context.Context, c Caller) error {
	if c.Call == nil || c.Jobs < 0 {
		return errors.New("a caller needs a function to call, and a number of jobs that is not negative")
	}
	reader, err := results.NewReader("", nil, s.book.Inputs)
	if err != nil {
		return err
	}
	s.intake = intake.New(s.book, reader)
	sim := Simulator{Axis: c.Axis, SameModel: c.SameModel, RetryFailed: c.RetryFailed}
	err = s.book.Transact(func() error {
		// The journal's name for a caller is the flag that asks for one.
		if err := cmp.Or(s.adopt(deck.Command{Args: []string{"--caller"}}, sim), s.checkLimits(reader)); err != nil || s.book.HasOutputs() {
			return err
		}
		return s.retryFailed()
	})
	if err != nil {
		return err
	}
	s.doubt, s.unread = "", false
	s.book.AnnounceRun()
	s.warnOfReuse()
	return s.explain(scheduler.RunCalls(ctx, s.scheduled(), s.intake, c.Jobs, func(ctx context.Context, id int, x []float64) (scheduler.Reply, error) {
		reply, err := c.Call(ctx, id, x)
		return scheduler.Reply(reply), err
	}))
}
