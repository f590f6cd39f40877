package ensemble

import (
	"math"
	"slices"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/vec"
)

// member is the GP of one setting of the hyperparameters, with the warps that
// lead into and out of it. The GP explains what the ridges leave.
type member struct {
	gp *gp.GP // of the first state
	// These repeat what restores the GP. The paper's most probable one has no Kernel, and is never stored.
	Kernel       *kernel
	Mean, Nugget float64

	States    []state
	Warps     []warp
	standards []standard
	Output    outputScale
	Noise     float64 // the standard deviation in y's units; 0 if the runs are taken as exact
	data      *Data
	// The first member of a refined ensemble keeps what LeaveOut gave before.
	LeftOutMeans, LeftOutSDs []float64
	Unmatched                bool `json:",omitzero"` // no other group of the sampler came near its own
}

func (m *member) setGP(fitted *gp.GP) {
	m.gp, m.Mean, m.Nugget = fitted, fitted.Mean(), fitted.Noise()
	m.Kernel, _ = fitted.Kernel().(*kernel)
}

// state is one draw of what is cheap to draw again: the ridges, the latent values on plateaus and the overall variance.
type state struct {
	Terms     []term
	Residuals []float64 // z less the terms, in the data's order
	Variance  float64
}

// Ensemble is a model's posterior: equally likely GPs of one output.
type Ensemble []member

// plainMember returns a GP of the data as a member without warps or ridges.
func plainMember(fitted *gp.GP, data *Data) member {
	return member{
		gp: fitted, States: []state{{Residuals: data.Y, Variance: 1}}, Warps: make([]warp, data.dim()),
		standards: data.standards(), Output: outputScale{SD: 1}, Noise: data.Noise, data: data,
	}
}

// member returns the GP that the chain stands at, and moves the chain on for
// further states. Its gp is nil if the kernel matrix has no factor.
func (c *chain) member(states int) member {
	m := member{data: c.data, standards: c.data.standards(), Output: c.targets.outputScale}
	for s := range states {
		if s > 0 {
			c.sweepRidges()
		}
		if drawn, ok := c.drawState(); ok {
			m.States = append(m.States, drawn)
		}
	}
	if len(m.States) == 0 {
		return m
	}
	first := m.States[0]
	k := &kernel{Offset: offsetVariance * first.Variance}
	for _, in := range c.h.inputs {
		k.Factors, k.Terms = append(k.Factors, in.factor()), append(k.Terms, in.terms)
		m.Warps = append(m.Warps, in.warp)
	}
	k.Scales = termScales(&c.h, k.Factors)
	vec.Scale(k.Scales[:], first.Variance, k.Scales[:])
	noise := c.h.noise() * first.Variance
	m.Noise = math.Sqrt(noise) / c.targets.stretch
	if fitted, err := gp.New(k, m.warpAll(c.data.X), first.Residuals, 0, noise+jitter*(k.PriorVariances()[0]+ridgeRoom*first.Variance)); err == nil {
		m.setGP(fitted)
	}
	return m
}

// furthestReach trusts the output's warp further, the more exactly it has straightened the runs.
func (m *member) furthestReach() float64 {
	const exact = 0.03 // as a standard deviation of z
	if m.Output.Warp == 0 {
		return 0
	}
	_, variances := m.gp.LeaveOneOut()
	return maxReach * min(max(exact/math.Sqrt(vec.Sum(variances)/float64(len(variances))), 1), 10)
}

func (m *member) warpPoint(dst, u []float64) []float64 {
	for i, w := range m.Warps {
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
		noises[k] = m.Noise
	}
	slices.Sort(noises)
	return noises[(len(e)-1)/2]
}

// denseLevels is the number above which a few dozen runs cannot try each value of a whole number several times.
const denseLevels = 10

// Jumps reports whether a quarter of the members have a steep step of some height, in an input whose values lie dense.
func (e Ensemble) Jumps() bool {
	count := 0
	for _, m := range e {
		dense := func(a arm) bool {
			marginal := m.data.Marginals[m.standards[a.Input].input]
			return marginal.Levels() == 0 || marginal.Levels() > denseLevels && !marginal.Unordered()
		}
		if slices.ContainsFunc(m.States[0].Terms, func(t term) bool {
			return t.Profile == step && t.width() < 0.2 && math.Abs(t.Height) > 0.5 && slices.ContainsFunc(t.Arms[:t.Count], dense)
		}) {
			count++
		}
	}
	return 4*count >= len(e)
}
