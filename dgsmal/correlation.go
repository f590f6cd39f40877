package dgsmal

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/vec"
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
	err := inputs.Validate()
	if err == nil {
		_, err = inputs.correlated(correlations)
	}
	return err
}

// correlated returns the space of valid inputs.
func (inputs Inputs) correlated(correlations []Correlation) (s law.Space, err error) {
	s = inputs.space()
	s.Copula, err = inputs.copula(s, correlations)
	return s, err
}

// copula returns nil if no inputs are joined. A correlation with a fixed input says nothing, and is passed over.
func (inputs Inputs) copula(s law.Space, correlations []Correlation) (*law.Copula, error) {
	if len(correlations) == 0 {
		return nil, nil
	}
	numbers := map[string]int{}
	for i, in := range inputs {
		numbers[in.Name] = i
	}
	d := len(s.Free)
	matrix, stated, joins := vec.NewMatrix(d, d), make([]bool, d*d), false
	for _, c := range correlations {
		if err := c.check(inputs, numbers); err != nil {
			return nil, fmt.Errorf("the correlation of %q and %q: %w", c.A, c.B, err)
		}
		a, aVaries := slices.BinarySearch(s.Free, numbers[c.A])
		b, bVaries := slices.BinarySearch(s.Free, numbers[c.B])
		if !aVaries || !bVaries {
			continue
		}
		if earlier := matrix.Row(a)[b]; stated[a*d+b] && earlier != c.Value {
			return nil, fmt.Errorf("the correlation of %q and %q is given as both %g and %g", c.A, c.B, earlier, c.Value)
		}
		matrix.Row(a)[b], matrix.Row(b)[a], stated[a*d+b], stated[b*d+a] = c.Value, c.Value, true, true
		joins = joins || c.Value != 0
	}
	if !joins {
		return nil, nil
	}
	for j := range d {
		matrix.Row(j)[j] = 1
	}
	if copula, ok := law.NewCopula(matrix); ok {
		return copula, nil
	}
	culprits := lists.Map(contradiction(matrix), func(j int) string { return s.Input(j).Name })
	return nil, fmt.Errorf("the correlations among %q contradict each other: their matrix is not positive definite", culprits)
}

// contradiction returns inputs whose part of the matrix no copula can have, with none to spare.
// It drops them by halves, then by quarters and so on, since each try is a factorisation.
func contradiction(matrix vec.Matrix) []int {
	set := make([]int, matrix.Rows)
	for j := range set {
		set[j] = j
	}
	for size := len(set) / 2; size > 0; size /= 2 {
		for end := len(set); end > 0 && size < len(set); end -= size {
			fewer := slices.Concat(set[:max(end-size, 0)], set[end:])
			if _, ok := law.NewCopula(law.Submatrix(matrix, fewer, fewer)); !ok {
				set = fewer
			}
		}
	}
	return set
}

func (c Correlation) check(inputs Inputs, numbers map[string]int) error {
	for _, name := range []string{c.A, c.B} {
		switch i, known := numbers[name]; {
		case !known:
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
