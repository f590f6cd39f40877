package table

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/internal/lists"
	"example.com/gsa/dgsmal/internal/read/tabular"
)

// Other ways to give a lognormal, which only files know.
const (
	logNormalByMoments   dgsmal.Dist = "lognorm_moments"
	logNormalByQuantiles dgsmal.Dist = "lognorm_quantiles"
)

// A form is how a file spells a distribution and lists its parameters.
type form struct {
	names      tabular.Vocabulary
	parameters []string // in the order of a line without a header, which is SALib's
}

var forms = map[dgsmal.Dist]form{
	dgsmal.DistUniform:         {tabular.Words("unif uniform"), []string{"lower", "upper"}},
	dgsmal.DistLogUniform:      {tabular.Words("logunif loguniform"), []string{"lower", "upper"}},
	dgsmal.DistNormal:          {tabular.Words("norm normal gauss gaussian"), []string{"mean", "sd"}},
	dgsmal.DistTruncatedNormal: {tabular.Words("truncnorm truncnormal truncatednormal"), []string{"lower", "upper", "mean", "sd"}},
	dgsmal.DistLogNormal:       {tabular.Words("lognorm lognormal"), []string{"mean", "sd"}},
	dgsmal.DistTriangular:      {tabular.Words("triang triangle triangular"), []string{"lower", "upper", "peak"}},
	dgsmal.DistWeibull:         {tabular.Words("weibull"), []string{"shape", "scale", "location"}},
	dgsmal.DistBeta:            {tabular.Words("beta"), []string{"lower", "upper", "shape", "shape2"}},
	dgsmal.DistGamma:           {tabular.Words("gamma"), []string{"shape", "scale", "location"}},
	dgsmal.DistGumbel:          {tabular.Words("gumbel gumbelr gumbelmax"), []string{"location", "scale"}},
	dgsmal.DistExponential:     {tabular.Words("expon exp exponential"), []string{"scale", "location"}},
	dgsmal.DistInteger:         {tabular.Words("int integer discreteuniform"), []string{"lower", "upper"}},
	dgsmal.DistChoice:          {tabular.Words("choice categorical enum"), []string{"levels"}},
	logNormalByMoments:         {tabular.Words("lognormmoments lognormalmoments lognormmean lognormalmean lognormmeansd lognormalmeansd"), []string{"mean", "sd"}},
	logNormalByQuantiles:       {tabular.Words("lognormquantiles lognormalquantiles lognormq lognormalq"), []string{"p1", "x1", "p2", "x2"}},
}

const knownDists = "unif, logunif, norm, truncnorm, lognorm, lognorm_moments, lognorm_quantiles, triang, weibull, beta, gamma, gumbel, expon, int, choice"

func (f form) isBounded() bool { return f.parameters[0] == "lower" }

var truncated = regexp.MustCompile(`^trunc(ated)?`)

// distNamed returns the distribution of that name, or "". One that has no bounds may have "trunc" before it.
func distNamed(name string) dgsmal.Dist {
	if len(name) > 60 {
		return ""
	}
	name = tabular.Squeeze(name)
	for _, spelling := range []string{name, truncated.ReplaceAllString(name, "")} {
		for dist, f := range forms {
			if slices.Contains(f.names, spelling) && (spelling == name || !f.isBounded()) {
				return dist
			}
		}
	}
	return ""
}

func isDist(name string) bool { return distNamed(name) != "" }

// "p1" and "p2" are left out, as they stand for a first and a second parameter.
var quantileHeading = regexp.MustCompile(`^[pq]_?(5|\d\d|[1-9]\d?\.\d+)$`)

// probability returns 0.05 for the heading "q05", and 0 for one that names no quantile.
func probability(heading string) float64 {
	m := quantileHeading.FindStringSubmatch(strings.Replace(tabular.Fold(heading), "median", "q50", 1))
	if m == nil {
		return 0
	}
	percent, _ := strconv.ParseFloat(m[1], 64)
	return percent / 100
}

