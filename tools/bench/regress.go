package main

import (
	"context"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
)

// sides are the libraries that fit and predict, ours first.
var sides = []string{"dgsmal", "BoTorch", "scikit-learn"}

// A trial does one side's work on a data set, and returns its time and two measures of the result.
type trial func(side string, d *dataSet) (seconds, first, second float64, err error)

func (b bench) fits(ctx context.Context) error {
	const title = "Fit the paper's model (scikit-learn has no priors or mean, and maximises the likelihood)"
	return b.compare(ctx, title, "log posterior", func(side string, d *dataSet) (_, _, _ float64, err error) {
		r := reply{Model: d.model()}
		if side == sides[0] {
			r.Seconds, err = timed(func() error {
				_, err := gp.Fit(d.x, d.y, gp.FitOptions{})
				return err
			})
		} else {
			r, err = b.peers.do(request{Task: "fit", Side: side}, d)
		}
		if err != nil {
			return 0, 0, 0, err
		}
		logPosterior, rmse, err := d.judge(r.Model)
		return r.Seconds, logPosterior, rmse, err
	})
}

func (b bench) predictions(ctx context.Context) error {
	const title = "Mean and variance of the same process at 10,000 candidates"
	return b.compare(ctx, title, "mean variance", func(side string, d *dataSet) (_, _, _ float64, err error) {
		var r reply
		if side == sides[0] {
			r.Seconds, err = timed(func() error {
				r.Means, r.Variances = d.fitted.Predict(d.testX)
				return nil
			})
		} else {
			r, err = b.peers.do(request{Task: "predict", Side: side, Candidates: d.testX}, d)
		}
		if err != nil {
			return 0, 0, 0, err
		}
		return r.Seconds, stat.Mean(r.Variances, nil), d.rmse(r.Means), nil
	})
}

// compare prints every side's trials at a small and a large size.
func (b bench) compare(ctx context.Context, title, measure string, try trial) error {
	var t table
	t.add("points", "problem", "side", "time", "ratio", measure, "test RMSE")
	for _, points := range []int{20, 200} {
		for _, problem := range []string{"ishigami1", "gsobol10"} {
			tallies, err := b.tallies(ctx, problem, points, try)
			if err != nil {
				return err
			}
			ours := tallies[0]
			t.add(points, problem, sides[0], duration(ours.seconds), "", ours.values[0], ours.values[1])
			for i, peer := range tallies[1:] {
				t.add("", "", sides[1+i], duration(peer.seconds), ratio(peer.seconds, ours.seconds), peer.values[0], peer.values[1])
			}
		}
	}
	return t.print(b.out, title)
}

func (b bench) tallies(ctx context.Context, problem string, points int, try trial) ([]tally, error) {
	tallies := make([]tally, len(sides))
	if b.peers == nil {
		tallies = tallies[:1]
	}
	for seed := range b.seeds {
		d, err := newDataSet(problem, points, 10_000, seed)
		if err != nil {
			return nil, err
		}
		for i := range tallies {
			seconds, first, second, err := try(sides[i], d)
			if err != nil {
				return nil, err
			}
			tallies[i].add(seconds, first, second)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return tallies, nil
}
