package surrogate

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/numeric/progress"
	"example.com/gsa/dgsmal/internal/numeric/vec"
)

// Refine returns the ensemble that has seen all the runs x and y, of which its own data are a part. Each member keeps its
// hyperparameters, and its own runs become inducing points: its GP is then a regression on a
// fixed number of features, whose cost is linear in the rows. Left-out predictions stay those of the ensemble as it was.
func (e Ensemble) Refine(ctx context.Context, x [][]float64, y []float64, twins [][]int, seed uint64, workers int) (Ensemble, error) {
	means, sds := e.LeaveOut(twins)
	e = e[:min(len(e), max(2, 200_000/len(y)))]
	copies := (batches + len(e) - 1) / len(e)
	refined, failures := make(Ensemble, copies*len(e)), make([]error, len(e))
	err := parallel.For(ctx, len(e), workers, func(worker, k int) {
		r, err := newRegression(&e[k])
		if err == nil {
			err = r.fit(progress.Step(ctx, worker, k, len(e)), x, y)
		}
		for c, rng := 0, rand.New(rand.NewPCG(seed, uint64(k))); c < copies && err == nil; c++ {
			refined[c*len(e)+k] = r.draw(rng)
		}
		failures[k] = err
	})
	for _, failure := range append(failures, err) {
		if failure != nil {
			return nil, failure
		}
	}
	refined[0].leftOutMeans, refined[0].leftOutSDs = means, sds
	return refined, nil
}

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
	for _, t := range m.states[0].terms {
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
	v, sd := standardised(r.standards, gp.Columns(x)), math.Sqrt(r.states[0].variance)
	values, s := make([]float64, len(x)), make([]float64, len(x))
	for _, t := range r.states[0].terms {
		t.values(values, s, v)
		for p, value := range values {
			phi.Row(row)[p] = sd * t.scale() * (value - t.centre)
		}
		row++
		t.tilts(v.Rows, func(input int, share float64) {
			vec.MulDiff(phi.Row(row), values, v.Row(input), 0, sd*t.scale()*share)
			row++
		})
	}
}

// fit takes the noise from the residuals, so that it includes what the features cannot follow.
func (r *regression) fit(ctx context.Context, x [][]float64, y []float64) error {
	const blockRows = 512
	gram, pulls, squares, count := vec.NewMatrix(r.features, r.features), make([]float64, r.features), 0.0, 0
	var phi, turned, scratch vec.Matrix
	for from := 0; from < len(y); from += blockRows {
		if err := ctx.Err(); err != nil {
			return err
		}
		progress.Reach(ctx, from, len(y))
		points, z := r.targets(x[from:min(from+blockRows, len(y))], y[from:])
		if len(z) == 0 {
			continue
		}
		r.block(&phi, points, &scratch)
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
		squares, count = squares+vec.Dot(z, z), count+len(z)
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
			return nil
		}
		r.variance = residual
	}
}

// targets returns the runs' z. A run on a plateau says nothing new where the member puts it there already, and is left out.
func (r *regression) targets(x [][]float64, y []float64) (points [][]float64, z []float64) {
	predicted := vec.NewMatrix(1, len(x))
	if r.output.plateaus != (plateaus{}) {
		f := meanPath(r.member)
		f.Start(gp.Columns(x))
		f.Values(predicted)
	}
	for p, u := range x {
		if !r.output.hold(y[p]) || predicted.Row(0)[p] != y[p] {
			points, z = append(points, u), append(z, (r.output.warp.invert(y[p])-r.output.mean)/r.output.sd)
		}
	}
	return points, z
}

// draw returns a member whose states are draws of the weights.
func (r *regression) draw(rng *rand.Rand) member {
	m, first := *r.member, r.states[0]
	m.states = nil
	for range batchSize {
		w := make([]float64, r.features)
		for f := range w {
			w[f] = rng.NormFloat64()
		}
		vec.SolveLowerTransVec(r.precision, w)
		vec.Add(w, w, r.weights)
		s := state{variance: first.variance, terms: slices.Clone(first.terms), residuals: make([]float64, r.inducing.Cols)}
		for p := range s.residuals {
			s.residuals[p] = vec.Dot(r.root.Row(p)[:p+1], w)
		}
		w = w[len(s.residuals):]
		for k := range s.terms {
			t := &s.terms[k]
			sd := math.Sqrt(first.variance) * t.scale()
			t.height, t.slopes, w = sd*w[0], make([]float64, len(t.slopes)), w[1:]
			t.tilts(len(t.slopes), func(input int, share float64) { t.slopes[input], w = sd*share*w[0], w[1:] })
		}
		m.states = append(m.states, s)
	}
	m.gp = r.exact
	return m
}
