package ensemble

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/numeric/progress"
)

// Effort is the size of a fit.
type Effort struct {
	Groups    int // the most that anneal independently; beyond two, each takes twice as long as the one before
	Particles int // settings of the hyperparameters in a group
	Stages    int // of the annealing, on a small problem
	Sweeps    int // rounds of moves in a stage; each particle also gives the ensemble as many members
	States    int // draws of the ridges and latent values for each member
}

var (
	quick   = Effort{Groups: 1, Particles: 8, Stages: 16, Sweeps: 1, States: 3}
	efforts = [...]Effort{
		model.Rough:    quick,
		model.Sketch:   quick,
		model.Minor:    {Groups: 1, Particles: 8, Stages: 30, Sweeps: 1, States: 4},
		model.Thorough: {Groups: 4, Particles: 8, Stages: 30, Sweeps: 2, States: 4},
	}
)

// forSize cuts the effort where sweeps are dear, down to a floor. The
// likelihood is sharp there, so fewer particles lose little.
func (e Effort) forSize(rows, inputs int) Effort {
	n := float64(rows)
	excess := float64(inputs+2) * n * n * (1 + n/150) / 60e3
	if excess <= 1 {
		return e
	}
	work := int(float64(e.Particles*e.Sweeps) / math.Cbrt(excess))
	if work < 4*e.Sweeps {
		e.Sweeps, e.Groups = 1, min(e.Groups, 3)
	}
	e.Particles = max(4/min(e.Groups, 2), work/e.Sweeps)
	return e
}

// A group is what one annealing has given.
type group struct {
	members []snapshot
	level   float64 // their median log likelihood
}

// Sample draws hyperparameters from their posterior. One annealing can miss the structure that explains the runs and
// not know it, so groups anneal independently until the best two agree. The result depends on the seed but not on workers.
func Sample(ctx context.Context, data Data, effort Effort, seed uint64, workers int) (Ensemble, error) {
	effort = effort.forSize(len(data.Y), data.dim())
	groups, err := annealGroups(effort, len(data.Y), func(g int, effort Effort) ([]snapshot, error) {
		share := 1 / float64(min(effort.Groups, 2))
		return anneal(progress.Part(ctx, min(float64(g)*share, 1), min(float64(g+1)*share, 1)), &data, effort, seed+uint64(g)<<32, workers)
	})
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(seed, math.MaxUint64))
	e := pool(groups, rng)
	for k, place := range rng.Perm(len(e)) {
		e[k].Output.Reach = e[k].furthestReach() * (float64(place) + 0.5) / float64(len(e))
		e[k].Unmatched = len(groups) > 1 && !agree(groups, len(data.Y))
	}
	if effort.Stages > quick.Stages {
		e.leadWithTypical(rng)
	}
	return e, nil
}

// annealGroups returns the groups, best first.
func annealGroups(effort Effort, rows int, anneal func(g int, effort Effort) ([]snapshot, error)) (groups []group, _ error) {
	for g := 0; g < effort.Groups && (!agree(groups, rows) || rows <= cheapRows && groups[0].explainsLittle()); g++ {
		if g > 1 {
			effort.Stages *= 2
		}
		members, err := anneal(g, effort)
		if err != nil {
			return nil, err
		}
		if len(members) > 0 {
			slices.SortStableFunc(members, func(a, b snapshot) int { return cmp.Compare(a.logLikelihood, b.logLikelihood) })
			groups = append(groups, group{members, members[len(members)/2].logLikelihood})
			slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.level, a.level) })
		}
	}
	if len(groups) == 0 {
		return nil, errNoLikelihood
	}
	return groups, nil
}

// cheapRows is the number of runs up to which a further group costs little.
const cheapRows = 100

// explainsLittle reports whether a group predicts left-out runs with R² under 0.5. Two such agree, but may both have missed a pattern.
func (g group) explainsLittle() bool {
	best := g.members[len(g.members)-1].member
	if best.gp == nil {
		return false
	}
	means, _ := Ensemble{best}.LeaveOut(nil)
	return stat.RSquaredFrom(means, best.data.Y, nil) < 0.5
}

// agree reports whether the best two groups do. Levels differ by chance too; and 0.05
// for each run is a difference of only 5% in the size of the errors.
func agree(groups []group, rows int) bool {
	return len(groups) > 1 && groups[0].level-groups[1].level <= 8+0.05*float64(rows)
}

// pool returns a random pick of the members that are not hopeless beside the best group.
func pool(groups []group, rng *rand.Rand) (e Ensemble) {
	for _, g := range groups {
		for _, s := range g.members {
			if s.logLikelihood >= groups[0].level-hopeless {
				e = append(e, s.member)
			}
		}
	}
	rng.Shuffle(len(e), func(a, b int) { e[a], e[b] = e[b], e[a] })
	return e[:min(len(e), batches)]
}

// Disputed reports whether the sampler's groups never agreed.
func (e Ensemble) Disputed() bool { return e[0].Unmatched }
