package entropy

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"testing"
)

type score = func(mean, variance float64) (value, dMean, dVariance float64)

// scores are keyed as in testdata/entropy.json, which lacks the last two.
var scores = map[string]struct {
	f         score
	isEntropy bool
}{
	"abs_mean":          {AbsMean, false},
	"abs_variance":      {AbsVariance, false},
	"abs_entropy_exact": {Abs, true},
	"abs_entropy_1":     {AbsApprox1, true},
	"abs_entropy_3":     {AbsApprox3, true},
	"sq_variance":       {SqVariance, false},
	"sq_entropy_exact":  {Sq, true},
	"sq_entropy_1":      {SqApprox1, true},
	"sq_entropy_2":      {SqApprox2, true},
	"sq_mean":           {SqMean, false},
	"entropy":           {Normal, true},
}

func valueOf(f score, mean, variance float64) float64 {
	value, _, _ := f(mean, variance)
	return value
}

func near(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

// The reference values were computed from the definitions in 40-digit arithmetic.
func TestReferenceValues(t *testing.T) {
	data, err := os.ReadFile("testdata/entropy.json")
	if err != nil {
		t.Fatal(err)
	}
	var rows []map[string]float64
	if err := json.Unmarshal(data, &rows); err != nil || len(rows) == 0 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	for _, row := range rows {
		mean, variance := row["mean"], row["variance"]
		for name, want := range row {
			var got float64
			switch name {
			case "mean", "variance":
				continue
			case "ncx2_expected_log":
				got = expectedLogSq(mean * mean / variance)
			default:
				got = valueOf(scores[name].f, mean, variance)
			}
			if !near(got, want, 1e-12*math.Abs(want)) {
				t.Errorf("%s(%g, %g) = %.16g, want %.16g", name, mean, variance, got, want)
			}
		}
	}
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	const step = 1e-5
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		sd := math.Pow(10, 12*rng.Float64()-6)
		ratio := 14 * rng.Float64()
		if rng.IntN(2) == 0 {
			ratio = math.Pow(10, 16*rng.Float64()-8)
		}
		mean, variance := math.Copysign(ratio*sd, rng.NormFloat64()), sd*sd
		reach := math.Abs(mean) + sd
		for name, s := range scores {
			value, dMean, dVariance := s.f(mean, variance)
			tolerance := 1e-8 * value
			if s.isEntropy {
				tolerance = 1e-8
			}
			byMean := (valueOf(s.f, mean+step*reach, variance) - valueOf(s.f, mean-step*reach, variance)) / (2 * step)
			byVariance := (valueOf(s.f, mean, variance*(1+step)) - valueOf(s.f, mean, variance*(1-step))) / (2 * step)
			if !near(dMean*reach, byMean, tolerance) || !near(dVariance*variance, byVariance, tolerance) {
				t.Fatalf("%s(%g, %g): derivatives %g, %g, want %g, %g",
					name, mean, variance, dMean, dVariance, byMean/reach, byVariance/variance)
			}
		}
	}
}

func TestFitsMatchDefinitionsInEveryPiece(t *testing.T) {
	for i := range pieces + 40 {
		start := pieceStart(i) - shift
		for _, lambda := range []float64{start, max(0, start*(1-1e-15)), start * 1.02} {
			r := math.Sqrt(lambda)
			absEntropy := unitEntropy - signEntropy(lambda)
			for name, want := range map[string]float64{
				"abs_mean":          r + foldGain(lambda),
				"abs_variance":      1 - foldLoss(lambda),
				"abs_entropy_exact": absEntropy,
				"sq_entropy_exact":  absEntropy + math.Ln2 + expectedLogSq(lambda)/2,
			} {
				if got := valueOf(scores[name].f, r, 1); !near(got, want, 1e-13) {
					t.Errorf("%s at λ = %g is off by %g", name, lambda, got-want)
				}
			}
		}
	}
}

// Far from zero, |X| is X and X² is nearly N(μ², 4μ²σ²), in any units.
func TestLimitsFarFromZero(t *testing.T) {
	for _, sd := range []float64{1e-120, 1, 1e120} {
		mean, variance := -1e8*sd, sd*sd
		normal := valueOf(Normal, mean, variance)
		check := func(f score, want, wantByMean float64) {
			t.Helper()
			value, dMean, dVariance := f(mean, variance)
			if !near(value, want, 1e-12) || !near(dMean*mean, wantByMean, 1e-12) || !near(dVariance*variance, 0.5, 1e-12) {
				t.Errorf("σ = %g: got %g, %g, %g, want the value %g", sd, value, dMean, dVariance, want)
			}
		}
		for _, f := range []score{Abs, AbsApprox1, AbsApprox3} {
			check(f, normal, 0)
		}
		for _, f := range []score{Sq, SqApprox1, SqApprox2} {
			check(f, normal+math.Log(-2*mean), 1)
		}
	}
}

func TestMomentsOfACertainValue(t *testing.T) {
	for _, mean := range []float64{-3, 0, 2} {
		for name, want := range map[string]float64{"abs_mean": math.Abs(mean), "abs_variance": 0, "sq_mean": mean * mean, "sq_variance": 0} {
			if value, dMean, dVariance := scores[name].f(mean, 0); value != want || math.IsNaN(0*dMean*dVariance) {
				t.Errorf("%s(%g, 0) = %g, %g, %g, want %g and finite derivatives", name, mean, value, dMean, dVariance, want)
			}
		}
	}
}

func TestNaNGoesThrough(t *testing.T) {
	for name, s := range scores {
		if got := valueOf(s.f, 1, math.NaN()); !math.IsNaN(got) {
			t.Errorf("%s(1, NaN) = %g", name, got)
		}
	}
}

// The wanted values are the printed formulas evaluated with mpmath at μ = 1, σ² = 4.
func TestPrintedFormulas(t *testing.T) {
	got := []float64{AbsApprox2(1, 4), AbsApprox3AsPrinted(1, 4), SqApprox1AsPrinted(1, 4)}
	for i, want := range []float64{-7.43358147575033, 3.52409023168983, 3.06322458634836} {
		if !near(got[i], want, 1e-11) {
			t.Errorf("formula %d = %.14g, want %.14g", i, got[i], want)
		}
	}
}

func BenchmarkScores(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	var means [1024]float64
	for i := range means {
		means[i] = 3 * rng.NormFloat64()
	}
	for name, s := range scores {
		b.Run(name, func(b *testing.B) {
			s.f(0, 1)
			for i := 0; b.Loop(); i++ {
				s.f(means[i%len(means)], 1.3)
			}
		})
	}
}

func TestLogMatchesTheLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 10000 {
		x := math.Exp(rng.NormFloat64() * math.Pow(100, rng.Float64()))
		if got, want := log(x), math.Log(x); !near(got, want, 5e-16*(1+math.Abs(want))) {
			t.Fatalf("log(%g) is off by %g", x, got-want)
		}
	}
	for _, x := range []float64{0, -1, 1e-320, math.Inf(1), math.NaN()} {
		if got, want := log(x), math.Log(x); got != want && !math.IsNaN(want) || math.IsNaN(got) != math.IsNaN(want) {
			t.Errorf("log(%g) = %g, want %g", x, got, want)
		}
	}
}
