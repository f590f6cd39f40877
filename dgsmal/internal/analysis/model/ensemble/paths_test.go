package ensemble

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

func TestPathsHaveThePosteriorsMoments(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	data := wavyData(10, rng)
	for range 6 {
		m := randomMember(t, &data, 0, rng)
		m.Output, m.Warps = outputScale{SD: 1}, make([]warp, 3) // so that paths are the GP's own
		x := randomPoints(1, 3, rng)
		var values, slopes []float64
		for range 500 {
			p, dst := drawPaths(&m, batchSize, rng), vec.NewMatrix(batchSize, 1)
			p.Start(gp.Columns(x))
			p.Values(dst)
			values = append(values, dst.Data...)
			p.Slopes(dst, 0)
			slopes = append(slopes, dst.Data...)
		}
		want := m.gp.At(x[0])
		checkMoments(t, "value", values, want.Mean, want.Variance)
		checkMoments(t, "slope", slopes, want.SlopeMean[0], want.SlopeVariance[0])
	}
}

// checkMoments allows about five standard errors of 4,000 draws.
func checkMoments(t *testing.T, name string, draws []float64, mean, variance float64) {
	t.Helper()
	gotMean, gotVariance := stat.MeanVariance(draws, nil)
	if math.Abs(gotMean-mean) > 0.08*math.Sqrt(variance) || math.Abs(gotVariance/variance-1) > 0.15 {
		t.Errorf("%s: draws have mean %g and variance %g, want %g and %g", name, gotMean, gotVariance, mean, variance)
	}
}

func TestPathSlopesAndMoves(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	data := wavyData(10, rng)
	for trial := range 300 {
		m := randomMember(t, &data, trial%3, rng)
		p, dst := drawPaths(&m, batchSize, rng), vec.NewMatrix(batchSize, 1)
		for k, omega := range p.features.frequencies.Data { // finite differences cannot follow the fastest waves
			p.features.frequencies.Data[k] = min(max(omega, -100), 100)
		}
		value := func(x []float64) float64 {
			p.Start(gp.Columns([][]float64{x}))
			p.Values(dst)
			return dst.Data[3]
		}
		x, grad := randomPoints(1, 3, rng)[0], make([]float64, 3)
		want := value(x)
		value(randomPoints(1, 3, rng)[0])
		for i := range x {
			p.Move(i, x[i:i+1])
		}
		for i := range x {
			p.Slopes(dst, i)
			grad[i] = dst.Data[3]
		}
		if p.Values(dst); !floats.EqualApprox([]float64{dst.Data[3]}, []float64{want}, 1e-9) {
			t.Errorf("moved to %v, a path is %g; started there, %g", x, dst.Data[3], want)
		}
		checkGradient(t, "path", grad, value, x)
	}
}
