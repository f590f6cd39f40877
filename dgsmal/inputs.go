package dgsmal

import (
	"errors"
	"fmt"
	"math"

	"example.com/gsa/dgsmal/internal/analysis"
	"example.com/gsa/dgsmal/internal/analysis/law"
)

// MaxInputs is the largest number of inputs that a study may have.
const MaxInputs = 500

// ErrAllFixed says that inputs are valid one by one, but that none of them varies.
var ErrAllFixed = errors.New("every input is fixed, so there is nothing to vary")

// Inputs lists a study's inputs. Points and results follow its order.
type Inputs []Input

// Names returns the inputs' names.
func (inputs Inputs) Names() []string {
	names := make([]string, len(inputs))
	for i, in := range inputs {
		names[i] = in.Name
	}
	return names
}

// Validate reports why the inputs cannot be studied, or nil.
func (inputs Inputs) Validate() error {
	if len(inputs) == 0 {
		return errors.New("there are no inputs")
	}
	if len(inputs) > MaxInputs {
		return fmt.Errorf("%d inputs are more than the limit of %d", len(inputs), MaxInputs)
	}
	varies := false
	var extreme error // comes last, since a stored study may pass over it
	for _, in := range inputs {
		if err := in.Validate(); errors.Is(err, law.ErrExtreme) {
			extreme = err
		} else if err != nil {
			return err
		}
		varies = varies || !in.Fixed()
	}
	if name, ok := firstRepeat(inputs.Names()); ok {
		return fmt.Errorf("two inputs are named %q", name)
	}
	if !varies {
		return ErrAllFixed
	}
	return extreme
}

func firstRepeat(names []string) (string, bool) {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] {
			return name, true
		}
		seen[name] = true
	}
	return "", false
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// LeastRuns returns the number of runs under which these inputs get no
// verdict, however simple the output is. Most studies need a few times as many.
func (inputs Inputs) LeastRuns() int { return analysis.LeastRuns(inputs.space().Law) }
