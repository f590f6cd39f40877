package judge

import "slices"

// A doubt withholds "can be fixed" from the inputs that it touches. That an input matters takes less evidence, so only a deep doubt withholds that too.
type doubt struct {
	cause  string
	inputs []int // nil for all of them
	deep   bool
	advice string // empty if more runs of the same kind would help
	warn   bool   // it is worth a warning even where it costs no role
}

func (d doubt) touches(input int) bool { return d.inputs == nil || slices.Contains(d.inputs, input) }

// doubts returns all that are raised, by the evidence itself, by where the runs lie, and by the model's checks.
func (j *judgement) doubts() []doubt {
	var all []doubt
	if j.Fit == nil {
		all = append(all, doubt{cause: "the output has not varied", deep: true})
	}
	for _, gap := range j.evidence.Uncovered {
		all = append(all, doubt{cause: gap, deep: true, advice: "More runs are needed, in a study with the new ranges."})
	}
	if j.Fit == nil {
		return all
	}
	return slices.Concat(all, j.Apart.doubts(), j.holes(), j.distrust())
}
