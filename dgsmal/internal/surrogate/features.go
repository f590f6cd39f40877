package surrogate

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
// would spend most features on the constant and miss the high frequencies that
// slopes are made of. So each feature has one leading input, whose frequency is
// Cauchy, and its amplitude undoes that bias.
func drawFeatures(k *kernel, count int, rng *rand.Rand) features {
	f := features{constant: k.offset}
	var leads []lead
	var chances []float64
	for g, scale := range k.scales {
		constant := scale
		for i, in := range k.factors {
			if k.terms[i].has(g) {
				constant *= 1 - in.weight
				leads = append(leads, lead{g, i})
				chances = append(chances, math.Sqrt(scale*in.slopeVariance()))
			}
		}
		f.constant += constant
	}
	f.constant = math.Sqrt(f.constant)
	if len(leads) == 0 {
		count = 0
	}
	f.amplitudes, f.frequencies = make([]float64, count), vec.NewMatrix(count, len(k.factors))
	if count == 0 {
		return f
	}
	floats.Scale(1/floats.Sum(chances), chances)
	choice := distuv.NewCategorical(chances, rng)
	for n := range count {
		chosen := leads[int(choice.Rand())]
		bias := 0.0 // the density that the feature was drawn from, over its term's spectrum
		for j, l := range leads {
			in := k.factors[l.input]
			var omega float64
			switch {
			case l == chosen:
				omega = leadWidth * math.Tan(math.Pi*(rng.Float64()-0.5))
			case l.term == chosen.term && rng.Float64() < in.weight:
				omega = in.shape.drawFrequency(rng)
			default:
				continue
			}
			f.frequencies.Row(n)[l.input] = omega / in.length
			cauchy := leadWidth / (math.Pi * (leadWidth*leadWidth + omega*omega))
			bias += chances[j] * cauchy / (in.weight * in.shape.spectrum(omega))
		}
		f.amplitudes[n] = math.Sqrt(k.scales[chosen.term] / (bias * float64(count)))
	}
	return f
}

// leadWidth is the scale of a leading input's frequency, times its lengthscale.
const leadWidth = 2
