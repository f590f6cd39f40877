package data_test

import (
	"fmt"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures/data"
)

func ExampleResults() {
	sobol, _ := data.Results().Find("branin", "qr")
	active, _ := data.Results().Find("branin", "dvr")
	gain := experiment.Difference(sobol.Final[experiment.RMSESq], active.Final[experiment.RMSESq])
	fmt.Println(len(active.Final[experiment.RMSESq]), "seeds,", len(active.Evaluations), "steps")
	fmt.Println("on Branin, dvr beats Sobol points:", gain.Mean > 2*gain.SE)
	// Output:
	// 50 seeds, 31 steps
	// on Branin, dvr beats Sobol points: true
}
