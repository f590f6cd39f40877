package law

import (
	"math"
	"slices"
)

// Space is a study's inputs. Points in the users' units have a value for each of them, and points of the unit cube one for each that is free.
type Space struct {
	Inputs []Input
	Free   []int // the inputs that are not fixed
	Law          // of those
}

// Input is what the rooms know of an input, beside its marginal.
type Input struct {
	Name, Group  string
	Discrete     bool
	Levels       []string // of a choice
	Lower, Upper float64  // the range that it cannot leave, which may be infinite
	Value        float64  // if it is fixed
	Format       func(x float64) string
}

// Input returns the free input j.
func (s Space) Input(j int) Input { return s.Inputs[s.Free[j]] }

// HasDiscrete reports whether any input is a whole number or a choice.
func (s Space) HasDiscrete() bool {
	return slices.ContainsFunc(s.Inputs, func(in Input) bool { return in.Discrete })
}

// ToUnit takes a point from the users' units to the unit cube.
func (s Space) ToUnit(x []float64) []float64 {
	u := make([]float64, len(s.Free))
	for j, i := range s.Free {
		u[j] = Snap(s.Marginals[j].Unit(x[i]))
	}
	return u
}

// FromUnit undoes ToUnit. It rounds discrete inputs, and adds the fixed ones.
func (s Space) FromUnit(u []float64) []float64 {
	x := make([]float64, len(s.Inputs))
	for i, in := range s.Inputs {
		x[i] = in.Value
	}
	for j, i := range s.Free {
		x[i] = s.Marginals[j].Value(Snap(u[j]))
	}
	return x
}

// Snap rounds a scaled number to about nine digits, far below what a model
// resolves. A change of units alters only the last digits of scaled data, so
// after this the whole study is the same in any units.
func Snap(v float64) float64 { return math.Round(v*(1<<30)) / (1 << 30) }

// Groups returns the names of the groups, and the positions in Free of their inputs.
func (s Space) Groups() (names []string, members [][]int) {
	for j, i := range s.Free {
		name := s.Inputs[i].Group
		if name == "" {
			continue
		}
		g := slices.Index(names, name)
		if g < 0 {
			g, names, members = len(names), append(names, name), append(members, nil)
		}
		members[g] = append(members[g], j)
	}
	return names, members
}

// Allows reports whether the space leaves the coordinate u to the free input j of another, which has the same inputs.
func (s Space) Allows(other Space, j int, u float64) bool {
	in, marginal := s.Inputs[other.Free[j]], other.Marginals[j]
	x, slack := marginal.Value(u), 1e-8*(marginal.Value(1)-marginal.Value(0))
	if in.Levels != nil {
		return slices.Contains(in.Levels, other.Input(j).Format(x))
	}
	if marginal.Levels() > 0 && (u < 0 || u > 1) { // which Value would take to the nearest level
		return false
	}
	return in.Lower-slack <= x && x <= in.Upper+slack
}

// Translate returns the value x of input i as another space has it. That differs for a choice with other levels.
func (s Space) Translate(i int, x float64, to Space) float64 {
	if levels := s.Inputs[i].Levels; levels != nil {
		return float64(slices.Index(to.Inputs[i].Levels, levels[int(x)]))
	}
	return x
}

// Places returns where each free input is among those of a wider space.
func (s Space) Places(wider Space) (places []int) {
	for _, i := range s.Free {
		places = append(places, slices.Index(wider.Free, i))
	}
	return places
}
