package dgsmal

import "testing"

func TestCorrelationWidensTheTotalIndex(t *testing.T) {
	shares := Shares{SobolTotal: &Estimate{0.5, 0.25, 0.625}, Shapley: &Estimate{0.5, 0.25, 0.625}}
	doubt{correlated: true}.widenShares(shares)
	if *shares.SobolTotal != (Estimate{0.5, 0.1875, 0.65625}) || *shares.Shapley != (Estimate{0.5, 0.25, 0.625}) {
		t.Errorf("the total index is %v, and the Shapley effect %v", shares.SobolTotal, shares.Shapley)
	}
}