// newInput makes an input from its parameters, and warns of those that it does not use.
func (e *entry) newInput(dist dgsmal.Dist, p map[string]float64) (in dgsmal.Input) {
	take := func(field string, otherwise float64) float64 {
		value, ok := p[field]
		if delete(p, field); !ok {
			return otherwise
		}
		return value
	}
	named, lower, upper := dist, take("cut_lower", math.Inf(-1)), take("cut_upper", math.Inf(1))
	if dist == dgsmal.DistTruncatedNormal && has(p, "lower") != has(p, "upper") {
		dist = dgsmal.DistNormal
	}
	if !forms[dist].isBounded() {
		lower, upper = max(lower, take("lower", lower)), min(upper, take("upper", upper))
	}
	dist = e.derive(dist, p)
	q := map[string]float64{}
	for _, field := range forms[dist].parameters {
		if !has(p, field) && (field != "location" || dist == dgsmal.DistGumbel) { // a shift may be left out
			e.refuse("no number for %s, which %s needs", field, dist)
		}
		q[field] = take(field, 0)
	}
	for _, field := range slices.Sorted(maps.Keys(p)) {
		e.warn(" is %s, so its %s is not used", named, field)
	}
	switch dist {
	case logNormalByMoments:
		if in = dgsmal.LogNormalByMoments(e.name, q["mean"], q["sd"]); q["mean"] <= 0 || q["sd"] <= 0 {
			e.refuse("a lognormal's own mean and sd are above 0, not %g and %g", q["mean"], q["sd"])
		}
	case logNormalByQuantiles:
		if in = dgsmal.LogNormalByQuantiles(e.name, q["p1"], q["x1"], q["p2"], q["x2"]); !(in.SD > 0) || math.IsInf(in.SD, 0) {
			e.refuse("two quantiles need probabilities between 0 and 1, and values above 0 that rise with them")
		}
	case dgsmal.DistGumbel:
		in = dgsmal.Gumbel(e.name, q["location"], q["scale"])
	default:
		in = dgsmal.Input{
			Name: e.name, Dist: dist, Lower: q["lower"] + q["location"], Upper: q["upper"],
			Mean: q["mean"], SD: q["sd"], Peak: q["peak"], Shape: q["shape"], Shape2: q["shape2"], Scale: q["scale"],
		}
	}
	return in.Cut(lower, upper)
}

func has(p map[string]float64, fields ...string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool { _, ok := p[field]; return !ok })
}

// derive puts a distribution's own parameters in place of others that give them.
func (e *entry) derive(dist dgsmal.Dist, p map[string]float64) dgsmal.Dist {
	// give sets parameters from others, unless one of them is there already.
	give := func(from string, values map[string]float64) {
		if has(p, strings.Fields(from)...) && !slices.ContainsFunc(slices.Collect(maps.Keys(values)), func(field string) bool { return has(p, field) }) {
			maps.DeleteFunc(p, func(field string, _ float64) bool { return slices.Contains(strings.Fields(from), field) })
			maps.Copy(p, values)
		}
	}
	type set = map[string]float64
	mean, sd := p["mean"]-p["location"], p["sd"]
	switch dist {
	case dgsmal.DistTriangular:
		if has(p, "lower", "upper", "mode") && (p["mode"] < p["lower"] || p["mode"] > p["upper"]) {
			e.refuse("the mode %g is not between the bounds", p["mode"])
		}
		give("mode", set{"peak": (p["mode"] - p["lower"]) / max(p["upper"]-p["lower"], 1e-300)})
	case dgsmal.DistBeta:
		give("", set{"lower": 0, "upper": 1})
		width := p["upper"] - p["lower"]
		m := (p["mean"] - p["lower"]) / width
		size := m*(1-m)*width*width/(sd*sd) - 1
		give("mean sd", set{"shape": m * size, "shape2": (1 - m) * size})
	case dgsmal.DistGamma:
		give("mean sd", set{"shape": mean * mean / (sd * sd), "scale": sd * sd / mean})
		give("rate", set{"scale": 1 / p["rate"]})
	case dgsmal.DistExponential:
		give("rate", set{"scale": 1 / p["rate"]})
		give("mean", set{"scale": mean})
	case dgsmal.DistGumbel:
		const euler = 0.5772156649015329
		scale := sd * math.Sqrt(6) / math.Pi
		give("mean sd", set{"location": mean - euler*scale, "scale": scale})
	case dgsmal.DistLogNormal, logNormalByQuantiles:
		given := lists.Filter(slices.Sorted(maps.Keys(p)), func(field string) bool { return probability(field) > 0 })
		if len(given) == 2 && !has(p, "mean", "sd") {
			give(strings.Join(given, " "), set{"p1": probability(given[0]), "x1": p[given[0]], "p2": probability(given[1]), "x2": p[given[1]]})
			dist = logNormalByQuantiles
		} else if len(given) > 0 && !has(p, "mean", "sd") {
			e.refuse("a lognormal takes two quantiles, not %d", len(given))
		}
	}
	return dist
}
