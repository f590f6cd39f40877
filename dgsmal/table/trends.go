package table

import (
	"example.com/gsa/dgsmal/internal/read/tabular"

	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// trends regresses the ranks of one column on those of others, and on their squares.
type trends struct {
	runs, columns int
	correlations  mat.SymDense // of each column's ranks, and then of their squares
}

func newTrends(columns []*column) *trends {
	t := &trends{runs: len(tabular.Head(columns[0].Body)), columns: len(columns)}
	terms := mat.NewDense(t.runs, 2*t.columns, nil)
	for j, c := range columns {
		byValue := func(a, b int) int {
			return cmp.Or(cmp.Compare(c.Values[a], c.Values[b]), cmp.Compare(c.Cell(a), c.Cell(b)))
		}
		order := make([]int, t.runs)
		for run := range order {
			order[run] = run
		}
		slices.SortFunc(order, byValue)
		for run := range order {
			rank, _ := slices.BinarySearchFunc(order, run, byValue)
			u := float64(rank)/float64(t.runs) - 0.5
			terms.Set(run, j, u)
			terms.Set(run, t.columns+j, u*u)
		}
	}
	stat.CorrelationMatrix(&t.correlations, terms, nil)
	return t
}

// A trend has the adjusted R² of a regression, and the p-value of its F test.
type trend struct{ r2, p float64 }

// explain regresses a column on all the others but those left out, with and without their squares.
// Where the runs are too few for that, it finds no trend.
func (t *trends) explain(column int, leftOut ...int) trend {
	best := trend{p: 1}
	var terms []int
	for degree := range 2 {
		for j := range t.columns {
			if term := degree*t.columns + j; j != column && !slices.Contains(leftOut, j) && !math.IsNaN(t.correlations.At(term, column)) {
				terms = append(terms, term)
			}
		}
		k, n := len(terms), float64(t.runs)
		if k == 0 || 2*k >= t.runs {
			break
		}
		var joint mat.SymDense
		joint.SubsetSym(&t.correlations, append(terms[:k:k], column))
		for i := range k + 1 {
			joint.SetSym(i, i, 1+1e-9) // terms may be collinear
		}
		var factor mat.Cholesky
		if factor.Factorize(&joint) {
			unexplained := min(math.Pow(factor.RawU().At(k, k), 2), 1) // 1 − R²
			best.r2 = max(best.r2, 1-unexplained*(n-1)/(n-1-float64(k)))
			best.p = min(best.p, distuv.Beta{Alpha: (n - 1 - float64(k)) / 2, Beta: float64(k) / 2}.CDF(unexplained))
		}
	}
	return best
}
