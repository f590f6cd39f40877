package judge

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"
)

// falseAlarms is how often runs that vary their inputs freely may be said not to.
const falseAlarms = 0.01

// A sorting puts an input's values into classes: its levels if they are few, and otherwise its low, middle and high third.
type sorting struct {
	input  int
	levels bool
	class  []int // of each value
	counts []float64
}

func (d design) sort(j int, values []float64) sorting {
	const mostLevels = 12
	m := d.Marginals[j]
	s := sorting{input: j, levels: m.Unordered() || 0 < m.Levels() && m.Levels() <= mostLevels, counts: make([]float64, 3)}
	if s.levels {
		s.counts = make([]float64, m.Levels())
	}
	for p, chance := range m.Chances(values) {
		class := min(int(3*chance), 2)
		if s.levels {
			class = int(math.Round(m.Round(values[p]) * float64(m.Levels()-1)))
		}
		s.class = append(s.class, class)
		s.counts[class]++
	}
	return s
}

// cross counts the values in each pair of classes, with those of b changing fastest.
func cross(a, b sorting) []float64 {
	counts := make([]float64, len(a.counts)*len(b.counts))
	for p, class := range a.class {
		counts[class*len(b.counts)+b.class[p]]++
	}
	return counts
}

// A sparse cell is a class of each of two inputs, which under a third of their share of runs have together.
type sparse struct {
	a, b          sorting
	classes       [2]int
	count, chance float64 // of its runs, and of so few
	aliased       bool    // elsewhere, a class of one input holds just the runs that a class of the other does
}

// pairs returns the holes in pairs of inputs that are beyond chance, the clearest first.
func (d design) pairs() (holes []hole) {
	const mostWarnings = 5
	var sortings []sorting
	var found []sparse
	tests := 0
	for j := range d.Marginals {
		sortings = append(sortings, d.sort(j, d.columns.Row(j)))
		for _, other := range sortings[:j] {
			cell, tested := d.sparsest(other, sortings[j])
			if tests += tested; cell.chance < falseAlarms {
				found = append(found, cell)
			}
		}
	}
	slices.SortStableFunc(found, func(p, q sparse) int { return cmp.Compare(p.chance, q.chance) })
	for k, cell := range found {
		if cell.chance*float64(tests) < falseAlarms {
			holes = append(holes, hole{doubt: doubt{cause: d.describe(cell), inputs: []int{cell.a.input, cell.b.input}, deep: cell.aliased, warn: k < mostWarnings}})
		}
	}
	return holes
}

// sparsest returns the least likely cell of two inputs. It tests only those that chance would seldom leave empty, as in Tarone's correction.
func (d design) sparsest(a, b sorting) (least sparse, tests int) {
	n, counts, stated := float64(len(d.points)), cross(a, b), d.stated(a.input, b.input)
	least = sparse{a: a, b: b, chance: 1}
	for cell, count := range counts {
		i, k := cell/len(b.counts), cell%len(b.counts)
		if !d.allows(a, i) || !d.allows(b, k) {
			continue
		}
		least.aliased = least.aliased || count > 1 && count < n && count == a.counts[i] && count == b.counts[k]
		// Runs that are less correlated than stated only cover more ground.
		inB := b.counts[k] * min(stated(cell), 1)
		if expected := a.counts[i] * inB / n; expected >= 3 {
			if tests++; count < expected/3 {
				chance := math.Pow(chanceOfOverlap(n, a.counts[i], inB, count), float64(len(d.separate))/n)
				if chance < least.chance {
					least.classes, least.count, least.chance = [2]int{i, k}, count, chance
				}
			}
		}
	}
	return least, tests
}

// stated returns the factor by which two inputs' stated correlation changes each cell's probability.
func (d design) stated(i, j int) func(cell int) float64 {
	r := d.Copula.Correlation(i, j)
	if math.Abs(r) < 0.2 {
		return func(int) float64 { return 1 - 2*math.Abs(r) } // the least of a corner's
	}
	const count = 512
	rng, first, second := rand.New(rand.NewPCG(1, 1)), make([]float64, count), make([]float64, count)
	for p := range count {
		z := mathext.NormalQuantile((float64(p) + 0.5) / count)
		first[p], second[p] = d.Marginals[i].Quantile(distuv.UnitNormal.CDF(z)), d.Marginals[j].Quantile(distuv.UnitNormal.CDF(r*z+math.Sqrt(1-r*r)*rng.NormFloat64()))
	}
	a, b := d.sort(i, first), d.sort(j, second)
	counts := cross(a, b)
	return func(cell int) float64 {
		return counts[cell] * count / max(a.counts[cell/len(b.counts)]*b.counts[cell%len(b.counts)], 1)
	}
}

// chanceOfOverlap is that of two random sets of a and b runs among n having at most so many in common.
func chanceOfOverlap(n, a, b, most float64) (chance float64) {
	for k := max(math.Ceil(a+b-n), 0); k <= most; k++ {
		chance += math.Exp(combin.LogGeneralizedBinomial(b, k) + combin.LogGeneralizedBinomial(n-b, a-k) - combin.LogGeneralizedBinomial(n, a))
	}
	return chance
}

func (s sorting) u(class int) float64 { return float64(class) / float64(len(s.counts)-1) }

// allows reports whether a what-if has left a class.
func (d design) allows(s sorting, class int) bool {
	return !s.levels || d.asked.Allows(d.Space, s.input, s.u(class))
}

func (d design) describe(cell sparse) string {
	name := func(s sorting, class int) string {
		if s.levels {
			return d.level(s.input, s.u(class))
		}
		return d.quoted(s.input) + []string{" low", " in the middle", " high"}[class]
	}
	a, b := cell.a.input, cell.b.input
	cause := fmt.Sprintf("%s %s with %s, so the measures rest on extrapolation",
		[]string{"no run has", "few runs have"}[int(min(cell.count, 1))], name(cell.a, cell.classes[0]), name(cell.b, cell.classes[1]))
	switch {
	case d.lost:
		return cause + "; the runs that failed do not count"
	case cell.a.levels && cell.b.levels && cell.count == 0:
		return cause + "; if that cannot occur, ask a what-if without one of those levels"
	}
	return cause + d.howToCorrelate(a, b)
}

// howToCorrelate ends a sentence with the line of a correlation file that two inputs' runs show, if any.
func (d design) howToCorrelate(a, b int) string {
	r := stat.Correlation(normalScores(d.columns.Row(a)), normalScores(d.columns.Row(b)), nil)
	if d.Marginals[a].Unordered() || d.Marginals[b].Unordered() {
		return "; a choice cannot be correlated, so analyse the runs of each of its levels apart"
	} else if !(math.Abs(r) > 0.3) {
		return ""
	}
	word := func(j int) string {
		if name := d.Input(j).Name; !strings.ContainsFunc(name, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
			return name
		}
		return d.quoted(j)
	}
	return fmt.Sprintf("; if they really depend on each other, state their correlation as `%s %s %.2f`", word(a), word(b), min(max(r, -0.99), 0.99))
}

// normalScores gives each value the normal quantile of its rank. Ties share theirs.
func normalScores(values []float64) []float64 {
	sorted, scores := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for p, v := range values {
		below, _ := slices.BinarySearch(sorted, v)
		upTo, _ := slices.BinarySearch(sorted, math.Nextafter(v, math.Inf(1)))
		scores[p] = mathext.NormalQuantile(float64(below+upTo) / float64(2*len(values)))
	}
	return scores
}
