package judge

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"example.com/gsa/dgsmal/gp"
	"example.com/gsa/dgsmal/internal/runvalues"
)

// A Level is one value of a discrete input, on the unit cube.
type Level struct {
	Input int
	U     float64
}

// falseAlarms is how often runs that vary their inputs freely may be said not to.
const falseAlarms = 0.01

// Unpaired returns levels of two discrete inputs that no run has together, beyond chance. The model then
// predicts cases that may not exist. Each list is of one pair of inputs, among those that are wanted.
func Unpaired(x [][]float64, discrete []int, wanted func(a, b int) bool) (found [][][2]Level) {
	columns, coded := gp.Columns(x), make([]codedColumn, len(discrete))
	var least []float64
	tests := 0 // those that could fail at all, as in Tarone's correction
	for b, input := range discrete {
		coded[b] = code(input, columns.Row(input))
		for a := range b {
			if coded[a].codes == nil || coded[b].codes == nil || !wanted(discrete[a], input) {
				continue
			}
			pairs, chance, tested := neverTogether(coded[a], coded[b])
			found, least, tests = append(found, pairs), append(least, chance), tests+tested
		}
	}
	beyondChance := found[:0]
	for k, pairs := range found {
		if pairs != nil && least[k]*float64(tests) < falseAlarms {
			beyondChance = append(beyondChance, pairs)
		}
	}
	return beyondChance
}

// neverTogether tests the pairs of levels that chance would seldom keep apart. It returns those that are, and the least chance among them.
func neverTogether(a, b codedColumn) (pairs [][2]Level, least float64, tests int) {
	met := make([]bool, len(a.levels)*len(b.levels))
	for p := range a.codes {
		met[a.codes[p]*len(b.levels)+b.codes[p]] = true
	}
	least = 1
	for cell, together := range met {
		i, j := cell/len(b.levels), cell%len(b.levels)
		if chance := chanceOfNoOverlap(float64(len(a.codes)), a.counts[i], b.counts[j]); chance < falseAlarms {
			if tests++; !together {
				pairs, least = append(pairs, [2]Level{a.levels[i], b.levels[j]}), min(least, chance)
			}
		}
	}
	return pairs, least, tests
}

// chanceOfNoOverlap is that of two random sets of a and b runs among n.
func chanceOfNoOverlap(n, a, b float64) float64 {
	if a+b > n {
		return 1 // they must overlap, so there is nothing to test
	}
	return math.Exp(combin.LogGeneralizedBinomial(n-a, b) - combin.LogGeneralizedBinomial(n, b))
}

type codedColumn struct {
	codes  []int // each run's place among the levels
	levels []Level
	counts []float64
}

// code returns nothing for a column with so many levels that it is as good as continuous.
func code(input int, values []float64) (c codedColumn) {
	const mostLevels = 50
	codes := map[float64]int{}
	for _, u := range values {
		if _, known := codes[u]; !known {
			if len(codes) == mostLevels {
				return codedColumn{}
			}
			codes[u], c.levels, c.counts = len(c.levels), append(c.levels, Level{input, u}), append(c.counts, 0)
		}
		c.codes = append(c.codes, codes[u])
		c.counts[codes[u]]++
	}
	return c
}

// unpaired describes levels that the runs never have together, for each pair of inputs of which one acts.
func (c Case) unpaired() (gaps []string) {
	const most = 5
	asRun, asked := c.evidence.AsRun, c.evidence.Asked
	var discrete []int
	for j, i := range asRun.Free {
		if asRun.Inputs[i].Discrete {
			discrete = append(discrete, j)
		}
	}
	if len(discrete) < 2 {
		return nil
	}
	acts := func(j int) bool { // one that a what-if fixes may, for all that its shares say
		now := slices.Index(asked.Free, asRun.Free[j])
		return now < 0 || c.Acts(now)
	}
	describe := func(level Level) string {
		in := asRun.Input(level.Input)
		return fmt.Sprintf("%q at %q", in.Name, in.Format(asRun.Marginals[level.Input].Value(level.U)))
	}
	inRange := func(level Level) bool { // a whole number cannot lose a value between its ends
		return !asRun.Marginals[level.Input].Unordered() && 0 < level.U && level.U < 1
	}
	allowed := func(level Level) bool { return asked.Allows(asRun, level.Input, level.U) }
	var tried [][]float64
	seen := map[uint64]bool{}
	for _, r := range c.evidence.Runs { // a replicate is no new chance for two levels to meet
		if key := runvalues.Key(r.U); !seen[key] {
			seen[key], tried = true, append(tried, r.U)
		}
	}
	wanted := func(a, b int) bool { return (acts(a) || acts(b)) && asRun.Copula.Correlation(a, b) == 0 }
	for _, pairs := range Unpaired(tried, discrete, wanted) {
		if k := slices.IndexFunc(pairs, func(p [2]Level) bool { return allowed(p[0]) && allowed(p[1]) }); k >= 0 {
			a, b, first := pairs[k][0], pairs[k][1], ""
			if inRange(a) && inRange(b) {
				first = "declare one as a choice and "
			}
			gaps = append(gaps, fmt.Sprintf("no run has %s with %s, so the measures rest on extrapolation; if that cannot occur, %sask a what-if without one of those levels",
				describe(a), describe(b), first))
		}
	}
	return gaps[:min(len(gaps), most)]
}
