package figures

import "example.com/gsa/dgsmal"

// Overview returns the pictures that go with a result's tables: the [Ranking] of each
// output or series that varies, and each input's share [Along] a series.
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
	return all
}
