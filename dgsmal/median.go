package dgsmal

// Median returns the value that a valid input is as likely to be above as below.
func (in Input) Median() float64 {
	if in.Fixed() {
		return in.Lower
	}
	m := in.marginal()
	return m.Value(m.Quantile(0.5))
}
