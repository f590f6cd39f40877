package dgsmal

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/gsa/dgsmal/internal/analysis/law"
)

// Correlation joins two inputs by a Gaussian copula: Value is the correlation of their
// normal scores. For two normal inputs that is their own, and otherwise it is near their rank correlation.
type Correlation struct {
	A     string  `json:"a"`
	B     string  `json:"b"`
	Value float64 `json:"value"`
}

// ValidateCorrelations reports why the inputs cannot have these correlations, or nil.
func (inputs Inputs) ValidateCorrelations(correlations []Correlation) error {
	_, err := inputs.correlated(correlations)
	return err
}

// correlated validates the inputs, and returns their space.
func (inputs Inputs) correlated(correlations []Correlation) (s law.Space, err error) {
	if err = inputs.Validate(); err == nil {
		s = inputs.space()
		s.Copula, err = inputs.copula(s, correlations)
	}
	return s, err
}

// copula returns nil if no inputs are joined. A correlation with a fixed input says nothing, and is passed over.
func (inputs Inputs) copula(s law.Space, correlations []Correlation) (*law.Copula, error) {
	values, names := map[[2]int]float64{}, inputs.Names()
	var joined []int
	for _, c := range correlations {
		if err := c.check(inputs, names); err != nil {
			return nil, fmt.Errorf("the correlation of %q and %q: %w", c.A, c.B, err)
		}
		a, b := slices.Index(s.Free, slices.Index(names, c.A)), slices.Index(s.Free, slices.Index(names, c.B))
		if a < 0 || b < 0 {
			continue
		}
		pair := [2]int{min(a, b), max(a, b)}
		if earlier, ok := values[pair]; ok && earlier != c.Value {
			return nil, fmt.Errorf("the correlation of %q and %q is given as both %g and %g", c.A, c.B, earlier, c.Value)
		}
		if values[pair] = c.Value; c.Value != 0 {
			joined = append(joined, a, b)
		}
	}
	if len(joined) == 0 {
		return nil, nil
	}
	copulaOf := func(inputs []int) (*law.Copula, bool) {
		matrix := mat.NewSymDense(len(inputs), nil)
		for a, i := range inputs {
			matrix.SetSym(a, a, 1)
			for b, j := range inputs[:a] {
				matrix.SetSym(a, b, values[[2]int{j, i}])
			}
		}
		return law.NewCopula(inputs, matrix)
	}
	slices.Sort(joined)
	joined = slices.Compact(joined)
	if copula, ok := copulaOf(joined); ok {
		return copula, nil
	}
	for k := len(joined) - 1; k >= 0; k-- { // down to a set that has no input to spare
		fewer := slices.Concat(joined[:k], joined[k+1:])
		if _, ok := copulaOf(fewer); !ok {
			joined = fewer
		}
	}
	var culprits []string
	for _, j := range joined {
		culprits = append(culprits, s.Input(j).Name)
	}
	return nil, fmt.Errorf("the correlations among %q contradict each other: their matrix is not positive definite", culprits)
}

func (c Correlation) check(inputs Inputs, names []string) error {
	for _, name := range []string{c.A, c.B} {
		switch i := slices.Index(names, name); {
		case i < 0:
			return fmt.Errorf("there is no input %q", name)
		case inputs[i].Dist == DistChoice && c.Value != 0:
			return fmt.Errorf("%q is a choice, whose levels have no order to correlate", name)
		}
	}
	switch {
	case c.A == c.B:
		return errors.New("it takes two different inputs")
	case !(math.Abs(c.Value) < 1):
		return fmt.Errorf("it must lie strictly between -1 and 1, or the matrix is not positive definite; it is %g", c.Value)
	}
	return nil
}
