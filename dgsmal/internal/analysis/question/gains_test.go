package question

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// A link is a function g of a standard normal t, with Var E[g(t) | s] for an s that explains the share v of t's variance.
type link struct{ of, explained func(float64) float64 }

var (
	straight = link{func(t float64) float64 { return t }, func(v float64) float64 { return v }}
	squared  = link{func(t float64) float64 { return t * t }, func(v float64) float64 { return 2 * v * v }}
	skewed   = link{math.Exp, func(v float64) float64 { return math.E * math.Expm1(v) }} // so much that nodes crowd
	stepped  = link{func(t float64) float64 { return math.Copysign(1, t) }, func(v float64) float64 { return 2 / math.Pi * math.Asin(min(v, 1)) }}
)

// A ridge is a link of a weighted sum of correlated standard normal inputs, and a posterior that is sure of it.
type ridge struct {
	link
	weights     []float64
	correlation vec.Matrix
	scores      vec.Matrix
}

var standardNormal = law.Normal(0, 1)

func newRidge(g link, d int, weights []float64, correlation func(i, j int) float64) ridge {
	r := ridge{link: g, weights: make([]float64, d), correlation: vec.NewMatrix(d, d)}
	copy(r.weights, weights)
	for i := range d {
		r.correlation.Row(i)[i] = 1
		for j := range i {
			r.correlation.Row(i)[j], r.correlation.Row(j)[i] = correlation(j, i), correlation(j, i)
		}
	}
	vec.Scale(r.weights, 1/math.Sqrt(vec.Dot(r.weights, r.covariances())), r.weights)
	return r
}

func (r ridge) Batches() int            { return draw.Batches }
func (r ridge) Typical() draw.Functions { return &r }
func (r ridge) Draw(int) draw.Functions { return &r }
func (r ridge) Len() int                { return 1 }
func (r ridge) Ignores(i int) bool      { return r.weights[i] == 0 }
func (r ridge) Slopes(vec.Matrix, int)  {} // these tests read only variances

func (r *ridge) Start(nodes vec.Matrix) {
	r.scores.Resize(nodes.Rows, nodes.Cols)
	for i := range nodes.Rows {
		r.Move(i, nodes.Row(i))
	}
}

func (r ridge) Move(i int, to []float64) {
	vec.Affine(r.scores.Row(i), 1/standardNormal.UnitSlope(0), to, standardNormal.Value(0))
}

func (r ridge) Values(dst vec.Matrix) {
	row := dst.Row(0)
	clear(row)
	vec.AddMulTransVec(row, 1, r.scores, r.weights)
	for k, t := range row {
		row[k] = r.of(t)
	}
}

// covariances returns each input's with the sum.
func (r ridge) covariances() []float64 {
	c := make([]float64, len(r.weights))
	vec.MulVec(c, r.correlation, r.weights)
	return c
}

// told returns the share of the variance that the known inputs explain.
func (r ridge) told(known func(i int) bool) float64 {
	var inputs []int
	var covariances []float64
	for i, c := range r.covariances() {
		if known(i) {
			inputs, covariances = append(inputs, i), append(covariances, c)
		}
	}
	n := len(inputs)
	if n == 0 {
		return 0
	}
	var slopes mat.VecDense
	if err := slopes.SolveVec(mat.NewDense(n, n, law.Submatrix(r.correlation, inputs, inputs).Data), mat.NewVecDense(n, covariances)); err != nil {
		panic(err)
	}
	return r.explained(vec.Dot(slopes.RawVector().Data, covariances)) / r.explained(1)
}

// shapley returns an input's effect by its definition.
func (r ridge) shapley(i int) (effect float64) {
	d := len(r.weights)
	for set := range uint(1) << d {
		if before := func(j int) bool { return set>>j&1 == 1 }; !before(i) {
			gain := r.told(func(j int) bool { return j == i || before(j) }) - r.told(before)
			effect += gain / float64(d*combin.Binomial(d-1, bits.OnesCount(set)))
		}
	}
	return effect
}

func (r ridge) plan(t *testing.T, groups ...[]int) Plan {
	copula, ok := law.NewCopula(r.correlation)
	if !ok {
		t.Fatal("the matrix was refused")
	}
	return Plan{Law: law.Law{Marginals: slices.Repeat([]law.Marginal{standardNormal}, len(r.weights)), Copula: copula}, Groups: groups}
}

func chain(i, j int) float64 { return math.Pow(-0.7, float64(j-i)) }
func dense(int, int) float64 { return 0.5 }
func couples(i, j int) float64 {
	if i/2 == j/2 {
		return 0.6
	}
	return 0
}

// A score counts the estimates of a test whose intervals hold.
type score struct{ held, all int }

