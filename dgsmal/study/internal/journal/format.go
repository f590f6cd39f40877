package journal

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/system/durable"
)

// A journal has the lowest format that can hold its study, so that older versions go on reading what they can.
const (
	plainFormat  = 1
	richFormat   = 2 // more distributions, cuts, whole numbers, choices, correlations and series
	newestFormat = 3 // series with an axis, inputs that follow a table's values, and what is asked
)

var plainDists = []dgsmal.Dist{
	"", dgsmal.DistUniform, dgsmal.DistLogUniform, dgsmal.DistNormal, dgsmal.DistTruncatedNormal,
	dgsmal.DistLogNormal, dgsmal.DistTriangular, dgsmal.DistWeibull,
}

// leastFormat returns that of the first journal which could hold the record.
func (r Record) leastFormat() int {
	if r.Settings != nil && (!r.Settings.empty() || r.Settings.Axis != "" || slices.ContainsFunc(r.Settings.Series, func(s dgsmal.SeriesOutput) bool { return s.Axis != "" })) {
		return newestFormat
	}
	if slices.ContainsFunc(r.Inputs, func(in dgsmal.Input) bool { return in.Dist == dgsmal.DistEmpirical || in.Weights != "" }) {
		return newestFormat
	}
	isNew := func(in dgsmal.Input) bool { return !slices.Contains(plainDists, in.Dist) || in.Min.Set || in.Max.Set }
	if slices.ContainsFunc(r.Inputs, isNew) || r.Settings != nil && len(r.Settings.Series)+len(r.Settings.Correlations) > 0 {
		return richFormat
	}
	return plainFormat
}

// raiseFormat changes the first record, which is where an older version looks
// before it asks for a newer one. The file is replaced in one step.
func (f *file) raiseFormat(format int) error {
	data, err := durable.ReadFile(f.path)
	if err != nil {
		return err
	}
	var first []byte
	end := 0
	for raw := range bytes.Lines(data[:min(int64(len(data)), f.size)]) {
		if first, end = trimLine(raw), end+len(raw); len(first) > 0 {
			break
		}
	}
	r, err := decodeRecord(first)
	if err != nil {
		return err
	}
	r.Format = format
	if first, err = r.encode(); err != nil {
		return err
	}
	data = slices.Concat(first, data[end:])
	if err := durable.WriteFile(f.path, data); err != nil {
		return err
	}
	f.open, f.end = f.open && int64(end) < f.size, ending(data)
	f.format, f.size = format, f.size+int64(len(first)-end)
	return nil
}

// packSteps writes values as little-endian doubles. In Base64 those take about
// half the room of their digits, and are read much faster.
func packSteps(values []float64) (data []byte) {
	for _, v := range values {
		if !runvalues.Present(v) {
			v = math.NaN()
		}
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return data
}

func unpackSteps(values []float64, data []byte) []float64 {
	for values = slices.Grow(values, len(data)/8); len(data) >= 8; data = data[8:] {
		values = append(values, math.Float64frombits(binary.LittleEndian.Uint64(data)))
	}
	return values
}
