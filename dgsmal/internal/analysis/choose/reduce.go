package choose

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/numeric/parallel"
	"example.com/gsa/dgsmal/internal/vec"
)

// Reduce is the default rule: run the candidate that most reduces the variance of the function's values at some nodes, over
// the whole posterior. To that it adds what the run may find that no drawn function has. It needs nothing of a model but its draws.
// Whether a limit is passed, at nodes that crowd where it is, makes further targets.
type Reduce struct{}

// Next implements [Chooser].
func (Reduce) Next(ctx context.Context, s Situation) ([]float64, error) {
	candidates := s.candidates()
	if len(candidates) == 0 {
		return s.emptiest(s.Rand), nil
	}
	small, err := s.smallInputs(ctx)
	if err != nil {
		return nil, err
	}
	followUps, err := s.followUps(ctx, candidates)
	if err != nil {
		return nil, err
	}
	search := s.newSearch(small)
	candidates = slices.Concat(candidates, s.untaken(followUps), s.untaken(search.polish(candidates, s.Rand)))
	sights, err := s.sights(ctx)
	if err != nil {
		return nil, err
	}
	if len(sights) > 0 { // whose candidates take the place of others
		candidates = candidates[min(nearNodes, 2*len(candidates)/3):]
	}
	for _, v := range sights {
		candidates = append(candidates, s.near(v)...)
	}
	b := ballot{Situation: s, targets: s.Space.Points(targetNodes, s.Rand), candidates: candidates, scores: search.scores(candidates), sights: sights}
	for _, subject := range s.Subjects {
		voters := slices.Clone(subject.Leading())
		weights := floats.ScaleTo(make([]float64, len(voters)), 1/float64(len(s.Subjects)), subject.Weights[:len(voters)])
		for _, v := range sights {
			if v.Subject == subject && !slices.Contains(voters, v.Component) { // a peak, which counts only for its limits
				voters, weights = append(voters, v.Component), append(weights, 0)
			}
		}
		for k, c := range voters {
			if err := b.vote(ctx, subject, c, weights[k]); err != nil {
				return nil, err
			}
		}
	}
	return s.best(candidates, b.scores)
}

// A ballot adds up the candidates' scores.
type ballot struct {
	Situation
	targets, candidates [][]float64
	sights              []sight
	scores              []float64
}

// vote adds what each candidate would settle of one component, and of passing the limits on it.
func (b ballot) vote(ctx context.Context, subject *model.Subject, c *model.Component, weight float64) error {
	fit, err := c.Fit(ctx, model.Sketch)
	if err != nil {
		return err
	}
	seen := b.unanswered(subject)
	seen = seen[:min(len(seen), mostSeen)]
	points := slices.Concat(b.targets, seen, b.candidates)
	sights, end := slices.DeleteFunc(slices.Clone(b.sights), func(v sight) bool { return v.Component != c }), len(points)
	for _, v := range sights {
		points = append(points, v.nodes...)
	}
	values, err := drawAt(ctx, fit.Posterior(b.Rand.Uint64()), points, b.Workers)
	if err != nil {
		return err
	}
	own, at := values.View(0, 0, values.Rows, end), values.View(0, end-len(b.candidates), values.Rows, len(b.candidates))
	clip(own)
	floats.AddScaled(b.scores, weight, gains(own, len(seen), fit.Noise()))
	for k, v := range sights {
		nodes := values.View(0, end+k*nearNodes, values.Rows, nearNodes)
		floats.AddScaled(b.scores, limitWeight/float64(len(b.sights)), v.gains(nodes, at, fit.Noise()))
	}
	return nil
}

const (
	targetNodes = 128
	// mostSeen limits the points that count as seen: each uses up one of the draws' dimensions.
	mostSeen = 64
)

