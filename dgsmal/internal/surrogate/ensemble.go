package surrogate

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// member is the GP of one setting of the hyperparameters, with the warps that
// lead into and out of it.
type member struct {
	gp     *gp.GP
	warps  []warp
	output outputScale
	noise  float64 // the standard deviation in y's units; 0 if the runs are taken as exact
}

// Ensemble is a model's posterior: equally likely GPs of one output.
type Ensemble []member

func newEnsemble(data *Data, population []particle) (Ensemble, error) {
	ensemble := make(Ensemble, len(population))
	for m, p := range population {
		var err error
		if ensemble[m], err = newMember(data, p); err != nil {
			return nil, err
		}
		ensemble[m].output.reach = maxReach * (float64(m) + 0.5) / float64(len(population))
	}
	return ensemble, nil
}

func newMember(data *Data, p particle) (m member, err error) {
	k := &kernel{offset: offsetVariance * p.variance}
	for _, in := range p.hyper.inputs {
		k.factors, k.terms = append(k.factors, in.factor()), append(k.terms, in.terms)
		m.warps = append(m.warps, in.warp)
	}
	k.scales = termScales(&p.hyper, k.factors)
	vec.Scale(k.scales[:], p.variance, k.scales[:])
	t := newTargets(data.Y)
	t.set(len(data.Y), p.hyper.outputWarp)
	noise := p.hyper.noise() * p.variance
	m.output, m.noise = t.outputScale, math.Sqrt(noise)/t.stretch
	m.gp, err = gp.New(k, m.warpAll(data.X), t.z, 0, noise+jitter*k.PriorVariances()[0])
	return m, err
}

func (m *member) warpPoint(dst, u []float64) []float64 {
	for i, w := range m.warps {
		dst[i] = w.apply(u[i])
	}
	return dst
}

func (m *member) warpAll(points [][]float64) [][]float64 {
	warped := make([][]float64, len(points))
	for p, u := range points {
		warped[p] = m.warpPoint(make([]float64, len(u)), u)
	}
	return warped
}

// Believing returns the ensemble that has also seen its own predictions at the
// points. Its means stay as they are, but it has nothing more to learn there.
func (e Ensemble) Believing(points [][]float64) (Ensemble, error) {
	if len(points) == 0 {
		return e, nil
	}
	believing := make(Ensemble, len(e))
	for k, m := range e {
		x := m.warpAll(points)
		z, _ := m.gp.Predict(x)
		var err error
		if m.gp, err = m.gp.Condition(x, z); err != nil {
			return nil, err
		}
		believing[k] = m
	}
	return believing, nil
}

// Noise returns the median of the members' noise, as a standard deviation.
func (e Ensemble) Noise() float64 {
	noises := make([]float64, len(e))
	for k, m := range e {
		noises[k] = m.noise
	}
	slices.Sort(noises)
	return noises[(len(e)-1)/2]
}
