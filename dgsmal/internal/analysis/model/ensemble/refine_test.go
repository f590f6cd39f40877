package ensemble

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// refinedError starts from a member that takes the third input for inert and the runs for exact. It returns
// the root mean square error of its mean once it has seen 3,000 noisy runs, and the noise that it then reports.
func refinedError(t *testing.T, f func([]float64) float64, noise float64, output warp) (miss, found float64) {
	t.Helper()
	rng := rand.New(rand.NewPCG(3, 3))
	x, y := randomPoints(3000, 3, rng), []float64(nil)
	for _, u := range x {
		y = append(y, f(u)+noise*rng.NormFloat64())
	}
	data := Data{X: x[:60], Y: y[:60], Marginals: unitMarginals(3)}
	h := drawHyper(&data, rng)
	h.ridges, h.noisy, h.output = nil, false, outputHyper{bent, float64(output) / 1.5}
	for i := range h.inputs {
		h.inputs[i] = inputHyper{terms: termSet(1 - i/2), shape: matern52, logLength: -1}
	}
	m := startChain(&data, h, rng).member(1)
	m.Output.Reach = maxReach
	refined, err := Ensemble{m, m}.refine(t.Context(), x, y, nil, 0, 2)
	if err != nil {
		t.Fatal(err)
	}
	fresh, means, want := randomPoints(200, 3, rng), make([]float64, 200), []float64(nil)
	for k := range refined {
		path, values := meanPath(&refined[k]), vec.NewMatrix(1, len(fresh))
		path.Start(gp.Columns(fresh))
		path.Values(values)
		floats.AddScaled(means, 1/float64(len(refined)), values.Row(0))
	}
	for _, u := range fresh {
		want = append(want, f(u))
	}
	return floats.Distance(means, want, 2) / math.Sqrt(float64(len(want))), refined.Noise()
}

func TestManyRunsShowWhatTheFewCouldNot(t *testing.T) {
	// The third input's effect has a standard deviation of 0.029.
	miss, noise := refinedError(t, func(u []float64) float64 { return 0.3 + 0.2*math.Sin(3*u[0])*u[1] + 0.1*u[2] }, 0.06, 0)
	if miss > 0.01 || math.Abs(noise-0.06) > 0.005 {
		t.Errorf("the error is %.4f and the noise %.4f; want under 0.01, and 0.06", miss, noise)
	}
}

func TestAWarpDoesNotBiasNoisyRuns(t *testing.T) {
	// Averaging ln(1 + y(e³ − 1)) would lower the mean by about σ²/2(y + 0.05), or 0.01.
	if miss, _ := refinedError(t, func(u []float64) float64 { return 0.45 + 0.1*u[0] }, 0.1, 3); miss > 0.007 {
		t.Errorf("the error is %.4f", miss)
	}
}
