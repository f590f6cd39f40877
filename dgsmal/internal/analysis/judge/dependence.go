package judge

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/words"
)

const howToLeaveOut = "delete its column, or list the others in an inputs file"

// dependence describes inputs that do not vary freely in the runs. The measures
// take them as independent, and so would rest on places where no run has been.
func (c Case) dependence() (gaps words.List) {
	tried := c.separate(slices.Concat(c.X, c.Failed))
	if len(tried) < LeastRuns(1, 1) {
		return nil
	}
	columns := gp.Columns(tried)
	pairs, tied := c.correlatedPairs(columns), tiedColumns(columns)
	if j, r2 := c.predictedInput(c.separate(c.X)); j >= 0 && (len(pairs) != 1 || math.Abs(pairs[0].correlation) < 0.8) {
		gaps.Add("the other inputs predict %s (R² %s); if it is a result of the runs, or follows from them, it must not be among the inputs: %s", c.quoted(j), formatR2(r2), howToLeaveOut)
	}
	if slices.ContainsFunc(tied, func(j int) bool { return !c.Copula.Joins(j) }) {
		var names []string
		for _, j := range tied {
			names = append(names, c.quoted(j))
		}
		gaps.Add("%s move together in the runs, so their effects cannot be told apart; if one only restates the others, leave it out of the inputs: %s", strings.Join(names, ", "), howToLeaveOut)
	}
	for _, p := range pairs[:min(len(pairs), 5)] {
		switch {
		case slices.Contains(tied, p.a) && slices.Contains(tied, p.b):
		case c.Marginals[p.a].Unordered() || c.Marginals[p.b].Unordered():
			gaps.Add("%s and %s depend on each other in the runs, and a choice cannot be correlated; analyse the runs of each of its levels apart", c.quoted(p.a), c.quoted(p.b))
		default:
			gaps.Add("%s and %s depend on each other in the runs, more than the measures assume; if they really do, state their correlation as `%s %s %.2f`",
				c.quoted(p.a), c.quoted(p.b), c.word(p.a), c.word(p.b), min(max(p.correlation, -0.99), 0.99))
		}
	}
	return gaps
}

// word returns an input's name as a line of a correlation file takes it.
func (c Case) word(j int) string {
	if strings.ContainsFunc(c.Names[j], func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return c.quoted(j)
	}
	return c.Names[j]
}

// separate drops the runs that share a value with an earlier one, as in Sobol's and Morris's designs.
// Those resemble each other by construction, which would pass for dependence.
func (c Case) separate(x [][]float64) [][]float64 {
	var kept [][]float64
	for _, u := range x {
		shares := func(v []float64) bool {
			same, continuous := 0, 0
			for j, m := range c.Marginals {
				if m.Levels() == 0 {
					if continuous++; u[j] == v[j] && u[j] > 0 && u[j] < 1 {
						same++
					}
				}
			}
			return same > 0 && 2*same >= continuous
		}
		if !slices.ContainsFunc(kept, shares) {
			kept = append(kept, u)
		}
	}
	return kept
}

type pair struct {
	a, b        int
	correlation float64 // of the normal scores, as a Gaussian copula has it
}

// correlatedPairs returns, strongest first, the pairs that are correlated beyond
// chance, and so much that a corner of their ranges has under a third of its share of runs.
func (c Case) correlatedPairs(columns gp.Matrix) (pairs []pair) {
	const falseAlarms, corner = 1e-3, 0.3
	d, n := columns.Rows, float64(columns.Cols)
	chance := -mathext.NormalQuantile(falseAlarms/float64(max(d*(d-1), 1))) / math.Sqrt(n-3) // in Fisher's z
	edge := -mathext.NormalQuantile(corner)
	scores := make([][]float64, d)
	for a := range d {
		scores[a] = normalScores(columns.Row(a))
		for b := range a {
			r := stat.Correlation(scores[a], scores[b], nil)
			// Runs that are less correlated than stated only cover more ground.
			stated := max(c.Copula.Correlation(a, b)*math.Copysign(1, r), 0)
			if !(math.Atanh(math.Abs(r))-math.Atanh(stated) > chance) || !c.confuses(a, b, r) {
				continue
			}
			var against [2]float64
			for p, za := range scores[a] {
				if zb := scores[b][p] * math.Copysign(1, r); za > edge && zb < -edge {
					against[0]++
				} else if za < -edge && zb > edge {
					against[1]++
				}
			}
			if min(against[0], against[1]) < n*corner*corner/3 {
				pairs = append(pairs, pair{b, a, r})
			}
		}
	}
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(math.Abs(q.correlation), math.Abs(p.correlation)) })
	return pairs
}

