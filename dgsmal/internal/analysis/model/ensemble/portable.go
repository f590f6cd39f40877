package ensemble

import (
	"encoding/binary"
	"math"
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// portable is a posterior's draws, from which a report's script (figures/web/predict.js)
// computes what [paths.Values] does. Its byte slices hold little-endian floats.
type portable struct {
	Runs      []byte       // float64: each run's u
	Standards [][4]float64 // input, centre, spread, level
	Members   Ensemble
	Batches   []portableBatch // the members take turns
}

type portableBatch struct {
	Constants   []float64
	Frequencies []byte // float32: feature, input and ω, where that is not 0
	Cosines     []byte // float32, path after path
	Sines       []byte
	KernelRows  []byte // float64, as they are large and cancel
}

// Portable implements [model.Portable].
func (e Ensemble) Portable(seed uint64, most int) any {
	out := portable{Members: slices.Clone(e[:min(len(e), most)])}
	for _, u := range e[0].data.X {
		out.Runs = appendDoubles(out.Runs, u)
	}
	for _, s := range e[0].standards {
		out.Standards = append(out.Standards, [4]float64{float64(s.input), s.centre, s.spread, s.level})
	}
	for batch := range most {
		out.Batches = append(out.Batches, e.Posterior(seed).Draw(batch).(*paths).portable())
	}
	for k := range out.Members { // what is known at the runs has gone into the batches
		m := &out.Members[k]
		m.States, m.LeftOutMeans, m.LeftOutSDs = slices.Clone(m.States), nil, nil
		for s := range m.States {
			m.States[s].Residuals = nil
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
		p.constants[s] += p.kernel.Offset * vec.Sum(row)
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
