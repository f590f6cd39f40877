package question

import (
	"context"
	"math"
	"slices"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/draw"
	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/vec"
)

// ishigami is amplitude times Ishigami's function, on the unit cube.
type ishigami struct {
	amplitude float64
	nodes     [3][]float64
}

func (f *ishigami) Ignores(int) bool             { return false }
func (f *ishigami) Len() int                     { return 1 }
func (f *ishigami) Move(input int, to []float64) { f.nodes[input] = slices.Clone(to) }

func (f *ishigami) Start(nodes vec.Matrix) {
	for i := range f.nodes {
		f.Move(i, nodes.Row(i))
	}
}

func (f *ishigami) at(k int) (a, b, c float64) {
	x := func(i int) float64 { return math.Pi * (2*f.nodes[i][k] - 1) }
	return x(0), x(1), x(2)
}

func (f *ishigami) Values(dst vec.Matrix) {
	for k := range dst.Row(0) {
		a, b, c := f.at(k)
		dst.Row(0)[k] = f.amplitude * (math.Sin(a)*(1+0.1*c*c*c*c) + 7*math.Sin(b)*math.Sin(b))
	}
}

func (f *ishigami) Slopes(dst vec.Matrix, input int) {
	for k := range dst.Row(0) {
		a, b, c := f.at(k)
		slopes := [3]float64{math.Cos(a) * (1 + 0.1*c*c*c*c), 7 * math.Sin(2*b), 0.4 * math.Sin(a) * c * c * c}
		dst.Row(0)[k] = f.amplitude * 2 * math.Pi * slopes[input]
	}
}

// unknownAmplitude is a posterior in which the amplitude is uniform within 1 ± spread.
type unknownAmplitude struct{ spread float64 }

func (unknownAmplitude) Batches() int            { return 100 }
func (unknownAmplitude) Typical() draw.Functions { return &ishigami{amplitude: 1} }
func (p unknownAmplitude) Draw(batch int) draw.Functions {
	return &ishigami{amplitude: 1 + p.spread*(2*(float64(batch)+0.5)/100-1)}
}

func ishigamiPlan() Plan {
	m := law.Uniform(-math.Pi, math.Pi)
	return Plan{Law: law.Law{Marginals: []law.Marginal{m, m, m}}, Groups: [][]int{{0, 2}}}
}

func TestMeasuresOfAKnownFunction(t *testing.T) {
	measured, err := ishigamiPlan().Measure(context.Background(), unknownAmplitude{})
	if err != nil {
		t.Fatal(err)
	}
	got := measured.Parts
	const variance = 13.8446
	for j, want := range []struct{ abs, sq, bound, first, total float64 }{
		{1.87687, 7.71959, 4 * 7.71959 / variance, 0.3139, 0.5576},
		{4.45634, 24.5, 4 * 24.5 / variance, 0.4424, 0.4424},
		{1.97392, 10.98731, 4 * 10.98731 / variance, 0, 0.2437},
		{0, 0, 4 * (7.71959 + 10.98731) / variance, 0.5576, 0.5576},
	} {
		m := got[j]
		for name, c := range map[string]struct {
			got  Estimate
			want float64
		}{"raw": {m.Raw, 0}, "abs": {m.Abs, want.abs}, "sq": {m.Sq, want.sq}, "bound": {m.Bound, want.bound}, "first": {m.First, want.first}, "total": {m.Total, want.total}} {
			if scale := max(c.want, 1); math.Abs(c.got.Value-c.want) > 0.005*scale || c.got.Hi-c.got.Lo > 0.06*scale {
				t.Errorf("part %d, %s: %+v, want %g in a narrow interval", j, name, c.got, c.want)
			}
		}
	}
}

func TestIntervalsSpanNinetyPercent(t *testing.T) {
	measured, err := ishigamiPlan().Measure(context.Background(), unknownAmplitude{spread: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	got := measured.Parts
	if abs := got[1].Abs; math.Abs(abs.Lo/4.45634-0.55) > 0.01 || math.Abs(abs.Hi/4.45634-1.45) > 0.01 {
		t.Errorf("interval %+v, want 0.55 to 1.45 times 4.456", abs)
	}
}

func TestEffects(t *testing.T) {
	xs, values, slopes, err := ishigamiPlan().Effects(context.Background(), unknownAmplitude{})
	if err != nil {
		t.Fatal(err)
	}
	for k, x := range xs[1] {
		rise := values[1][k].Value - values[1][0].Value
		if math.Abs(rise-7*math.Sin(x)*math.Sin(x)) > 1e-9 || math.Abs(slopes[1][k].Value-7*math.Sin(2*x)) > 1e-9 {
			t.Errorf("at %g the effect has risen by %g with slope %g", x, rise, slopes[1][k].Value)
		}
	}
}
