package ensemble

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/gsa/dgsmal/internal/vec"
)

// features are random Fourier features of a kernel: on average,
// constant² + Σ_f amplitudes_f² cos(ω_f·(x − p)) is k(x, p).
type features struct {
	constant    float64
	amplitudes  []float64
	frequencies vec.Matrix // ω, one row per feature
}

// lead is an input within a term, whose frequency is drawn from a heavy tail.
type lead struct{ term, input int }

// drawFeatures samples the kernel's spectrum by importance. Plain sampling
// would spend most features on the constant, and miss the high frequencies and
// weak interactions that are left once the runs are fitted. So each feature has
// a Cauchy frequency in one leading input and by chance in about one more, and
// its amplitude undoes that bias.
func drawFeatures(k *kernel, count int, rng *rand.Rand) features {
	f := features{constant: k.Offset}
	var leads []lead
	var chances []float64
	var sizes [maxTerms]int
	for g, scale := range k.Scales {
		constant := scale
		for i, in := range k.Factors {
			if k.Terms[i].has(g) {
				constant *= 1 - in.Weight
				sizes[g]++
				leads = append(leads, lead{g, i})
				chances = append(chances, math.Sqrt(scale*in.roughness()))
			}
		}
		f.constant += constant
	}
	f.constant = math.Sqrt(f.constant)
	if len(leads) == 0 {
		count = 0
	}
	f.amplitudes, f.frequencies = make([]float64, count), vec.NewMatrix(count, len(k.Factors))
	if count == 0 {
		return f
	}
	floats.Scale(1/floats.Sum(chances), chances)
	choice := distuv.NewCategorical(chances, rng)
	for n := range count {
		chosen := leads[int(choice.Rand())]
		boost := 1 / float64(sizes[chosen.term]+1)
		// The density that the feature is drawn from, over its term's spectrum, is bias·leadBias.
		bias, leadBias := 1.0, 0.0
		for j, l := range leads {
			if l.term != chosen.term {
				continue
			}
			in := k.Factors[l.input]
			var omega float64
			switch {
			case l == chosen || rng.Float64() < boost:
				omega = tailWidth * math.Tan(math.Pi*(rng.Float64()-0.5))
			case rng.Float64() < in.Weight:
				omega = in.Shape.drawFrequency(rng)
			default:
				bias *= 1 - boost
				continue
			}
			f.frequencies.Row(n)[l.input] = omega / in.Length
			heavy, own := tailWidth/(math.Pi*(tailWidth*tailWidth+omega*omega)), in.Weight*in.Shape.spectrum(omega)
			mixed := boost*heavy + (1-boost)*own
			bias *= mixed / own
			leadBias += chances[j] * heavy / mixed
		}
		f.amplitudes[n] = math.Sqrt(k.Scales[chosen.term] / (bias * leadBias * float64(count)))
	}
	return f
}

// tailWidth is the scale of the Cauchy frequencies, times the lengthscale.
const tailWidth = 2