// gains returns, for each candidate x, the share of the output's variance that a run there would settle: the
// mean over the targets t of cov(f(x), t)² / var f(x). values has a row for each draw, and a column for
// each target, then for so many points that count as seen, and then for each candidate.
// It leaves the candidates' columns centred, and shrunk by what counts as seen.
func gains(values vec.Matrix, seen int, noise float64) []float64 {
	draws, first := float64(values.Rows), targetNodes+seen
	targets, at := values.View(0, 0, values.Rows, targetNodes), values.View(0, first, values.Rows, values.Cols-first)
	variance, doubt := 0.0, 0.0 // of a draw over the nodes, and of a node over the draws
	for s := range targets.Rows {
		variance += stat.Variance(targets.Row(s), nil) / draws
	}
	centre(values)
	for s := range targets.Rows {
		doubt += vec.Dot(targets.Row(s), targets.Row(s)) / (draws * targetNodes)
	}
	for k := targetNodes; k < first; k++ {
		observe(values, k, draws*noise*noise)
	}
	return settled(targets, at, targetNodes*variance, noise, doubt)
}

// settled returns the share of the targets' summed variance that each column of at, which is centred, would settle.
func settled(targets, at vec.Matrix, variance, noise, doubt float64) []float64 {
	draws := float64(at.Rows)
	covariances, gains, variances := vec.NewMatrix(targets.Cols, at.Cols), make([]float64, at.Cols), make([]float64, at.Cols)
	vec.AddTransMatMul(covariances, targets, at)
	vec.ColumnDots(gains, &covariances, &covariances)
	vec.ColumnDots(variances, &at, &at)
	// The model errs a little everywhere, so a run at which the draws hardly differ cannot tell them apart.
	blur := noise*noise + 0.3*doubt
	for k := range gains {
		gains[k] /= draws*draws*(variances[k]/draws+blur)*variance + 1e-100
	}
	return gains
}

// observe shrinks centred draws to the spread that they would have once column k were known, but for noise with that sum of squares.
func observe(values vec.Matrix, k int, noise float64) {
	column, along := make([]float64, values.Rows), make([]float64, values.Cols)
	for s := range column {
		column[s] = values.Row(s)[k]
	}
	squares := vec.Dot(column, column) + 1e-100
	vec.AddMulTransVec(along, (1-math.Sqrt(noise/(squares+noise)))/squares, values, column)
	for s, value := range column {
		vec.Axpy(values.Row(s), -value, along)
	}
}

func centre(values vec.Matrix) {
	means := make([]float64, values.Cols)
	for s := range values.Rows {
		vec.Axpy(means, 1/float64(values.Rows), values.Row(s))
	}
	for s := range values.Rows {
		vec.Axpy(values.Row(s), -1, means)
	}
}

// clip keeps values near those of the runs, which span 0 to 1: one wild draw must not decide.
func clip(values vec.Matrix) {
	for s := range values.Rows {
		row := values.Row(s)
		for k, y := range row {
			row[k] = min(max(y, -0.5), 1.5)
		}
	}
}

// drawAt returns each drawn function's values at the points, in a row.
func drawAt(ctx context.Context, posterior draw.Posterior, points [][]float64, workers int) (vec.Matrix, error) {
	const piece = 128
	nodes, rows := gp.Columns(points), make([][]float64, posterior.Batches())
	err := parallel.For(ctx, len(rows), workers, func(_, batch int) {
		f := posterior.Draw(batch)
		defer draw.Release(f)
		values := vec.NewMatrix(f.Len(), nodes.Cols)
		for from := 0; from < nodes.Cols; from += piece {
			size := min(piece, nodes.Cols-from)
			f.Start(nodes.View(0, from, nodes.Rows, size))
			f.Values(values.View(0, from, f.Len(), size))
		}
		rows[batch] = values.Data
	})
	all := slices.Concat(rows...)
	return vec.Matrix{Rows: len(all) / nodes.Cols, Cols: nodes.Cols, Stride: nodes.Cols, Data: all}, err
}
