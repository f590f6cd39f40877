package figures

import "example.com/gsa/dgsmal"

// Overview returns the pictures that go with a result's tables: the [Ranking] of each
// output or series that varies, each input's share [Along] a series, and the [Drivers] of each limit.
func Overview(r *dgsmal.Result) (all []Figure) {
	for _, output := range r.Outputs {
		if output.Fit != nil {
			all = append(all, Ranking(output))
		}
	}
	for _, series := range r.Series {
		if series.Fit != nil {
			all = append(all, Ranking(series.AsOutput()), Along(series))
		}
	}
	for _, limit := range r.Limits {
		if limit.Tables() != nil {
			all = append(all, Drivers(limit))
		}
	}
	return all
}
