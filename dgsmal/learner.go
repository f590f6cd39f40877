package dgsmal

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/internal/analysis/surrogate"
	"example.com/gsa/dgsmal/internal/numeric/sobol"
	"example.com/gsa/dgsmal/internal/runvalues"
	"example.com/gsa/dgsmal/internal/words"
)

// Learner asks for runs and is told their outputs, which may be computed
// anywhere and come back in any order. What it does depends only on its inputs
// and options, the runs told and the points pending, so telling a new Learner
// the same runs restores it. It is not safe for concurrent use.
type Learner struct {
	space       space
	opts        Options
	family      surrogate.Family
	protocol    surrogate.Protocol
	acquisition acq.Info
	design      *sobol.Sequence
	corners     [][]float64 // as probabilities
	runs        []run
	pending     [][]float64 // on the unit cube

	known  []*subject // made on demand, and dropped by each Tell
	whatIf *whatIf    // set if space is not that of the runs
}

// run is one evaluation. y is nil if it failed, and NaN for an output that is missing.
type run struct {
	x, u, y []float64
	cause   string // of a failure that only the Learner knows of
}

// has reports whether the run gave the output.
func (r run) has(output int) bool { return r.y != nil && present(r.y[output]) }

// The purposes that random numbers serve; each has a stream of its own.
const (
	forDesign = iota
	forSearch
	forFit
	forMeasures
	forSubset
	forRepeats
)

func (l *Learner) rng(purpose, index int) *rand.Rand {
	// PCG's first numbers are alike for seeds that are alike; ChaCha's are not.
	var seed [32]byte
	for k, word := range []uint64{l.opts.Seed, uint64(purpose), uint64(index)} {
		binary.LittleEndian.PutUint64(seed[8*k:], word)
	}
	return rand.New(rand.NewChaCha8(seed))
}

// NewLearner returns a Learner that has seen no runs.
func NewLearner(inputs Inputs, opts Options) (*Learner, error) {
	if err := inputs.Validate(); err != nil {
		return nil, err
	}
	unlimited := opts
	unlimited.Budget = cmp.Or(opts.Budget, math.MaxInt) // only Run has a default budget
	if err := unlimited.Validate(); err != nil {
		return nil, err
	}
	opts.Outputs, opts.Noise = slices.Clone(opts.Outputs), slices.Clone(opts.Noise)
	opts.Series, opts.Correlations = slices.Clone(opts.Series), slices.Clone(opts.Correlations)
	l := &Learner{space: newSpace(inputs), opts: opts}
	if err := l.space.correlate(opts.Correlations); err != nil {
		return nil, err
	}
	l.design = sobol.New(len(l.space.free), l.rng(forDesign, 0))
	study := surrogate.Study{Law: l.space.Law, Workers: opts.Workers, Initial: opts.Init, Rand: l.rng(forMeasures, 0)}
	l.family = surrogate.Families[opts.model()].New(study)
	l.protocol = l.family.Protocol()
	l.protocol.Initial = cmp.Or(opts.Init, l.protocol.Initial)
	if err := l.checkAbility(); err != nil {
		return nil, err
	}
	var err error
	l.acquisition, err = opts.acquisition()
	if l.protocol.RestartsSobol && l.acquisition.Name == "qr" {
		l.acquisition.Design = l.restartedSobol()
	}
	l.planCorners()
	return l, err
}

// checkAbility refuses what the paper's model was not made for.
func (l *Learner) checkAbility() error {
	var lacking string
	switch i := slices.IndexFunc(l.space.inputs, func(in Input) bool { return in.discrete() && !in.Fixed() }); {
	case !l.protocol.Literal:
		return nil
	case i >= 0:
		lacking = fmt.Sprintf("whole numbers or choices, such as %q", l.space.inputs[i].Name)
	case l.space.Copula != nil:
		lacking = "correlated inputs"
	case len(l.opts.Series) > 0:
		lacking = fmt.Sprintf("a series, such as %q", l.opts.Series[0].Name)
	default:
		return nil
	}
	return fmt.Errorf("the model %q cannot take %s; use the default model", l.opts.Model, lacking)
}

// Pend marks a point as asked for but not yet told, so that [Learner.Ask] looks
// elsewhere. Ask does this for its own points; Pend restores them after a restart.
func (l *Learner) Pend(x []float64) error {
	if err := l.space.check(x); err != nil {
		return err
	}
	l.pending = append(l.pending, l.space.toUnit(x))
	return nil
}

// Tell records the outputs y of a run at x, which need not have been asked for.
// The steps of each series follow the outputs. An output that is NaN, infinite or beyond ±1e150 is missing. A run with no
// output at all, as in Tell(x), has failed: it is counted, and later runs are
// steered away from it.
func (l *Learner) Tell(x []float64, y ...float64) error {
	if err := l.space.check(x); err != nil {
		return err
	}
	r := run{x: slices.Clone(x), u: l.space.toUnit(x)}
	if slices.ContainsFunc(y, present) {
		if err := l.expectOutputs(len(y)); err != nil {
			return err
		}
		r.y = slices.Clone(y)
	}
	l.runs = append(l.runs, r)
	l.settlePending(r.u)
	l.known = nil
	return nil
}

// present reports whether an output is a number that can be squared. Programs use larger ones to mark failure.
func present(y float64) bool { return math.Abs(y) <= 1e150 }

// A lengthError says that a run's series is not as long as the study's.
type lengthError struct{ error }

func (l *Learner) expectOutputs(n int) error {
	if len(l.opts.Series) > 0 {
		return l.expectSeries(n)
	}
	if len(l.opts.Outputs) == 0 {
		named := l.opts
		named.Outputs = runvalues.DefaultNames(n)
		if err := named.validateOutputs(); err != nil {
			return err
		}
		l.opts = named
	}
	if n != len(l.opts.Outputs) {
		return fmt.Errorf("a run has %s, but the study has %d", words.Count(n, "output"), len(l.opts.Outputs))
	}
	return nil
}

func (l *Learner) expectSeries(n int) error {
	left, last := n-len(l.opts.Outputs), &l.opts.Series[len(l.opts.Series)-1]
	for _, series := range l.opts.Series[:len(l.opts.Series)-1] {
		left -= series.Steps
	}
	if err := runvalues.CheckSteps(last.Name, max(left, 0), last.Steps); err != nil {
		return lengthError{fmt.Errorf("a run %w", err)}
	}
	last.Steps = left
	return nil
}

// settlePending drops the pending point that u stands for, which may have been rounded on its way back.
func (l *Learner) settlePending(u []float64) {
	nearest, least := -1, 0.01
	for k, p := range l.pending {
		if distance := floats.Distance(p, u, math.Inf(1)); distance < least {
			nearest, least = k, distance
		}
	}
	if nearest >= 0 {
		l.pending = slices.Delete(l.pending, nearest, nearest+1)
	}
}

// first returns the Learner as it was after its first n runs.
func (l *Learner) first(n int) *Learner {
	earlier := *l
	earlier.runs, earlier.pending, earlier.known = l.runs[:n], nil, nil
	earlier.opts.Cache, earlier.opts.Working = "", nil
	return &earlier
}

func (l *Learner) failures() int {
	failed := 0
	for _, r := range l.runs {
		if r.y == nil {
			failed++
		}
	}
	return failed
}
