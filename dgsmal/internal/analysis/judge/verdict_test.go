package judge

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal/internal/analysis/law"
	"example.com/gsa/dgsmal/internal/analysis/question"
)

// exact returns the case of a model that is sure of y = a, with b and c inert.
func exact() Case {
	c := Case{Names: []string{"a", "b", "c"}, Variance: 1.0 / 12, Fit: &Check{Runs: 30, R2: 1, Coverage: 0.9}}
	for _, total := range []float64{1, 0, 0} {
		c.Marginals = append(c.Marginals, law.Uniform(0, 1))
		c.Shares = append(c.Shares, Share{question.Estimate{Value: total, Lo: total, Hi: total}, slices.Repeat([]float64{total}, 200), total})
	}
	c.X = law.Law{Marginals: c.Marginals}.Points(30, rand.New(rand.NewPCG(1, 1)))
	for _, u := range c.X {
		c.Y = append(c.Y, u[0])
	}
	return c
}

func TestWhatKeepsAnInputUndecided(t *testing.T) {
	for name, test := range map[string]struct {
		change func(c *Case)
		roles  []Role
		text   string
	}{
		"nothing": {func(*Case) {}, []Role{Matters, Negligible, Negligible}, "% of the inputs' space could have been missed"},
		"a failed probe": {func(c *Case) {
			c.X, c.Y = append(c.X, []float64{c.X[0][0], 1 - c.X[0][1]/2, c.X[0][2]}), append(c.Y, c.Y[0]+0.5)
		}, []Role{Matters, Undecided, Negligible}, "differ only in such inputs: b."},
		"a few large draws":   {func(c *Case) { copy(c.Shares[1].Draws, slices.Repeat([]float64{0.2}, 6)) }, []Role{Matters, Undecided, Negligible}, "roughly 5"},
		"the reason for that": {func(c *Case) { c.Shares[1].Draws[0], c.Shares[1].Draws[1], c.Shares[1].Draws[2] = 1, 1, 1 }, []Role{Matters, Undecided, Negligible}, "if only just: b."},
		"many large draws":    {func(c *Case) { copy(c.Shares[1].Draws, slices.Repeat([]float64{0.2}, 30)) }, []Role{Matters, Undecided, Undecided}, "any of them: c."},
		"three levels": {func(c *Case) {
			for _, u := range c.X {
				u[2] = math.Round(2*u[2]) / 2
			}
		}, []Role{Matters, Negligible, Undecided}, "too few levels to rule one out: c."},
		"variance where no run is": {func(c *Case) {
			c.Variance, c.Shares[1].Estimate = 5, question.Estimate{Value: 0.002, Lo: 0.002, Hi: 0.002}
		}, []Role{Matters, Undecided, Negligible}, "the variance that the runs have: b."},
		"a loose front": {func(c *Case) {
			c.Jumps, c.Shares[1].Hi, c.Shares[2].Hi = true, 1.0/30, 1.0/30
		}, []Role{Matters, Undecided, Undecided}, "does not move that place.\nMore runs are needed: roughly 20"},
		"a Shapley effect that leads": {func(c *Case) {
			c.Shares[1] = Share{question.Estimate{Value: 0.5, Lo: 0.5, Hi: 0.5}, c.Shares[0].Draws, 0.6}
			c.Shares[0].Rank = 0.4
		}, []Role{Matters, Matters, Negligible}, "These inputs matter: b, a."},
		"a poor model": {func(c *Case) { c.Fit.R2 = 0.5 }, []Role{Undecided, Undecided, Undecided}, "roughly 20"},
	} {
		c := exact()
		test.change(&c)
		if v := Judge(c); !slices.Equal(v.Roles, test.roles) || !strings.Contains(v.Text, test.text) {
			t.Errorf("%s: got %v, want %v and %q in:\n%s", name, v.Roles, test.roles, test.text, v.Text)
		}
	}
}

func TestStrays(t *testing.T) {
	spread := func(from, to float64, more ...float64) []float64 {
		for k := range 30 {
			more = append(more, from+(to-from)*(float64(k)+0.37)/30)
		}
		return more
	}
	for name, test := range map[string]struct {
		y    []float64
		want []Stray
	}{
		"none":                {spread(300, 385), nil},
		"a plateau":           {spread(0.1, 5, 0, 0, 0, 0), nil},
		"a jump":              {spread(1, 2, 7.1, 7.4, 7.9), nil},
		"a marker":            {spread(300, 385, -1, -1, -1), []Stray{{-1, -1, true}}},
		"one marker":          {spread(300, 385, 0), []Stray{{0, 0, true}}},
		"the only negative":   {spread(3, 5000, -999, -999), []Stray{{-999, -999, true}}},
		"markers at two ends": {spread(300, 385, -1, -1, 1e10, 1e10), []Stray{{-1, -1, true}, {1e10, 1e10, true}}},
		"two outliers":        {spread(2, 4, 1.5e10+0.5, 3e10+0.5), []Stray{{1.5e10 + 0.5, 3e10 + 0.5, false}}},
	} {
		if got := Strays(test.y); !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestABoundIsRoundedUp(t *testing.T) {
	for share, want := range map[float64]string{0: "0.1%", 0.0141: "1.5%", 0.104: "11%"} {
		if got := percentAtMost(share); got != want {
			t.Errorf("%v is at most %s, want %s", share, got, want)
		}
	}
}
