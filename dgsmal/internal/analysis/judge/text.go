package judge

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis/runs"
	"example.com/gsa/dgsmal/internal/words"
)

// text has one sentence a line.
func (j *judgement) text() string {
	var lines words.List
	say := func(label string, names []string) {
		if len(names) > 0 {
			lines.Add("%s: %s.", label, strings.Join(words.AllPrintable(names), ", "))
		}
	}
	if j.doubt != "" {
		lines.Add("We do not know yet which inputs matter: %s.", j.doubt)
	} else {
		say("These inputs matter", j.names(j.having(Matters)))
		say(fmt.Sprintf("These can be fixed, each with about %.2g%% or less of the variance", 100*j.limit), j.names(j.having(Negligible)))
		if len(j.having(Negligible)) > 1 {
			lines.Add("Fixing all of them at once gives up about %s of the variance, and at most %s.", percent(j.FixingCost.Value), percentAtMost(j.FixingCost.Hi))
		}
		say("These are undecided", j.names(j.having(Undecided)))
		say("These have little of the variance, but a part in passing a limit", j.names(j.forLimits))
		for _, why := range reasons {
			say(string(why), j.names(j.withheld[why]))
		}
		lines = slices.Concat(lines, j.onGroups(), j.caveats())
	}
	if j.doubt != "" && j.Fit != nil && j.Fit.Runs >= 20 && j.Fit.R2 < chanceR2 && len(j.Faults) == 0 && !j.Replicated() {
		lines.Add("Check that the outputs are in the same order as the inputs, that no input is missing, and that a repeated run gives the same value.")
	}
	say("These were held fixed", j.Fixed)
	return strings.Join(append(lines, j.advice()), "\n")
}

// ranked returns the inputs in the order of the answer's table.
func (c Case) ranked() []int {
	order := make([]int, len(c.Names))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(c.Shares[b].Rank, c.Shares[a].Rank) })
	return order
}

func (c Case) names(inputs []int) (names []string) {
	for _, i := range c.ranked() {
		if slices.Contains(inputs, i) {
			names = append(names, c.Names[i])
		}
	}
	return names
}

func (j *judgement) onGroups() (lines words.List) {
	for g, members := range j.Groups {
		name, share := words.Printable(j.GroupNames[g]), percent(j.Shares[len(j.Names)+g].Value)
		switch role := j.Roles[len(j.Names)+g]; {
		case role == Negligible:
			lines.Add("The group %s can be fixed as a whole.", name)
		case role == Undecided:
			lines.Add("The group %s is undecided.", name)
		case slices.ContainsFunc(members, func(i int) bool { return j.Roles[i] != Negligible }):
			lines.Add("The group %s matters, with %s of the variance.", name, share)
		default:
			lines.Add("The group %s matters, with %s of the variance, though none of its inputs does alone: do not fix them all.", name, share)
		}
	}
	return lines
}

// caveats says what a trusted model's roles rest on.
func (j *judgement) caveats() (lines words.List) {
	if j.Complete() || j.Replicated() {
		lines.Add("Every combination of the inputs has been run.")
	} else {
		lines.Add("The model predicts left-out runs with R² %s.", formatR2(j.Fit.R2))
	}
	switch share := j.noiseShare(); {
	case j.StatedNoise:
	case share > j.limit && j.noiseIsSeen():
		lines.Add("%.2g%% of the variance is noise, as the replicates show; the shares are of the rest.", 100*min(share, 0.99))
	case share > j.limit:
		lines.Add("%.2g%% of the variance was taken for noise. If repeated runs agree, it is fine detail instead, and may belong to any input.", 100*min(share, 0.99))
	case j.Complete():
		lines.Add("Each value is taken as exact. If a repeated run would differ, that noise passes for effects of the inputs: state it, or repeat some runs.")
	}
	if j.runsToPlaceFront() > 0 {
		lines.Add("The output seems to change abruptly somewhere, and so few runs cannot show that a small input does not move that place.")
	}
	if len(j.having(Negligible)) > 0 && !j.Complete() && !j.Replicated() {
		lines.Add("An effect that is confined to less than about %s of the inputs' space could have been missed.", percent(runs.BlindSpot(j.Law, j.X, j.having(Negligible))))
	}
	if j.Caveat != "" {
		lines = append(lines, j.Caveat)
	}
	return lines
}

func (j *judgement) advice() string {
	switch {
	case len(j.withheld[ifNoise]) > 0 && j.Series:
		return "Repeat five runs or more. If they agree, there is no noise, and the upper ends of those intervals hold."
	case len(j.withheld[ifNoise]) > 0:
		return "If repeated runs agree, state a tiny noise such as 1e-9; if not, repeat five or more, or state the noise."
	case j.Complete() && j.doubt == "":
		return "No new run is left to make."
	case j.Settled:
		return "The verdict needs no more runs, though more would narrow the intervals."
	case len(j.Faults) > 0:
		return j.Faults[0].Advice
	case j.Replicated():
		return "More replicates are needed."
	case len(j.Gaps) > 0 || len(j.withheld[twoLevels]) > 0:
		return "More runs are needed, in which every input varies freely over its range."
	case j.MoreRuns > 0:
		return fmt.Sprintf("More runs are needed: roughly %d, at a guess.", j.MoreRuns)
	case j.Fit != nil:
		return "If all that holds, the output is too rough for so few runs."
	}
	return "More runs are needed."
}

func percent(share float64) string {
	switch {
	case share < 0.001:
		return "0.1%"
	case share < 0.0095:
		return fmt.Sprintf("%.1f%%", 100*share)
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}

// percentAtMost rounds up, so that a bound stays one.
func percentAtMost(share float64) string {
	if share < 0.099 {
		return fmt.Sprintf("%.1f%%", max(math.Ceil(1000*share), 1)/10)
	}
	return fmt.Sprintf("%.0f%%", math.Ceil(100*share))
}

func formatR2(r2 float64) string {
	switch {
	case r2 > 0.999:
		return "above 0.999"
	case r2 < 0:
		return "below 0"
	}
	return fmt.Sprintf("= %.3f", r2)
}
