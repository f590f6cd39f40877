package data

import (
	"slices"

	"example.com/gsa/dgsmal/acq"
	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/problems"
)

// Grids returns the grids that the figures need, with the paper's model, its
// five initial points, 30 further steps and 50 seeds. No pair is in two of them.
func Grids() []experiment.Grid {
	return []experiment.Grid{
		// The baselines and the local acquisitions: figures 2 to 4, 8 to 13 and the timing table.
		paperGrid(problems.Paper(), "qr", "fvar", "fig", "dv", "dvr", "dig",
			"dabv", "dabvr", "dabig1", "dabig3", "dsqv", "dsqvr", "dsqig1", "dsqig2"),
		// Active subspaces: figure 5.
		paperGrid(named("ishigami1", "gsobol6", "gsobol10"), "trace", "var1", "var2"),
		// Global look-ahead: figures 14 and 15.
		paperGrid(named("branin", "ishigami1", "hartmann4", "gsobol6"), "idvr", "idabvr", "idsqvr", "idig", "idabig1", "idsqig1"),
		// Perturbed Sobol points: figure 16, on the eight problems of figure 4 with the fewest inputs.
		paperGrid(named("branin", "ishigami1", "ishigami2", "hartmann4", "vehicle-safety-weight",
			"vehicle-safety-acceleration", "car-side-impact-weight", "gsobol10"), "qr-p"),
	}
}

// ProposalGrid returns the grid of the two acquisitions that the paper's conclusion proposes, under the rules of [Grids] but with 30 seeds.
// A third, "dig-noisy", is a control: dig with the model's own noise on the run ahead, as dig-pairs has.
func ProposalGrid() experiment.Grid {
	dig, _ := acq.Lookup("dig") // which is known
	grid := paperGrid(problems.Paper(), "dig-joint", "dig-pairs", "dig-noisy")
	grid.Seeds = 30
	grid.Custom = map[string]acq.Builder{"dig-noisy": func(g *gp.GP, s acq.Settings) acq.Acquisition {
		s.Noise = g.Noise()
		return dig.Build(g, s)
	}}
	return grid
}

func paperGrid(list []problems.Problem, acqs ...string) experiment.Grid {
	return experiment.Grid{Problems: list, Acqs: acqs, Model: "paper", Init: 5, Budget: 35, Seeds: 50}
}

func named(names ...string) []problems.Problem {
	return slices.DeleteFunc(problems.Paper(), func(p problems.Problem) bool { return !slices.Contains(names, p.Name) })
}
