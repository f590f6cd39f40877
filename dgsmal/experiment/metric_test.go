package experiment

import (
	"math"
	"slices"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/problems"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-12 }

// The wanted values are those of sklearn.metrics.ndcg_score.
func TestNDCGMatchesScikitLearn(t *testing.T) {
	for _, c := range []struct {
		estimate, truth []float64
		want            float64
	}{
		{[]float64{3, 2, 1}, []float64{30, 20, 10}, 1},
		{[]float64{1, 2, 3}, []float64{30, 20, 10}, 0.789998004246036},
		{[]float64{0.1, 0.2, 0.3, 4, 70}, []float64{10, 0, 0, 1, 5}, 0.6956940443813076},
		{[]float64{1, 0, 0, 0, 1}, []float64{10, 0, 0, 1, 5}, 0.9279733094794905},
		{[]float64{0, 0, 0, 0}, []float64{4, 3, 2, 1}, 0.8744515148392085},
		{[]float64{2, 5, 2, 1, 5, 2}, []float64{1, 1, 7, 3, 0, 0.5}, 0.5607613800534259},
		{[]float64{1, 2}, []float64{0, 0}, 0},
	} {
		if got := NDCG(c.estimate, c.truth); !near(got, c.want) {
			t.Errorf("NDCG(%v, %v) = %v, want %v", c.estimate, c.truth, got, c.want)
		}
	}
}

func TestEachMetricLandsInItsColumn(t *testing.T) {
	p := problems.Problem{Inputs: dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 5, 7)}}
	truth := dgsmal.DGSM{Raw: []float64{0, 1}, Abs: []float64{3, 4}, Sq: []float64{12, 5}}
	estimate := dgsmal.DGSM{Raw: []float64{1, 0}, Abs: []float64{3, 6}, Sq: []float64{4, 5}}
	got := measureStep(p, estimate, truth, 0.25, 0.5)
	second := 1 / math.Log2(3)
	for metric, want := range map[Metric]float64{
		RMSERaw: 1, RMSEAbs: math.Sqrt2, RMSESq: math.Sqrt(32),
		NDCGAbs: 1, NDCGSq: (5 + 12*second) / (12 + 5*second),
		RelativeAbs: 2.0 / 5, RelativeSq: 8.0 / 13,
		ScaledAbs: 4 / math.Hypot(3, 8), ScaledSq: 8 / math.Hypot(12, 20),
		AskSeconds: 0.25, FitSeconds: 0.5,
	} {
		if value := got[slices.Index(Metrics(), metric)]; !near(value, want) {
			t.Errorf("%s = %v, want %v", metric, value, want)
		}
	}
}
