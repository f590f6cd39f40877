package acq

import (
	"fmt"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/entropy"
)

// Info describes a named way to choose the next point: by maximising what Build makes or,
// if that is nil, by Design.
type Info struct {
	Name    string
	Summary string // one line
	Build   Builder
	Design  Design
	// Pair, unless nil, says that runs are chosen two at a time. It makes the acquisition that
	// scores two points, given one after the other in one slice; see [MaximizePair].
	// Build then scores a point as the partner of the process's last.
	Pair Builder
}

// List returns every named acquisition: baselines, then local, global and active-subspace
// ones, then exact forms of those that the paper approximates, and the two that its conclusion proposes.
//
// Let a slope have the mean μ and the variance σ², and let h be its shift; see [gp.Global]. Most names score a variance or
// an entropy u, of package [entropy], as u(μ, σ²) or as u(μ, σ²) − u(μ, σ² − h²), summed over the inputs. To keep μ
// fixed is exact for the slope itself, and an approximation for its size and its square. The others are:
//
//	dsqvr-exact  Σ (4μ²h² + 2h⁴), which lets μ move
//	trace        (tr B)² + 2 (tr G)², where B is the mean of μhᵀ + hμᵀ over the nodes, and G that of hhᵀ
//	var1         Σ (B_ij² + 2 G_ij²)²
//	var2         ‖BB + 2GG‖²
//	dig-joint    −½ log(1 − hᵀS⁻¹h), where S is the slopes' covariance matrix
//	dig-pairs    Σ ½ log(σ² / σ² after two runs), over the slopes at both their points
func List() []Info { return slices.Clone(catalog) }

// Lookup returns the acquisition with the given name, or an error that lists the known ones.
func Lookup(name string) (Info, error) {
	var names []string
	for _, info := range catalog {
		if info.Name == name {
			return info, nil
		}
		names = append(names, info.Name)
	}
	return Info{}, fmt.Errorf("unknown acquisition %q; known: %s", name, strings.Join(names, ", "))
}

func scored(name, summary string, build Builder) Info {
	return Info{Name: name, Summary: summary, Build: build}
}

var catalog = []Info{
	{Name: "qr", Summary: "scrambled Sobol points, without a model", Design: quasiRandom},
	{Name: "qr-p", Summary: "Sobol points, each followed by a perturbed copy", Design: perturbedPairs},
	scored("fvar", "variance of f", ofValue(valueVariance)),
	scored("fvr", "variance reduction of f", ofValue(valueReduction)),
	scored("fig", "information gain about f", ofValue(valueInformation)),

	scored("dv", "variance of the slopes", Local(slopeVariance)),
	scored("dvr", "variance reduction of the slopes", Local(varianceReduction)),
	scored("dig", "information gain about the slopes", localInformation),

	scored("dabv", "variance of the absolute slopes", Local(Level(entropy.AbsVariance))),
	scored("dabvr", "variance reduction of the absolute slopes", Local(Reduction(entropy.AbsVariance))),
	scored("dabig1", "information gain about the absolute slopes, by a blend of two limits", Local(Reduction(entropy.AbsApprox1))),
	scored("dabig3", "information gain about the absolute slopes, by a normal bound", Local(Reduction(entropy.AbsApprox3))),

	scored("dsqv", "variance of the squared slopes", Local(Level(entropy.SqVariance))),
	scored("dsqvr", "variance reduction of the squared slopes", Local(squareReduction)),
	scored("dsqig1", "information gain about the squared slopes, by a normal cube root", Local(Reduction(entropy.SqApprox1))),
	scored("dsqig2", "information gain about the squared slopes, by a normal bound", Local(Reduction(entropy.SqApprox2))),

	scored("idvr", "dvr averaged over the input space", overNodes(meanVarianceReduction)),
	scored("idig", "dig averaged over the input space", overNodes(meanReduction(entropy.Normal))),
	scored("idabvr", "dabvr averaged over the input space", overNodes(meanReduction(entropy.AbsVariance))),
	scored("idabig1", "dabig1 averaged over the input space", overNodes(meanReduction(entropy.AbsApprox1))),
	scored("idabig3", "dabig3 averaged over the input space", overNodes(meanReduction(entropy.AbsApprox3))),
	scored("idsqvr", "dsqvr averaged over the input space", overNodes(meanSquareReduction)),
	scored("idsqig1", "dsqig1 averaged over the input space", overNodes(meanReduction(entropy.SqApprox1))),
	scored("idsqig2", "dsqig2 averaged over the input space", overNodes(meanReduction(entropy.SqApprox2))),

	scored("trace", "active subspace: variance of the trace of the mean of ∇f ∇fᵀ", overNodes(traceVariance)),
	scored("var1", "active subspace: norm of that matrix's entrywise variance", overNodes(entryVariance)),
	scored("var2", "active subspace: norm of that matrix's expected squared change", overNodes(matrixVariance)),

	scored("dabig-exact", "information gain about the absolute slopes, with the exact entropy", Local(Reduction(entropy.Abs))),
	scored("dsqig-exact", "information gain about the squared slopes, with the exact entropy", Local(Reduction(entropy.Sq))),
	scored("dsqvr-exact", "variance reduction of the squared slopes, averaged over the outcome", Local(expectedSquareReduction)),

	scored("dig-joint", "information gain about the whole gradient, by its joint entropy", jointInformation),
	{Name: "dig-pairs", Summary: "dig for two runs, chosen together", Build: withLatest(pairInformation), Pair: pairInformation},
}
