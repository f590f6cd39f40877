package ensemble

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/numeric/progress"
	"example.com/gsa/dgsmal/internal/vec"
)

const blockRows = 512

// regression writes a member's z as Φw, with standard normal weights w. The first features are L⁻¹k(Z, x),
// for the inducing points Z and their kernel matrix LLᵀ; the others are the ridges' columns.
type regression struct {
	*member
	inducing gp.Matrix
	exact    *gp.GP     // without noise, for draws through values at Z
	root     vec.Matrix // L
	features int

	precision vec.Matrix // the factor of the weights' posterior precision
	weights   []float64
	variance  float64 // of the noise, in z
	evidence  float64 // the runs' log likelihood, but for a constant
}

func newRegression(m *member) (*regression, error) {
	z, residuals := m.gp.Data()
	r := &regression{member: m, inducing: gp.Columns(z), features: len(z), root: vec.NewMatrix(len(z), len(z))}
	var err error
	if r.exact, err = gp.New(m.gp.Kernel(), z, residuals, 0, 1e-10*m.gp.Kernel().PriorVariances()[0]); err != nil {
		return nil, err
	}
	var scratch gp.Matrix
	for p := range z {
		m.gp.Kernel().Rows(r.root.View(p, 0, 1, len(z)), z[p], r.inducing, &scratch)
		r.root.Row(p)[p] += r.exact.Noise() + r.exact.Jitter()
	}
	if !vec.Cholesky(r.root) {
		return nil, errNoLikelihood
	}
	for _, t := range m.States[0].Terms {
		r.features += t.columnCount(len(m.standards))
	}
	return r, nil
}

// block sets phi to the features of some runs, one column each.
func (r *regression) block(phi *vec.Matrix, x [][]float64, scratch *gp.Matrix) {
	phi.Resize(r.features, len(x))
	points, z := gp.Columns(r.warpAll(x)), make([]float64, r.inducing.Rows)
	row := r.inducing.Cols
	for p := range row {
		for i := range z {
			z[i] = r.inducing.Row(i)[p]
		}
		r.gp.Kernel().Rows(phi.View(p, 0, 1, len(x)), z, points, scratch)
	}
	vec.SolveLower(r.root, phi.View(0, 0, row, len(x)))
	v, sd := standardised(r.standards, gp.Columns(x)), math.Sqrt(r.States[0].Variance)
	values, s := make([]float64, len(x)), make([]float64, len(x))
	for _, t := range r.States[0].Terms {
		t.values(values, s, v)
		for p, value := range values {
			phi.Row(row)[p] = sd * t.scale() * (value - t.Centre)
		}
		row++
		t.tilts(v.Rows, func(input int, share float64) {
			vec.MulDiff(phi.Row(row), values, v.Row(input), 0, sd*t.scale()*share)
			row++
		})
	}
}

// fit takes the noise from the residuals, so that it includes what the features cannot follow.
func (r *regression) fit(ctx context.Context, x [][]float64, values []float64) error {
	gram, pulls, squares, count := vec.NewMatrix(r.features, r.features), make([]float64, r.features), vec.Dot(values, values), len(x)
	var phi, turned, scratch vec.Matrix
	for from := 0; from < len(x); from += blockRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		progress.Reach(ctx, from, len(x))
		z := values[from:min(from+blockRows, len(x))]
		r.block(&phi, x[from:][:len(z)], &scratch)
		turned.Resize(len(z), r.features)
		for f := range r.features {
			pulls[f] += vec.Dot(phi.Row(f), z)
			for p, value := range phi.Row(f) {
				turned.Data[p*turned.Stride+f] = value
			}
		}
		for f := 0; f < r.features; f += 64 { // only the lower half is needed
			rows := min(64, r.features-f)
			vec.AddMatMul(gram.View(f, 0, rows, f+rows), 1, phi.View(f, 0, rows, len(z)), turned.View(0, 0, len(z), f+rows))
		}
	}
	least := max(r.gp.Noise(), 1e-13*float64(count)*r.gp.Kernel().PriorVariances()[0])
	r.variance, r.precision = least, vec.NewMatrix(r.features, r.features)
	for round := 0; ; round++ {
		vec.Scale(r.precision.Data, 1/r.variance, gram.Data)
		for f := range r.features {
			r.precision.Row(f)[f]++
		}
		if !vec.Cholesky(r.precision) {
			if r.variance *= 100; round > 8 {
				return errNoLikelihood
			}
			continue
		}
		r.weights = make([]float64, r.features)
		vec.Scale(r.weights, 1/r.variance, pulls)
		vec.SolveLowerVec(r.precision, r.weights)
		vec.SolveLowerTransVec(r.precision, r.weights)
		// At the posterior mean, |z − Φw|² = zᵀz − wᵀΦᵀz − σ²wᵀw.
		residual := (squares - vec.Dot(r.weights, pulls) - r.variance*vec.Dot(r.weights, r.weights)) / float64(max(count-r.features/2, 1))
		if residual < 1.2*r.variance || round > 3 {
			r.evidence = -logDiagonal(r.precision, r.features) - float64(count)*math.Log(squares-vec.Dot(r.weights, pulls))/2
			return nil
		}
		r.variance = residual
	}
}

// draw returns a member whose states are draws of the weights.
func (r *regression) draw(rng *rand.Rand) member {
	draws := make([][]float64, batchSize)
	for k := range draws {
		w := make([]float64, r.features)
		for f := range w {
			w[f] = rng.NormFloat64()
		}
		vec.SolveLowerTransVec(r.precision, w)
		vec.Add(w, w, r.weights)
		draws[k] = w
	}
	return r.with(draws...)
}

// with returns the member that has a state for each list of weights.
func (r *regression) with(weights ...[]float64) member {
	m, first := *r.member, r.States[0]
	m.States = nil
	m.setGP(r.exact)
	for _, w := range weights {
		s := state{Variance: first.Variance, Terms: slices.Clone(first.Terms), Residuals: make([]float64, r.inducing.Cols)}
		for p := range s.Residuals {
			s.Residuals[p] = vec.Dot(r.root.Row(p)[:p+1], w)
		}
		w = w[len(s.Residuals):]
		for k := range s.Terms {
			t := &s.Terms[k]
			sd := math.Sqrt(first.Variance) * t.scale()
			t.Height, t.Slopes, w = sd*w[0], make([]float64, len(t.Slopes)), w[1:]
			t.tilts(len(t.Slopes), func(input int, share float64) { t.Slopes[input], w = sd*share*w[0], w[1:] })
		}
		m.States = append(m.States, s)
	}
	return m
}
