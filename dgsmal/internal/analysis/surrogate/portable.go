package surrogate

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"example.com/gsa/dgsmal/internal/vec"
)

// Portable is a posterior's draws as JSON, from which a report's script (figures/web/predict.js)
// computes what [paths.Values] does. Its byte slices hold little-endian floats.
type Portable struct {
	Runs      []byte           `json:"runs"`      // float64: each run's u
	Standards [][4]float64     `json:"standards"` // input, centre, spread, level
	Members   []portableMember `json:"members"`
	Batches   []portableBatch  `json:"batches"` // the members take turns
}

type portableMember struct {
	Warps   []warp           `json:"warps"`
	Scales  []float64        `json:"scales"`
	Factors []portableFactor `json:"factors"`
	States  [][]portableTerm `json:"states"`
	Output  [4]float64       `json:"output"` // warp, mean, sd, reach
	Floor   bool             `json:"floor"`
	Ceiling bool             `json:"ceiling"`
}

type portableFactor struct {
	Input  int     `json:"input"`
	Terms  []int   `json:"terms"`
	Shape  shape   `json:"shape"`
	Length float64 `json:"length"`
	Weight float64 `json:"weight"`
}

type portableTerm struct {
	Profile profile      `json:"profile"`
	Sharp   bool         `json:"sharp,omitempty"`
	Box     bool         `json:"box,omitempty"`
	Width   float64      `json:"width"`
	Start   float64      `json:"start"`
	Arms    [][3]float64 `json:"arms"`             // row of v, weight, and the factor of v² − 1; or for a box, sign and limit
	Leaks   [][2]float64 `json:"leaks,omitempty"`  // row, weight
	Slopes  [][2]float64 `json:"slopes,omitempty"` // row, slope
	Height  float64      `json:"height"`
	Centre  float64      `json:"centre"`
}

type portableBatch struct {
	Constants   []float64 `json:"constants"`
	Frequencies []byte    `json:"frequencies"` // float32: feature, input and ω, where that is not 0
	Cosines     []byte    `json:"cosines"`     // float32, path after path
	Sines       []byte    `json:"sines"`
	KernelRows  []byte    `json:"kernelRows"` // float64, as they are large and cancel
}

// Portable returns at most so many batches of the draws that [Ensemble.Posterior] makes with this seed.
func (e Ensemble) Portable(seed uint64, most int) Portable {
	var out Portable
	for _, u := range e[0].data.X {
		out.Runs = appendDoubles(out.Runs, u)
	}
	for _, s := range e[0].standards {
		out.Standards = append(out.Standards, [4]float64{float64(s.input), s.centre, s.spread, s.level})
	}
	for batch := range min(most, batches) {
		m := &e[batch%len(e)]
		if batch < len(e) {
			out.Members = append(out.Members, m.portable())
		}
		out.Batches = append(out.Batches, drawPaths(m, rand.New(rand.NewPCG(seed, uint64(batch)))).portable())
	}
	return out
}

func (m *member) portable() portableMember {
	k, o := m.productKernel(), m.output
	out := portableMember{
		Warps: m.warps, Scales: k.scales[:], Factors: []portableFactor{},
		Output: [4]float64{float64(o.warp), o.mean, o.sd, o.reach}, Floor: o.floor, Ceiling: o.ceiling,
	}
	for i, f := range k.factors {
		factor := portableFactor{Input: i, Shape: f.shape, Length: f.length, Weight: f.weight}
		for g := range maxTerms {
			if k.terms[i].has(g) {
				factor.Terms = append(factor.Terms, g)
			}
		}
		if factor.Terms != nil {
			out.Factors = append(out.Factors, factor)
		}
	}
	for _, s := range m.states {
		terms := make([]portableTerm, len(s.terms))
		for j := range terms {
			terms[j] = s.terms[j].portable()
		}
		out.States = append(out.States, terms)
	}
	return out
}

func (t *term) portable() portableTerm {
	out := portableTerm{Profile: t.profile, Sharp: t.sharp, Box: t.contours() == box, Width: t.width(), Start: -t.edge, Arms: [][3]float64{}, Height: t.height, Centre: t.centre}
	if t.profile == wave {
		out.Start *= math.Pi * t.width()
	}
	weights := t.weights()
	for k, a := range t.arms[:t.count] {
		arm := [3]float64{float64(a.input), weights[k]}
		switch t.contours() {
		case box:
			arm[1], arm[2] = math.Copysign(1, a.weight), t.side()+sideShift*a.bend
		case curved:
			arm[2] = weights[k] * curvature * a.bend
		}
		out.Arms = append(out.Arms, arm)
	}
	for _, l := range t.activeLeaks() {
		out.Leaks = append(out.Leaks, [2]float64{float64(l.input), l.weight})
	}
	for row, slope := range t.slopes {
		if slope != 0 {
			out.Slopes = append(out.Slopes, [2]float64{float64(row), slope})
		}
	}
	return out
}

// roundFeatures takes the features to float32, and bends the paths back to where they were at the
// runs. Without that, the rounding would show where an interval is a millionth of the output's range.
func (p *paths) roundFeatures() {
	before, after := vec.NewMatrix(p.Len(), p.runs.Cols), vec.NewMatrix(p.Len(), p.runs.Cols)
	p.startPhases(p.runs)
	p.prior(before)
	for _, values := range [][]float64{p.features.frequencies.Data, p.cosines.Data, p.sines.Data} {
		for k, v := range values {
			values[k] = float64(float32(v))
		}
	}
	p.startPhases(p.runs)
	p.prior(after)
	for s := range p.constants {
		row := before.Row(s)
		vec.Axpy(row, -1, after.Row(s))
		p.gp.Solve(row, row)
		vec.Axpy(p.kernelRows.Row(s), 1, row)
		p.constants[s] += p.kernel.offset * vec.Sum(row)
	}
}

func (p *paths) portable() portableBatch {
	p.roundFeatures()
	out := portableBatch{Constants: p.constants}
	for f := range p.features.amplitudes {
		for i, omega := range p.features.frequencies.Row(f) {
			if omega != 0 {
				out.Frequencies = appendSingles(out.Frequencies, []float64{float64(f), float64(i), omega})
			}
		}
	}
	for s := range p.constants {
		out.Cosines, out.Sines = appendSingles(out.Cosines, p.cosines.Row(s)), appendSingles(out.Sines, p.sines.Row(s))
		out.KernelRows = appendDoubles(out.KernelRows, p.kernelRows.Row(s))
	}
	return out
}

func appendSingles(dst []byte, values []float64) []byte {
	for _, v := range values {
		dst = binary.LittleEndian.AppendUint32(dst, math.Float32bits(float32(v)))
	}
	return dst
}

func appendDoubles(dst []byte, values []float64) []byte {
	for _, v := range values {
		dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(v))
	}
	return dst
}
