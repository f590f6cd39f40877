package acq_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/entropy"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/analysis/gptest"
)

func lookup(t gptest.T, name string) acq.Info {
	t.Helper()
	info, err := acq.Lookup(name)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return info
}

func scored() []acq.Info {
	return slices.DeleteFunc(acq.List(), func(info acq.Info) bool { return info.Build == nil })
}

func blockValue(a acq.Acquisition, x []float64) float64 {
	value := make([]float64, 1)
	a.Values(value, [][]float64{x})
	return value[0]
}

func randomSettings(c gptest.Case) acq.Settings {
	scales := c.Point()
	floats.AddConst(0.5, scales)
	return acq.Settings{
		InputScales: scales, OutputScale: 0.5 + c.Rand.Float64(), Noise: c.Noise(),
		Nodes: gptest.Points(c.Rand, 1+c.Rand.IntN(12), c.Dim()),
	}
}

func TestNames(t *testing.T) {
	want := strings.Fields(`qr qr-p fvar fvr fig dv dvr dig dabv dabvr dabig1 dabig3 dsqv dsqvr dsqig1 dsqig2
		idvr idig idabvr idabig1 idabig3 idsqvr idsqig1 idsqig2 trace var1 var2 dabig-exact dsqig-exact dsqvr-exact dig-joint dig-pairs`)
	var names []string
	for _, info := range acq.List() {
		names = append(names, info.Name)
		if info.Summary == "" || (info.Build == nil) == (info.Design == nil) {
			t.Errorf("%s needs a summary and one way to choose points", info.Name)
		}
	}
	if !slices.Equal(names, want) {
		t.Errorf("the names are %v", names)
	}
	if _, err := acq.Lookup("dug"); err == nil || !strings.Contains(err.Error(), `"dug"; known: `+strings.Join(want, ", ")) {
		t.Errorf("an unknown name gave the error %v", err)
	}
}

// The tolerance holds beside a data point too.
func TestReference(t *testing.T) {
	checked := 0
	for _, r := range gptest.References(t) {
		for _, q := range r.Queries {
			for name, want := range q.Acquisitions {
				a := lookup(t, name).Build(r.GP, acq.Settings{Noise: r.LookAheadNoise, Nodes: r.Nodes})
				gptest.Near(t, r.Problem+" "+name, a.Value(nil, q.X), want, 1e-7, 0)
				gptest.Near(t, r.Problem+" "+name+" in a block", blockValue(a, q.X), want, 1e-7, 0)
				checked++
			}
		}
	}
	if checked != 3*4*21 {
		t.Errorf("checked %d values", checked)
	}
}

func TestGradients(t *testing.T) {
	custom := acq.Reduction(entropy.AbsMean)
	all := append(scored(), acq.Info{Name: "local", Build: acq.Local(custom)}, acq.Info{Name: "global", Build: acq.Global(custom)})
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		settings, x, grad := randomSettings(c), c.Point(), c.Normals(c.Dim())
		if data, _ := c.Data(); len(data) > 0 && rapid.Bool().Draw(t, "beside the data") {
			floats.AddScaledTo(x, data[0], 0.01, c.Normals(c.Dim()))
		}
		for _, info := range all {
			a := info.Build(c.GP, settings)
			value := a.Value(grad, x)
			// The floor is the rounding error of the differences.
			gptest.Gradient(t, info.Name, grad, func(x []float64) float64 { return a.Value(nil, x) }, x, 0.1*math.Abs(value)+1e-3)
		}
	})
}

func TestBlocksAndClonesEqualSinglePoints(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		settings, points := randomSettings(c), gptest.Points(c.Rand, c.Rand.IntN(300), c.Dim())
		values := c.Normals(len(points))
		for _, info := range scored() {
			a := info.Build(c.GP, settings)
			a.Clone().Values(values, points)
			for p := len(points) - 1; p >= 0; p -= 11 {
				gptest.Near(t, info.Name, values[p], a.Value(nil, points[p]), 1e-7, 1e-5)
			}
		}
	})
}

func TestScalesGiveTheUsersUnits(t *testing.T) {
	const outputScale = 7
	for _, r := range gptest.References(t) {
		// The same process with unit lengthscales and a smaller output.
		shrink := func(points ...[]float64) (scaled [][]float64) {
			for _, x := range points {
				scaled = append(scaled, floats.DivTo(slices.Clone(x), x, r.Lengthscales))
			}
			return scaled
		}
		const unit = outputScale * outputScale
		kernel := gp.RBF{Lengthscales: shrink(r.Lengthscales)[0], Variance: r.Variance / unit}
		y := floats.ScaleTo(slices.Clone(r.Y), 1.0/outputScale, r.Y)
		g := gptest.New(t, kernel, shrink(r.X...), y, r.Mean/outputScale, r.Noise/unit)
		settings := acq.Settings{InputScales: r.Lengthscales, OutputScale: outputScale, Noise: r.LookAheadNoise / unit, Nodes: shrink(r.Nodes...)}
		for _, info := range scored() {
			x := r.Queries[0].X
			want := info.Build(r.GP, acq.Settings{Noise: r.LookAheadNoise, Nodes: r.Nodes}).Value(nil, x)
			gptest.Near(t, info.Name, info.Build(g, settings).Value(nil, shrink(x)[0]), want, 1e-7, 0)
		}
	}
}

