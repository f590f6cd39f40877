package population

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// A formula works on a list of values: the inputs, and then the result of each step. The last is the output.
type formula []step

type step struct {
	term
	text    string
	reads   []term
	compute func(values []float64) float64
}

// A term is an input or the result of a step.
type term struct {
	name   string
	at     int    // its place among the values
	inputs uint64 // a bit for each input that it depends on
}

func (f formula) run(values []float64) float64 {
	for k := range f {
		values[f[k].at] = f[k].compute(values)
	}
	return values[len(values)-1]
}

// toward returns the steps that a term needs.
func (f formula) toward(t term) (steps formula) {
	needed := map[int]bool{t.at: true}
	for _, s := range slices.Backward(f) {
		if needed[s.at] {
			for _, r := range s.reads {
				needed[r.at] = true
			}
			steps = append(steps, s)
		}
	}
	slices.Reverse(steps)
	return steps
}

// after returns the steps that must run again when some inputs change.
func (f formula) after(inputs uint64) formula {
	return slices.DeleteFunc(slices.Clone(f), func(s step) bool { return s.inputs&inputs == 0 })
}

const sampleSize = 2048

// A builder adds steps to a formula. It keeps their values at some random points, from which it sets scales and thresholds.
type builder struct {
	*rand.Rand
	law     law
	formula formula
	rows    [][]float64
	logs    map[term]term
	factors []term // a positive term for each input that may act, from the strongest down
	feature term
}

// add appends a step that reads the given terms. Its text may be empty, which hides it.
func (b *builder) add(text string, compute func(v []float64) float64, reads ...term) term {
	t := term{name: "t" + strconv.Itoa(len(b.formula)+1), at: len(b.rows[0])}
	for _, r := range reads {
		t.inputs |= r.inputs
	}
	if text != "" {
		text = t.name + " = " + text
	}
	b.formula = append(b.formula, step{t, text, reads, compute})
	for p, row := range b.rows {
		b.rows[p] = append(row, compute(row))
	}
	return t
}

// apply appends f(t). In the text, $ stands for t.
func (b *builder) apply(text string, f func(float64) float64, t term) term {
	return b.add(strings.ReplaceAll(text, "$", t.name), func(v []float64) float64 { return f(v[t.at]) }, t)
}

// log is computed once for each term, so that a product of powers costs one exponential at most.
func (b *builder) log(t term) term {
	if _, known := b.logs[t]; !known {
		logarithm := b.apply("", math.Log, t)
		logarithm.name = "ln(" + t.name + ")"
		b.logs[t] = logarithm
	}
	return b.logs[t]
}

// product appends a product of powers, scaled to a median of about 1.
func (b *builder) product(terms []term, powers []float64) term {
	logs, text := make([]term, len(terms)), ""
	for k, t := range terms {
		logs[k], text = b.log(t), text+fmt.Sprintf(" * %s^%g", t.name, powers[k])
	}
	exponent := dot(logs, powers)
	scale := tidy(math.Exp(-quantile(b.evaluate(exponent), 0.5)))
	offset := math.Log(scale)
	logarithm := b.add("", func(v []float64) float64 { return offset + exponent(v) }, logs...)
	t := b.add(fmt.Sprint(scale, text), func(v []float64) float64 { return math.Exp(v[logarithm.at]) }, logarithm)
	logarithm.name = "ln(" + t.name + ")"
	b.logs[t] = logarithm
	return t
}

// sum appends a weighted sum.
func (b *builder) sum(terms []term, weights []float64) term {
	parts := make([]string, len(terms))
	for k, t := range terms {
		weights[k] = tidy(weights[k])
		parts[k] = fmt.Sprintf("%g * %s", weights[k], t.name)
	}
	return b.add(strings.Join(parts, " + "), dot(terms, weights), terms...)
}

// standard appends the logarithm of a term, less its mean and over its standard deviation.
func (b *builder) standard(t term) term {
	logarithm := b.log(t)
	mean, sd := stat.MeanStdDev(b.sample(logarithm), nil)
	mean, sd = math.Round(1000*mean)/1000, tidy(sd)
	return b.apply(fmt.Sprintf("($ - %g) / %g", mean, sd), func(v float64) float64 { return (v - mean) / sd }, logarithm)
}

func dot(terms []term, weights []float64) func(v []float64) float64 {
	places := make([]int, len(terms))
	for k, t := range terms {
		places[k] = t.at
	}
	return func(v []float64) (sum float64) {
		for k, at := range places {
			sum += weights[k] * v[at]
		}
		return sum
	}
}

func (b *builder) evaluate(compute func(v []float64) float64) []float64 {
	values := make([]float64, len(b.rows))
	for p, row := range b.rows {
		values[p] = compute(row)
	}
	return values
}

func (b *builder) sample(t term) []float64 {
	return b.evaluate(func(v []float64) float64 { return v[t.at] })
}

func (b *builder) sd(t term) float64 { return stat.StdDev(b.sample(t), nil) }

// quantile sorts the values.
func quantile(values []float64, p float64) float64 {
	slices.Sort(values)
	return values[int(p*float64(len(values)))]
}

func (b *builder) between(lo, hi float64) float64 { return tidy(lo + (hi-lo)*b.Float64()) }

func (b *builder) logBetween(lo, hi float64) float64 { return tidy(lo * math.Pow(hi/lo, b.Float64())) }

func (b *builder) sign() float64 { return pick(b.Rand, -1.0, 1) }

func pick[T any](rng *rand.Rand, options ...T) T { return options[rng.IntN(len(options))] }

// tidy keeps four digits, so that the printed formula is exact, and is the same on every processor.
func tidy(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 4, 64), 64)
	return rounded
}
