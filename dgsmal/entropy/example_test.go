package entropy_test

import (
	"fmt"

	"example.com/gsa/dgsmal/entropy"
)

// A run that cuts a slope's variance from 1 to 0.1 tells us less about the
// slope's size than about the slope, since some of what it tells is the sign.
func Example() {
	gain := func(h func(mean, variance float64) (value, dMean, dVariance float64)) float64 {
		before, _, _ := h(1, 1)
		after, _, _ := h(1, 0.1)
		return before - after
	}
	fmt.Printf("X: %.3f nats\n", gain(entropy.Normal))
	fmt.Printf("|X|: %.3f nats, approximately %.3f\n", gain(entropy.Abs), gain(entropy.AbsApprox1))
	// Output:
	// X: 1.151 nats
	// |X|: 0.797 nats, approximately 0.761
}

func ExampleSqApprox1AsPrinted() {
	exact, _, _ := entropy.Sq(5, 1)
	corrected, _, _ := entropy.SqApprox1(5, 1)
	fmt.Printf("exact %.2f, corrected %.2f, as printed %.2f\n", exact, corrected, entropy.SqApprox1AsPrinted(5, 1))
	// Output: exact 3.70, corrected 3.68, as printed -3.80
}
