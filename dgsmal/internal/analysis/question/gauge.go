package question

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// A Source is an output or a series, with what has been measured of it.
type Source struct {
	Components []draw.Posterior
	// The model's doubt about a component is Stretch times the spread of its draws, and a further standard deviation.
	Stretch float64
	Errors  []float64

	readings []Form // each is 0, but for an independent error with a standard deviation of 1
	count    int    // of the measurements
}

// A Form is a value of a source, such as one of its steps: Offset, plus its components by these weights.
type Form struct {
	Offset  float64
	Weights []float64
}

func (f Form) at(components []float64) float64 { return f.Offset + vec.Dot(f.Weights, components) }

// Measure adds a measurement of a value. However many there are, the source keeps only what they tell of its components.
func (s *Source) Measure(f Form, value, sd float64) {
	k := len(f.Weights)
	sd = max(sd, 1e-12*(math.Abs(value)+vec.SumAbs(f.Weights))) // no model is finer than rounding
	s.readings = append(s.readings, Form{(f.Offset - value) / sd, floats.ScaleTo(make([]float64, k), 1/sd, f.Weights)})
	if s.count++; len(s.readings) <= k+1 {
		return
	}
	rows := mat.NewDense(len(s.readings), k+1, nil)
	for r, reading := range s.readings {
		rows.SetRow(r, append(reading.Weights, reading.Offset))
	}
	var qr mat.QR
	qr.Factorize(rows)
	qr.RTo(rows)
	s.readings = s.readings[:k+1]
	for r := range s.readings {
		s.readings[r] = Form{rows.At(r, k), rows.RawRowView(r)[:k:k]}
	}
}

// A belief is a normal distribution of a source's components at one point.
type belief struct {
	mean, variances []float64
	covariance      vec.Matrix
	gain            []float64
}

func (s *Source) newBelief() *belief {
	k := len(s.Components)
	return &belief{make([]float64, k), make([]float64, k), vec.NewMatrix(k, k), make([]float64, k)}
}

// believe takes the values of a batch of each component, at one node. The belief is about all its functions,
// or about the one that is named. Where they agree exactly the output is clipped, and there is no doubt.
func (s *Source) believe(b *belief, values []vec.Matrix, node, function int) {
	for c, m := range values {
		first, sum, squares := m.Data[node], 0.0, 0.0
		for f := range m.Rows {
			y := m.Data[f*m.Stride+node] - first
			sum, squares = sum+y, squares+y*y
		}
		n := float64(m.Rows)
		b.mean[c], b.variances[c] = first+sum/n, s.Stretch*s.Stretch*(squares-sum*sum/n)/(n-1)
		if function >= 0 {
			b.mean[c], b.variances[c] = m.Data[function*m.Stride+node], 0
		}
		if squares > 0 {
			b.variances[c] += s.Errors[c] * s.Errors[c]
		}
	}
}

// update is Kalman's filter, for errors with the variance 1/sharpness. It returns the measurements' log likelihood, and the sum of
// their squared misses in standard deviations. With rng, the mean ends as a draw from what is believed after them, by Matheron's rule.
func (s *Source) update(b *belief, sharpness float64, rng *rand.Rand) (logLikelihood, misses float64) {
	if s.count == 0 {
		return 0, 0
	}
	clear(b.covariance.Data)
	for c, v := range b.variances {
		if b.covariance.Row(c)[c] = v; rng != nil {
			b.mean[c] += math.Sqrt(v) * rng.NormFloat64()
		}
	}
	for _, reading := range s.readings {
		for c := range b.gain {
			b.gain[c] = vec.Dot(b.covariance.Row(c), reading.Weights)
		}
		miss, variance := reading.at(b.mean), 1/sharpness+max(vec.Dot(b.gain, reading.Weights), 0)
		if logLikelihood, misses = logLikelihood-math.Log(variance)/2, misses+miss*miss/variance; rng != nil {
			miss += rng.NormFloat64()
		}
		for c, gain := range b.gain {
			b.mean[c] -= gain * miss / variance
			vec.Axpy(b.covariance.Row(c), -gain/variance, b.gain)
		}
	}
	return logLikelihood - min(misses, 1e100)/2, misses
}

// Reach returns the least or the greatest that a value can be, with the interval of the draws at that point. Unless some node already
// passes enough, it moves one input's normal score at a time, as far out as a chance of 3 in a million.
func (p Plan) Reach(ctx context.Context, s *Source, f Form, enough Limit) (Estimate, error) {
	const places, sweeps, farthest = 16, 3, 4.5
	d, scores := len(p.Marginals), p.InScores()
	var typical []draw.Functions
	for _, posterior := range s.Components {
		typical = append(typical, posterior.Typical())
	}
	defer draw.Release(typical...)
	furthest := func(z vec.Matrix) (point []float64, y float64) {
		nodes, values := scores.Cloud(z).U, slices.Repeat([]float64{f.Offset}, z.Cols)
		for c, function := range typical {
			vec.Axpy(values, f.Weights[c], draw.Evaluate(function, nodes).Row(0))
		}
		best := floats.MaxIdx(values)
		if enough.Below {
			best = floats.MinIdx(values)
		}
		return column(z, best), values[best]
	}
	point, y := furthest(law.ToScores(law.Cube(d).Nodes(blockSize, rand.New(rand.NewPCG(p.Seed, 0)))))
	if enough.Passed(y) == 1 {
		return Estimate{y, y, y}, nil
	}
	z := vec.NewMatrix(d, 1+places)
	for step := range sweeps * d {
		for i, score := range point {
			vec.Affine(z.Row(i), 0, z.Row(i), score)
		}
		floats.Span(z.Row(step % d)[1:], -farthest, farthest)
		point, y = furthest(z)
	}
	reach, at := Estimate{y, y, y}, scores.Cloud(vec.Matrix{Rows: d, Cols: 1, Stride: 1, Data: point}).U
	for c, posterior := range s.Components {
		found, err := p.Means(ctx, posterior, at, 1)
		if err != nil {
			return reach, err
		}
		reach.AddError(math.Abs(f.Weights[c]) * math.Hypot(s.Stretch*(found[0].Hi-found[0].Lo)/2, Z90*s.Errors[c]))
	}
	return reach, nil
}