// confuses reports whether a correlation could change the answer. Among many inputs, even Sobol points have some.
func (c Case) confuses(a, b int, correlation float64) bool {
	return c.Acts(a) && c.Acts(b) || (c.Acts(a) || c.Acts(b)) && math.Abs(correlation) > 0.9
}

// Acts reports whether input j seems to have an effect, or nothing is known of that.
func (c Case) Acts(j int) bool { return c.Fit == nil || c.Shares[j].Value >= threshold(len(c.Names)) }

// normalScores gives each value the normal quantile of its rank. Ties share theirs.
func normalScores(values []float64) []float64 {
	sorted, scores := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for p, v := range values {
		below, _ := slices.BinarySearch(sorted, v)
		upTo, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		scores[p] = mathext.NormalQuantile(float64(below+upTo) / float64(2*len(values)))
	}
	return scores
}

// tiedColumns returns the inputs of which some weighted sum is nearly constant,
// such as the shares of a mixture. With few runs that happens by chance, and none are returned.
func tiedColumns(columns gp.Matrix) []int {
	d, n := columns.Rows, columns.Cols
	if n < 2*d+5 {
		return nil
	}
	var correlation mat.SymDense
	stat.CorrelationMatrix(&correlation, mat.NewDense(d, n, columns.Data).T(), nil)
	for j := range d {
		for k := range j {
			if math.IsNaN(correlation.At(j, k)) { // an input that never varied
				correlation.SetSym(j, k, 0)
			}
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(&correlation, true) || eigen.RawValues()[0] > 0.01 {
		return nil
	}
	var tied []int
	for j := range d {
		if math.Abs(eigen.RawQ().At(j, 0)) > 0.2/math.Sqrt(float64(d)) {
			tied = append(tied, j)
		}
	}
	return tied
}

// predictedInput returns one of the strongest inputs that the others predict,
// with the R² of that, or −1. Such a column stands in for the real inputs.
func (c Case) predictedInput(x [][]float64) (input int, r2 float64) {
	const candidates, mostRuns = 3, 80
	d := len(c.Names)
	if x = x[:min(len(x), mostRuns)]; c.Fit == nil || d < 2 || len(x) < max(15, 2*d) {
		return -1, 0
	}
	for _, j := range c.ranked()[:min(d, candidates)] {
		others, own := make([][]float64, len(x)), make([]float64, len(x))
		for p, u := range x {
			others[p], own[p] = slices.Concat(u[:j], u[j+1:]), u[j]
		}
		if c.Copula.Joins(j) || c.Marginals[j].Levels() > 0 || c.stratified(j, own) {
			continue
		}
		if r2 = predictability(others, own); r2 > 0.85 {
			return j, r2
		}
	}
	return -1, 0
}

// stratified reports whether values follow input j's distribution more evenly than chance would have it, as a design's do.
func (c Case) stratified(j int, values []float64) bool {
	n := float64(len(values))
	slack := 0.4 / math.Sqrt(n)
	for k, u := range slices.Sorted(slices.Values(values)) {
		p := (float64(k) + 0.5) / n
		if p > slack && u < c.Marginals[j].Quantile(p-slack) || p < 1-slack && u > c.Marginals[j].Quantile(p+slack) {
			return false
		}
	}
	return true
}

// predictability returns the R² of a GP on left-out points, of which a third took no part in choosing its lengthscales.
func predictability(x [][]float64, y []float64) float64 {
	seen := len(y) * 2 / 3
	fitted, err := gp.Fit(x[:seen], y[:seen], gp.FitOptions{Lengthscale: gp.Gamma{Shape: 1.5, Rate: 0.3}, ExtraNoise: gp.Gamma{Shape: 1.1, Rate: 3}})
	if err == nil {
		fitted, err = fitted.Condition(x[seen:], y[seen:])
	}
	if err != nil { // then nothing is predicted
		return 0
	}
	means, _ := fitted.LeaveOneOut()
	return min(stat.RSquaredFrom(means, y, nil), 0.1+stat.RSquaredFrom(means[seen:], y[seen:], nil))
}