// check allows an error over 0.03 only where the interval is as wide.
func (s *score) check(t *testing.T, what string, j int, got Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) <= max(0.03, got.Hi-got.Lo)) || got.Hi-got.Lo > 0.15 {
		t.Errorf("%s of part %d: %+v, want %.4f", what, j, got, want)
	}
	if s.all++; got.Lo-1e-4 <= want && want <= got.Hi+1e-4 {
		s.held++
	}
}

func (s *score) wantCoverage(t *testing.T) {
	if t.Logf("%d of %d intervals hold", s.held, s.all); float64(s.held) < 0.8*float64(s.all) {
		t.Error("too few for intervals of 90%")
	}
}

func (s *score) checkIndices(t *testing.T, r ridge, p Plan, j int, got Measures) {
	t.Helper()
	member := func(i int) bool { return slices.Contains(p.members(j), i) }
	s.check(t, "the first-order index", j, got.First, r.told(member))
	s.check(t, "the total index", j, got.Total, 1-r.told(func(i int) bool { return !member(i) }))
}

func TestIndicesOfAFewCorrelatedInputs(t *testing.T) {
	var s score
	for name, g := range map[string]link{"straight": straight, "squared": squared, "skewed": skewed, "stepped": stepped} {
		t.Run(name, func(t *testing.T) {
			// Input 2 only tells of others, 4 is independent, and 5 does nothing at all.
			r := newRidge(g, 6, []float64{3, -1, 0, 2, 1}, func(i, j int) float64 { return chain(i, j) * float64(1-j/4) })
			p := r.plan(t, []int{0, 3}, []int{2, 4})
			measured, err := p.Measure(t.Context(), r)
			if err != nil {
				t.Fatal(err)
			}
			if crowded := measured.blocks[0].weights != nil; name == "skewed" && !crowded {
				t.Error("the nodes have no weights")
			}
			for j, got := range measured.Parts {
				if s.checkIndices(t, r, p, j, got); j < 6 {
					s.check(t, "the Shapley effect", j, got.Shapley, r.shapley(j))
				}
			}
			if idle := measured.Parts[5]; idle.Shapley.Hi != 0 || idle.First.Hi != 0 {
				t.Errorf("an idle input has %+v and %+v", idle.Shapley, idle.First)
			}
		})
	}
	s.wantCoverage(t)
}

func TestIndicesOfManyCorrelatedInputs(t *testing.T) {
	const d = 60
	falling := make([]float64, d)
	for i := range falling {
		falling[i] = 1 / float64(1+i)
	}
	inCouples, alone := newRidge(straight, d, falling, couples), newRidge(squared, d, []float64{1}, dense)
	own := 0.0 // s other inputs explain sρ²/(1 + (s − 1)ρ) of the one that acts
	for s := range d {
		own += (1 - math.Pow(0.5*float64(s)/float64(s+1), 2)) / d
	}
	var s score
	for name, c := range map[string]struct {
		ridge
		shapley func(i int) float64
	}{
		"couples": {inCouples, func(i int) float64 { // an input comes before its partner or after it
			only := func(set ...int) float64 { return inCouples.told(func(j int) bool { return slices.Contains(set, j) }) }
			return (only(i) + only(i, i^1) - only(i^1)) / 2
		}},
		"dense, all alike": {newRidge(straight, d, slices.Repeat([]float64{1}, d), dense), func(int) float64 { return 1.0 / d }},
		"dense, one acts": {alone, func(i int) float64 {
			if i == 0 {
				return own
			}
			return (1 - own) / (d - 1)
		}},
		"chain": {newRidge(skewed, d, []float64{0: 2, 20: 1, 21: -1, 50: 1}, chain), nil},
	} {
		t.Run(name, func(t *testing.T) {
			p := c.plan(t, []int{0, 1, 20})
			measured, err := p.Measure(t.Context(), c.ridge)
			if err != nil {
				t.Fatal(err)
			}
			for j, got := range measured.Parts {
				if s.checkIndices(t, c.ridge, p, j, got); j < d && c.shapley != nil {
					s.check(t, "the Shapley effect", j, got.Shapley, c.shapley(j))
				}
			}
		})
	}
	s.wantCoverage(t)
}

// counted adds up the nodes at which a ridge is evaluated.
type counted struct {
	*ridge
	nodes *int
}

func (c counted) Typical() draw.Functions { return c }
func (c counted) Values(dst vec.Matrix)   { *c.nodes += dst.Cols; c.ridge.Values(dst) }

func TestEvaluationsDoNotGrowWithCorrelatedInputs(t *testing.T) {
	var nodes [2]int
	for k, d := range []int{12, 48} {
		r := newRidge(straight, d, []float64{1, 1}, dense)
		p := r.plan(t)
		p.Workers = 1
		if _, err := p.Measure(t.Context(), counted{&r, &nodes[k]}); err != nil {
			t.Fatal(err)
		}
	}
	if float64(nodes[1]) > 1.1*float64(nodes[0]) {
		t.Errorf("12 inputs take %d evaluations, and 48 take %d", nodes[0], nodes[1])
	}
}
