package judge

import (
	"math"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/question"
)

func TestAMarginFollowsItsFormula(t *testing.T) {
	// Misfit 0.25 gives an error of 0.06, and with what is unseen a hidden effect of √(0.03² + 0.04²) = 0.05.
	m := Calibration{Stretch: 2, Error: 0.12}.Margin(Lack{Misfit: 0.25, Unseen: 0.0025})
	type estimate = question.Estimate
	for name, test := range map[string]struct{ got, want estimate }{
		"a level":             {m.Level(estimate{Value: 10, Lo: 9.6, Hi: 10}, 10), estimate{Value: 10, Lo: 9, Hi: 10.6}},
		"a size":              {m.Size(estimate{Value: 0.02, Lo: 0.02, Hi: 0.06}, 1), estimate{Value: 0.02, Lo: 0, Hi: 0.12}},
		"a share of 0":        {m.Share(estimate{}, 1), estimate{Hi: 0.06 * 0.06}},
		"a hidden effect":     {Margin{Hidden: m.Hidden}.Size(estimate{Value: 0.12, Lo: 0.12, Hi: 0.12}, 1), estimate{Value: 0.12, Lo: 0.12, Hi: 0.13}},
		"a share of nearly 1": {m.Share(estimate{Value: 0.9801, Lo: 0.9025, Hi: 1}, 1), estimate{Value: 0.9801, Lo: 0.7921, Hi: 1}},
	} {
		if math.Abs(test.got.Value-test.want.Value)+math.Abs(test.got.Lo-test.want.Lo)+math.Abs(test.got.Hi-test.want.Hi) > 1e-12 {
			t.Errorf("%s becomes %v, want %v", name, test.got, test.want)
		}
	}
}