func TestDefaultNoise(t *testing.T) {
	r := gptest.References(t)[0]
	q := r.Queries[0]
	want := math.Log1p(q.Variance/(1e-9*stat.Variance(r.Y, nil))) / 2
	gptest.Near(t, "fig", lookup(t, "fig").Build(r.GP, acq.Settings{}).Value(nil, q.X), want, 1e-9, 0)
}

func TestFiniteAtAndBesideNoiselessData(t *testing.T) {
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		x := gptest.Points(c.Rand, 1+c.Len(), c.Dim())
		g, grad := gptest.New(t, c.Kernel(), x, gptest.Wave(x), 0, 0), make([]float64, c.Dim())
		for _, info := range scored() {
			a := info.Build(g, acq.Settings{Noise: 1e-300, Nodes: x})
			for _, distance := range []float64{0, 1e-12, 1e-8, 1e-7, 1e-5} {
				at := slices.Clone(x[0])
				at[0] += distance
				if sum := a.Value(grad, at) + floats.Sum(grad) + blockValue(a, at); math.IsNaN(sum) || math.IsInf(sum, 0) {
					t.Fatalf("%s, %g from a data point: value %g, gradient %v", info.Name, distance, a.Value(nil, at), grad)
				}
			}
		}
	})
}

func TestNoAllocations(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	x, points, values, grad := gptest.Points(rng, 20, 3), gptest.Points(rng, 40, 3), make([]float64, 40), make([]float64, 3)
	lengthscales := []float64{0.3, 0.5, 1}
	for _, kernel := range []gp.Kernel{gp.RBF{Lengthscales: lengthscales, Variance: 1}, gp.Matern52{Lengthscales: lengthscales, Variance: 1}} {
		g := gptest.New(t, kernel, x, gptest.Wave(x), 0, 1e-6)
		for _, info := range scored() {
			a := info.Build(g, acq.Settings{})
			if n := testing.AllocsPerRun(3, func() { a.Value(grad, points[0]); a.Values(values, points) }); n != 0 {
				t.Errorf("%s with %T allocates %v times", info.Name, kernel, n)
			}
		}
	}
}

func TestDesigns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	const dim = 4000
	sequence := func(index int) []float64 { return slices.Repeat([]float64{0.5 + float64(index)/1000}, dim) }
	qr, perturbed := lookup(t, "qr").Design, lookup(t, "qr-p").Design
	for index, from := range []int{0, 1, 2, 3, 4, 4, 5, 5, 6, 6} {
		if !slices.Equal(qr(sequence, 5, index, rng), sequence(index)) {
			t.Errorf("qr leaves the sequence at %d", index)
		}
		offsets, sd := floats.SubTo(make([]float64, dim), perturbed(sequence, 5, index, rng), sequence(from)), 0.0
		if index >= 5 && index%2 == 1 {
			sd = 0.1
		}
		gptest.Near(t, "qr-p's offset", floats.Norm(offsets, 2)/math.Sqrt(dim), sd, 0.05, 0)
	}
	corner := perturbed(func(int) []float64 { return slices.Repeat([]float64{0, 1}, 50) }, 1, 1, rng)
	if floats.Min(corner) != 0 || floats.Max(corner) != 1 {
		t.Errorf("qr-p leaves the cube: %v", corner)
	}
}

func TestGlobalShortcutsEqualTheirScores(t *testing.T) {
	slope := func(_, variance float64) (value, dMean, dVariance float64) { return variance, 0, 1 }
	gptest.Check(t, func(t *rapid.T, c gptest.Case) {
		settings := randomSettings(c)
		for name, u := range map[string]acq.Uncertainty{
			"idvr": slope, "idig": entropy.Normal, "idabvr": entropy.AbsVariance, "idsqvr": entropy.SqVariance,
			"idabig1": entropy.AbsApprox1, "idabig3": entropy.AbsApprox3, "idsqig1": entropy.SqApprox1, "idsqig2": entropy.SqApprox2,
		} {
			fast, plain := lookup(t, name).Build(c.GP, settings), acq.Global(acq.Reduction(u))(c.GP, settings)
			for _, x := range gptest.Points(rand.New(rand.NewPCG(1, 0)), 20, c.Dim()) {
				// The floor is the rounding error of the plain subtraction.
				level := acq.Global(acq.Level(u))(c.GP, settings).Value(nil, x)
				gptest.Near(t, name, fast.Value(nil, x), plain.Value(nil, x), 1e-9, 1e-5*(1+math.Abs(level)))
			}
		}
	})
}
