package analysis_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/mat"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/model"
)

// linear is Bayesian linear regression with a flat prior. It is all that a new model has to bring.
type linear struct {
	model.Data
	weights  mat.VecDense // the constant, and then a slope for each input
	gram     mat.Cholesky // of ΦᵀΦ
	variance float64      // of the noise
}

func features(u []float64) *mat.VecDense {
	return mat.NewVecDense(len(u)+1, append([]float64{1}, u...))
}

func line(weights mat.Vector) draw.Func {
	return func(u []float64) float64 { return mat.Dot(weights, features(u)) }
}

func (linear) Fit(_ context.Context, job model.Job) (model.Fit, error) {
	l, k := &linear{Data: job.Data}, len(job.Marginals)+1
	gram, pull := mat.NewSymDense(k, nil), mat.NewVecDense(k, nil)
	for p, u := range l.X {
		gram.SymRankOne(gram, 1, features(u))
		pull.AddScaledVec(pull, l.Y[p], features(u))
	}
	if len(l.X) <= k || !l.gram.Factorize(gram) || l.gram.SolveVecTo(&l.weights, pull) != nil {
		return nil, errors.New("the runs do not determine a plane")
	}
	for p, u := range l.X {
		l.variance += math.Pow(l.Y[p]-line(&l.weights)(u), 2) / float64(len(l.X)-k)
	}
	return l, nil
}

func (l *linear) Noise() float64 { return math.Sqrt(l.variance) }

func (l *linear) Posterior(seed uint64) draw.Posterior {
	return draw.Plain(seed, line(&l.weights), func(rng *rand.Rand) draw.Func {
		weights := mat.NewVecDense(l.weights.Len(), nil)
		for i := range weights.Len() {
			weights.SetVec(i, l.Noise()*rng.NormFloat64())
		}
		_ = weights.SolveVec(l.gram.RawU(), weights) // their covariance is then variance·(ΦᵀΦ)⁻¹
		weights.AddVec(weights, &l.weights)
		return line(weights)
	})
}

func (l *linear) LeaveOut([][]int) (means, sds []float64) {
	for p, u := range l.X {
		var solved mat.VecDense
		_ = l.gram.SolveVecTo(&solved, features(u))
		rest := 1 - mat.Dot(&solved, features(u)) // of the run's leverage
		means, sds = append(means, l.Y[p]-(l.Y[p]-line(&l.weights)(u))/rest), append(sds, math.Sqrt(l.variance/rest))
	}
	return means, sds
}

func init() {
	analysis.Methods = append(analysis.Methods, analysis.Method{Name: "linear", Policy: analysis.For(linear{})})
}

func TestAToyModelGetsRunsIndicesAndAVerdict(t *testing.T) {
	inputs := dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 2), dgsmal.Uniform("c", 0, 1)}
	noise := rand.New(rand.NewPCG(1, 1))
	f := func(x []float64) float64 { return 3*x[0] + x[1]/2 + 0.01*noise.NormFloat64() }
	m, err := dgsmal.RunModel(t.Context(), inputs, f, dgsmal.Options{Model: "linear", Budget: 25, Cache: filepath.Join(t.TempDir(), "fit")})
	if err != nil {
		t.Fatal(err)
	}
	out := m.Result().Outputs[0]
	for i, want := range []struct {
		total, slope float64
		role         dgsmal.Role
	}{{0.9, 3, dgsmal.Matters}, {0.1, 0.5, dgsmal.Matters}, {0, 0, dgsmal.Negligible}} {
		if in := out.Inputs[i]; math.Abs(in.SobolTotal.Value-want.total) > 0.01 || math.Abs(in.Raw.Value-want.slope) > 0.03 || in.Role != want.role {
			t.Errorf("%s has the index %v and the slope %v, and is %s; want %v", in.Name, in.SobolTotal, in.Raw, in.Role, want)
		}
	}
	if !out.Verdict.Settled || len(m.Result().Warnings) > 0 {
		t.Errorf("the verdict is %q, with the warnings %q", out.Verdict.Text, m.Result().Warnings)
	}

	whatIf, err := m.Under(t.Context(), dgsmal.Uniform("a", 0, 1.0/3))
	if err != nil || math.Abs(whatIf.Outputs[0].Inputs[1].SobolTotal.Value-0.5) > 0.03 {
		t.Errorf("with a third of a's range, b should have half of the variance: %v, %v", whatIf, err)
	}
	if _, leftOut, err := m.Sliders(); err != nil || len(leftOut) != 1 {
		t.Errorf("the sliders leave out %q, with the error %v", leftOut, err)
	}
}

// A plane is least known far from its runs' centre, and a loud noise makes that worth more than any search for features.
func TestAToyModelsDrawsChooseItsRuns(t *testing.T) {
	l, err := dgsmal.NewLearner(dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1)}, dgsmal.Options{Model: "linear"})
	rng := rand.New(rand.NewPCG(2, 2))
	for p := 0; p < 12 && err == nil; p++ {
		x := []float64{0.2 * rng.Float64(), rng.Float64()}
		err = l.Tell(x, x[0]+x[1]+0.3*rng.NormFloat64())
	}
	if err != nil {
		t.Fatal(err)
	}
	if next, err := l.Ask(t.Context(), 1); err != nil || next[0][0] < 0.8 {
		t.Errorf("after runs with a under 0.2, the next is %v; the error is %v", next, err)
	}
}
