package choose

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/internal/analysis/model"
)

// followUps returns candidates that keep most of a run that the model misses, and take the rest from a donor. Of many inputs, hardly
// any other candidate lies in the same small feature as that run, and so none could show which inputs make the feature.
func (s Situation) followUps(ctx context.Context, donors [][]float64) (points [][]float64, _ error) {
	const count, changed = 128, 0.3
	for _, subject := range s.Subjects {
		c := subject.Components[0]
		fit, err := c.Fit(ctx, model.Sketch)
		if err != nil {
			return nil, err
		}
		predicted, _ := fit.LeaveOut(nil)
		misses := floats.SubTo(make([]float64, len(c.Y)), predicted, c.Y)
		floats.Mul(misses, misses)
		floats.CumSum(misses, misses)
		for range max(count/len(s.Subjects), 1) {
			run, _ := slices.BinarySearch(misses, s.Rand.Float64()*misses[len(misses)-1])
			d := len(c.X[run])
			inputs := s.Rand.Perm(d)[:max(1, int(changed*float64(d)+s.Rand.Float64()))]
			points = append(points, clamp(cross(s.Space.Law, c.X[run], donors[s.Rand.IntN(len(donors))], inputs)))
		}
	}
	return points, nil
}
