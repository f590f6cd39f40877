package law

import "example.com/gsa/dgsmal/internal/vec"

// Scores sees a law as independent standard normal scores, in which a search can move freely whatever the inputs are.
type Scores struct {
	Law
	toUnit []func(z []float64)
}

// InScores returns that view.
func (l Law) InScores() Scores {
	s := Scores{Law: l}
	for _, m := range l.Marginals {
		s.toUnit = append(s.toUnit, m.FromScores())
	}
	return s
}

// Cloud returns the points whose scores are the columns of z.
func (s Scores) Cloud(z vec.Matrix) Cloud {
	c := s.NewCloud(z.Cols)
	for i, toUnit := range s.toUnit {
		u := c.U.Row(i)
		if s.Copula.Joins(i) {
			vec.AddMulTransVec(u, 1, z.View(0, 0, i+1, z.Cols), s.Copula.factor.Row(i)[:i+1])
		} else {
			copy(u, z.Row(i))
		}
		if s.Copula != nil {
			copy(c.Z.Row(i), u)
		}
		for k, score := range u {
			u[k] = min(max(score, -farthest), farthest)
		}
		toUnit(u)
	}
	return c
}

// ToScores turns probabilities into normal scores, in place.
func ToScores(p vec.Matrix) vec.Matrix {
	for i := range p.Rows {
		for k, chance := range p.Row(i) {
			p.Row(i)[k] = score(chance)
		}
	}
	return p
}

// Cube returns the law of so many independent inputs that are uniform from 0 to 1.
func Cube(inputs int) (l Law) {
	for range inputs {
		l.Marginals = append(l.Marginals, Uniform(0, 1))
	}
	return l
}
