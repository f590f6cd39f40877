package judge

// hasLooseFront reports whether the output jumps, or has a kink that the model does not
// fit exactly. The runs then place that front only roughly, and any input could move it.
func (c Case) hasLooseFront() bool {
	rough, exact := c.evidence.Fronts, c.Misfit() <= 0.005
	if rough.Jumps >= 0.25 || rough.Jumps+rough.Kinks >= 0.5 && !exact {
		return true
	}
	// A model needs no step to pass from one level to the next, so a jump between them shows only in its effects.
	return !c.evidence.Components[0].Exhaustive && c.levelsActInPatches() && (rough.Hinges < 0.5 || !exact)
}

// levelsActInPatches reports whether a discrete input has an effect that depends on the others, and is
// confined to a small part of the space. A step Δ that is 0 outside a share p has E Δ² / (E|Δ|)² ≥ 1/p.
func (c Case) levelsActInPatches() bool {
	const patchy = 2.5                                    // smooth trials seldom pass 2
	for j, marginal := range c.evidence.Asked.Marginals { // in a what-if, these are not the runs' own
		v := c.evidence.Measured[0].Parts[j]
		interacts := v.Total.Value > 0.05 && v.First.Value < 0.8*v.Total.Value
		if marginal.Levels() > 0 && interacts && v.Sq.Value > patchy*v.Abs.Value*v.Abs.Value {
			return true
		}
	}
	return false
}
