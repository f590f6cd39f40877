package question

import (
	"slices"

	"example.com/gsa/dgsmal/internal/vec"
)

// shareOut estimates what moves all of a copula's inputs at once: first-order indices and Shapley effects.
// The functions' total variances must be known. They all meet the same points, so their errors are alike.
func (p Plan) shareOut(all []*integrand, b block) {
	s := newSharer(p, all, b)
	if len(s.acting) == 0 {
		return
	}
	s.firstOrders()
	s.shapleys()
}

// firstOrders credits each input and group with what it tells when nothing else is known.
func (s *sharer) firstOrders() {
	var lessons []lesson
	for j := range len(s.Marginals) + len(s.Groups) {
		if members := s.members(j); slices.ContainsFunc(members, s.relevant) {
			pulls, changes := s.Copula.Learn(members, s.acting, s.block.a, s.block.b)
			lessons = append(lessons, lesson{j, pulls, changes})
		}
	}
	for trials := range slices.Chunk(s.pick(lessons, 0, trialsPerBlock), blockSize/2) {
		s.try(trials, firstVariance, vec.Matrix{})
	}
}

// shapleys credits each input with what it adds to those before it in a random order.
// Each order serves a few nodes, and is followed by its reverse.
func (s *sharer) shapleys() {
	const orders, nodes = 16, blockSize / 16
	var order []int
	for o := range orders {
		if slices.Reverse(order); o%2 == 0 {
			order = slices.DeleteFunc(s.rng.Perm(len(s.Marginals)), func(i int) bool { return !s.relevant(i) })
		}
		from := o * nodes
		pulls, changes := s.Copula.Learn(order, s.acting, s.block.a.Part(from, nodes), s.block.b.Part(from, nodes))
		lessons := make([]lesson, len(order))
		for k, i := range order {
			lessons[k] = lesson{i, pulls.View(k, 0, 1, pulls.Cols), changes.View(k, 0, 1, nodes)}
		}
		trials := s.pick(lessons, from, trialsPerBlock/orders)
		// Each node of b takes a's surprises one after another, and so a's values of the inputs learnt so far.
		bases, scores, learnt := vec.NewMatrix(len(trials), len(s.acting)), make([][]float64, nodes), [nodes]int{}
		for t, trial := range trials {
			n := trial.node - from
			if scores[n] == nil {
				scores[n] = s.scores(s.block.b, trial.node)
			}
			for ; order[learnt[n]] != trial.part; learnt[n]++ {
				vec.Axpy(scores[n], -changes.Row(learnt[n])[n], pulls.Row(learnt[n]))
			}
			copy(bases.Row(t), scores[n])
		}
		s.try(trials, shapleyVariance, bases)
	}
}
