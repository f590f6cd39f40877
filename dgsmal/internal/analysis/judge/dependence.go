package judge

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/vec"
)

// Where the other inputs determine one, the runs keep to a surface, and cannot tell whose effect is whose.

// determined is the R² from which they do.
const determined = 0.85

const howToLeaveOut = "delete its column, or list the others in an inputs file"

// ties returns the holes of inputs of which a weighted sum is nearly constant, such as the shares of a mixture.
// With few runs that happens by chance, and only pairs are tried.
func (d design) ties() (holes []hole) {
	var ordered []int
	var scores [][]float64 // of length 1
	for j, m := range d.Marginals {
		column := slices.Clone(d.columns.Row(j))
		if mean, sd := stat.PopMeanStdDev(column, nil); sd > 1e-9 && m.NominalLevels() == 0 {
			vec.Affine(column, 1, column, -mean)
			vec.Scale(column, 1/math.Sqrt(vec.Dot(column, column)), column)
			ordered = append(ordered, j)
		}
		scores = append(scores, column)
	}
	sets := [][]int{ordered}
	if len(d.separate) < 2*len(ordered)+5 {
		sets = nil
		for k, b := range ordered {
			for _, a := range ordered[:k] {
				if len(d.separate) >= LeastRuns(1, 1) && math.Abs(vec.Dot(scores[a], scores[b])) > 0.9 {
					sets = append(sets, []int{a, b})
				}
			}
		}
	}
	for k, set := range sets {
		if tied := d.tiedAmong(set, scores); len(tied) > 0 {
			cause := strings.Join(lists.Map(tied, d.quoted), ", ") + " move together in the runs, so their effects cannot be told apart"
			if len(tied) == 2 && math.Abs(vec.Dot(scores[tied[0]], scores[tied[1]])) < 0.995 {
				cause += d.howToCorrelate(tied[0], tied[1])
			} else {
				cause += "; if one only restates the others, leave it out of the inputs: " + howToLeaveOut
			}
			holes = append(holes, hole{doubt{cause: cause, inputs: tied, deep: true, warn: k < 5}, true})
		}
	}
	return holes
}

// tiedAmong returns the inputs of which a regression on the others leaves little, and little beside what it would under their distribution.
func (d design) tiedAmong(inputs []int, scores [][]float64) (tied []int) {
	k, n := len(inputs), float64(len(d.separate))
	observed, stated, precision := vec.NewMatrix(k, k), vec.NewMatrix(k, k), vec.NewMatrix(k, k)
	for a, i := range inputs {
		for b, j := range inputs {
			observed.Row(a)[b], stated.Row(a)[b] = vec.Dot(scores[i], scores[j]), d.Copula.Correlation(i, j)
		}
		observed.Row(a)[a], stated.Row(a)[a] = 1+1e-8, 1
	}
	if k < 2 || !vec.Cholesky(observed) {
		return nil
	}
	vec.InvertCholesky(precision, observed)
	spread := make([]float64, k)
	for a, j := range inputs {
		weights, left := precision.Row(a), 1/precision.Row(a)[a] // the residual is left·weights·scores
		vec.MulVec(spread, stated, weights)
		if left*(n-1)/(n-float64(k)) < (1-determined)*min(left*left*vec.Dot(weights, spread), 1) {
			tied = append(tied, j)
		}
	}
	return tied
}

// predicted returns the hole of one of the strongest inputs that a GP predicts from the others. Such a column stands in for the real inputs.
func (d design) predicted(ranked []int) []hole {
	const candidates, mostRuns = 3, 80
	x := d.separate[:min(len(d.separate), mostRuns)]
	if len(d.Marginals) < 2 || len(x) < max(15, 2*len(d.Marginals)) {
		return nil
	}
	for _, j := range ranked[:min(len(ranked), candidates)] {
		others, own := make([][]float64, len(x)), make([]float64, len(x))
		for p, u := range x {
			others[p], own[p] = slices.Concat(u[:j], u[j+1:]), u[j]
		}
		if d.Copula.Joins(j) || d.Marginals[j].Levels() > 0 || d.stratified(j, own) {
			continue
		}
		if r2 := predictability(others, own); r2 > determined {
			cause := fmt.Sprintf("the other inputs predict %s (R² %s); if it is a result of the runs, or follows from them, it must not be among the inputs: %s", d.quoted(j), formatR2(r2), howToLeaveOut)
			return []hole{{doubt{cause: cause, inputs: []int{j}, deep: true, warn: true}, true}}
		}
	}
	return nil
}

// stratified reports whether values follow input j's distribution more evenly than chance would have it, as a design's do.
func (d design) stratified(j int, values []float64) bool {
	n := float64(len(values))
	slack := 0.4 / math.Sqrt(n)
	for k, u := range slices.Sorted(slices.Values(values)) {
		p := (float64(k) + 0.5) / n
		if p > slack && u < d.Marginals[j].Quantile(p-slack) || p < 1-slack && u > d.Marginals[j].Quantile(p+slack) {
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
