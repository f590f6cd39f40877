package judge

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/model"
	"example.com/gsa/dgsmal/internal/analysis/question"
	"example.com/gsa/dgsmal/internal/analysis/runs"
)

// evidence returns that of an output with the values y at the points x, whose inputs are a, b, c and so on.
func evidence(marginals []law.Marginal, x [][]float64, y []float64) Evidence {
	space := law.Space{Law: law.Law{Marginals: marginals}}
	for j, m := range marginals {
		format := func(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
		space.Free = append(space.Free, j)
		space.Inputs = append(space.Inputs, law.Input{Name: string(rune('a' + j)), Discrete: m.Levels() > 0, Upper: m.Value(1), Format: format})
	}
	e := Evidence{AsRun: space, Asked: space, Negligible: 0.01}
	for p, u := range x {
		e.Runs = append(e.Runs, runs.Run{X: space.FromUnit(u), U: u, Y: y[p : p+1]})
	}
	e.Subject = model.NewSubject(model.Setup{Law: space.Law, Keep: runs.WithoutCopies}, runs.Output{Steps: 1}, e.Runs)
	e.Measured, e.Check = []*question.Measured{{Variance: 1.0 / 12}}, &Check{Runs: len(x), R2: 1, Coverage: 0.9}
	return e
}

var cube = slices.Repeat([]law.Marginal{law.Uniform(0, 1)}, 3)

func points(n int) [][]float64 {
	return law.Law{Marginals: cube}.Points(n, rand.New(rand.NewPCG(1, 1)))
}

func share(value, lo, hi float64) Share {
	return Share{question.Estimate{Value: value, Lo: lo, Hi: hi}, slices.Repeat([]float64{value}, 200), value}
}

// sure returns the case of a model that is sure of y = a, with b and c inert, once each point has been moved.
func sure(move func(u []float64)) Case {
	x, y := points(60), []float64{}
	for _, u := range x {
		move(u)
		y = append(y, u[0])
	}
	c := NewCase(evidence(cube, x, y))
	c.Shares = []Share{share(1, 1, 1), share(0, 0, 0), share(0, 0, 0)}
	return c
}

func wantRuling(t *testing.T, name string, c Case, roles, text string) {
	t.Helper()
	v, got := Judge(c), ""
	for _, role := range v.Roles {
		got += string(role[0])
	}
	if got != roles || !strings.Contains(v.Text, text) {
		t.Errorf("%s: got the roles %s, want %s and %q in:\n%s", name, got, roles, text, v.Text)
	}
}

func TestADoubtOfTheModelWithholdsWhatItTouches(t *testing.T) {
	for name, test := range map[string]struct {
		change      func(c *Case)
		roles, text string
	}{
		"none":                     {func(*Case) {}, "mnn", "and at most 0.1%, unless the runs have missed an effect"},
		"a few large draws":        {func(c *Case) { copy(c.Shares[1].Draws, slices.Repeat([]float64{0.2}, 6)) }, "mun", "cannot yet rule out over 5% of the variance: b."},
		"variance where no run is": {func(c *Case) { c.Variance, c.Shares[1] = 5, share(0.002, 0.002, 0.002) }, "mun", "for b, since they are small over the stated ranges"},
		"a loose front":            {func(c *Case) { c.Jumps, c.Shares[1].Hi, c.Shares[2].Hi = true, 1.0/30, 1.0/30 }, "muu", "does not move that place."},
		"a Shapley effect leads":   {func(c *Case) { c.Shares[1] = share(0.5, 0.5, 0.5); c.Shares[0].Rank = 0.4 }, "mmn", "These inputs matter: b, a."},
		"a poor model":             {func(c *Case) { c.Fit.R2 = 0.5 }, "muu", "No input can be fixed while the model predicts left-out runs poorly"},
		"what chance could fit":    {func(c *Case) { c.Fit.R2, c.Shares[1] = 0.5, share(0.05, 0.02, 0.1) }, "muu", "undecided: b, c."},
		"what the model misses":    {func(c *Case) { c.Fit.R2, c.Variance, c.Shares[1] = 0.97, 0.1, share(0.007, 0.005, 0.01) }, "mun", "for b, since the model misses 3%"},
		"a useless model":          {func(c *Case) { c.Fit.R2 = 0.1 }, "uuu", "We do not know yet which inputs matter: nothing predicts"},
		"the user's threshold":     {func(c *Case) { c.evidence.Negligible, c.Shares[1] = 0.05, share(0.03, 0.02, 0.04) }, "mnn", "about 5% or less"},
	} {
		c := sure(func([]float64) {})
		test.change(&c)
		wantRuling(t, name, c, test.roles, test.text)
	}
}

func TestTheVerdictGivesRSquaredOnce(t *testing.T) {
	for _, r2 := range []float64{0.5, 0.99} {
		c := sure(func([]float64) {})
		c.Fit.R2 = r2
		if text := Judge(c).Text; strings.Count(text, "R² ") != 1 {
			t.Errorf("with R² = %g:\n%s", r2, text)
		}
	}
}

func TestAHoleWithholdsWhatItTouches(t *testing.T) {
	for name, test := range map[string]struct {
		move        func(u []float64)
		roles, text string
	}{
		"an unvisited end":           {func(u []float64) { u[2] *= 0.7 }, "mnu", `for c, since no run has given an output near one end of the range of "c"`},
		"the same of what matters":   {func(u []float64) { u[0] *= 0.7 }, "mnn", "needs no more runs"},
		"three levels":               {func(u []float64) { u[2] = math.Round(2*u[2]) / 2 }, "mnu", "too few levels"},
		"four levels":                {func(u []float64) { u[2] = math.Round(3*u[2]) / 3 }, "mnn", "needs no more runs"},
		"two levels of what matters": {func(u []float64) { u[0] = math.Round(u[0]) }, "mnn", "needs no more runs"},
		"a narrow range":             {func(u []float64) { u[0] = 0.4 + 0.2*u[0] }, "uuu", `cover only 20% of the range of "a"`},
		"equal minor columns":        {func(u []float64) { u[2] = u[1] }, "muu", `"b", "c" move together`},
		"a copy of what matters":     {func(u []float64) { u[1] = u[0] }, "uuu", `"a", "b" move together`},
		"a correlation":              {func(u []float64) { u[1] = min(max(u[0]+0.7*(u[1]-0.5), 0), 1) }, "mun", "state their correlation as `a b 0.8"},
	} {
		wantRuling(t, name, sure(test.move), test.roles, test.text)
	}
}

func TestFreeRunsSeldomHaveAHoleInAPair(t *testing.T) {
	const tables = 1000
	marginals := append([]law.Marginal{law.Choice(2), law.Choice(2), law.Choice(3), law.Integer(1, 4), law.Choice(7)}, cube[:2]...)
	rng, alarms := rand.New(rand.NewPCG(1, 1)), 0
	for range tables {
		x, y := make([][]float64, 10+rng.IntN(100)), []float64{}
		for p := range x {
			for _, m := range marginals {
				x[p] = append(x[p], m.Quantile(rng.Float64()))
			}
			y = append(y, rng.Float64())
		}
		d := NewCase(evidence(marginals, x, y)).design()
		alarms += min(len(d.pairs())+len(d.ties()), 1)
	}
	if alarms > falseAlarms*tables {
		t.Errorf("%d of %d tables raised an alarm, where one in 100 may", alarms, tables)
	}
}

// Each interval holds the truth, as it narrows about an estimate that wavers.
func TestAnInputOnTheThresholdNeverChangesSides(t *testing.T) {
	const threshold = 0.01
	c, rng, last := sure(func([]float64) {}), rand.New(rand.NewPCG(1, 1)), Undecided
	for width := 0.9; width > 1e-6; width *= 0.97 {
		value := threshold * (1 + width*(2*rng.Float64()-1))
		if last = c.role(share(value, value-width*threshold, value+width*threshold), threshold); last == Matters {
			t.Fatalf("it matters at %g ± %g", value, width*threshold)
		}
	}
	if last != Negligible {
		t.Errorf("it is %s in the end", last)
	}
}

func TestMarkers(t *testing.T) {
	for name, test := range map[string]struct {
		from, to float64
		more     []float64
		move     func(extra [][]float64)
		want     []float64
	}{
		"none":                      {from: 300, to: 385},
		"a plateau":                 {from: 0.1, to: 5, more: []float64{0, 0, 0, 0}},
		"a jump":                    {from: 1, to: 2, more: []float64{7.1, 7.4, 7.9}},
		"a marker":                  {from: 300, to: 385, more: []float64{-1, -1, -1}, want: []float64{-1}},
		"one marker":                {from: 300, to: 385, more: []float64{0}, want: []float64{0}},
		"the only negative":         {from: 3, to: 5000, more: []float64{-999, -999}, want: []float64{-999}},
		"markers at two ends":       {from: 300, to: 385, more: []float64{-1, -1, 1e10, 1e10}, want: []float64{-1, 1e10}},
		"two outliers":              {from: 2, to: 4, more: []float64{1.5e10 + 0.5, 3e10 + 0.5}},
		"a tie of unrelated runs":   {from: 2, to: 4, more: []float64{9.9e-1 * 15, 9.9e-1 * 15}, want: []float64{9.9e-1 * 15}},
		"an extreme that is re-run": {from: 2, to: 4, more: []float64{14.85, 14.85}, move: func(x [][]float64) { x[1][0] = x[0][0] }},
		"a round corner":            {from: 2, to: 4, more: []float64{15}, move: func(x [][]float64) { x[0][0] = 1 }},
	} {
		x, y := points(30+len(test.more)), slices.Clone(test.more)
		for k := range 30 {
			y = append(y, test.from+(test.to-test.from)*(float64(k)+0.37)/30)
		}
		if test.move != nil {
			test.move(x)
		}
		if got := evidence(cube, x, y).markers(slices.Sorted(slices.Values(y))); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestAJumpIsPlacedOnlyByTheRunsThatWereFitted(t *testing.T) {
	c := sure(func([]float64) {})
	c.Jumps, c.Fit.Runs = true, 20_000
	if unseen := c.Lack().Unseen; unseen < 1/float64(len(c.Y)) {
		t.Errorf("%d runs leave only %g unseen", len(c.Y), unseen)
	}
}

func TestABoundIsRoundedUp(t *testing.T) {
	for share, want := range map[float64]string{0: "0.1%", 0.0141: "1.5%", 0.104: "11%"} {
		if got := percentAtMost(share); got != want {
			t.Errorf("%v is at most %s, want %s", share, got, want)
		}
	}
}

func TestAKnownChanceIsNotSentBackForMoreRuns(t *testing.T) {
	part := func(s Share) question.Measures { return question.Measures{Total: s.Estimate, Totals: s.Draws} }
	for hi, want := range map[float64]string{0.032: "The chance needs no more runs.", 0.09: "More runs would narrow this."} {
		p := question.Passing{Rarer: question.Estimate{Value: 0.03, Lo: 0.028, Hi: hi}}
		p.Parts = []question.Measures{part(share(1, 1, 1)), part(share(0.01, 0, 0.07)), part(share(0, 0, 0))}
		r := sure(func([]float64) {}).JudgeLimit(runs.Limit{Value: 0.97}, p, &question.Findings{}, Margin{Stretch: 1})
		if r.Settled || !strings.Contains(r.Text, want) {
			t.Errorf("want %q in:\n%s", want, r.Text)
		}
	}
}
