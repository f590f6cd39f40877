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

// conclude puts the ruling into words, one sentence a line.
func (j *judgement) conclude() {
	var lines words.List
	say := func(label string, names []string) {
		if len(names) > 0 {
			lines.Add("%s: %s.", label, strings.Join(words.AllPrintable(names), ", "))
		}
	}
	first := slices.IndexFunc(j.withheld, func(inputs []int) bool { return len(inputs) > 0 })
	if !j.Settled && len(j.having(Undecided)) == len(j.Names) {
		cause := "the intervals are too wide"
		if first >= 0 {
			cause = j.raised[first].cause
		}
		lines.Add("We do not know yet which inputs matter: %s.", cause)
	} else if j.Fit != nil {
		say("These inputs matter", j.names(j.having(Matters)))
		say(fmt.Sprintf("These can be fixed, each with about %.2g%% or less of the variance", 100*j.threshold), j.names(j.having(Negligible)))
		lines = append(lines, j.onFixing()...)
		say("These are undecided", j.names(j.having(Undecided)))
		lines = append(lines, j.onDoubts()...)
		say("These have little of the variance, but may have a part in passing a limit", j.names(j.forLimits))
		lines = slices.Concat(lines, j.onGroups(), j.caveats(strings.Join(lines, "")))
	}
	lines = append(lines, j.onApart()...)
	say("These were held fixed", j.Fixed)
	switch {
	case first >= 0 && j.raised[first].advice != "":
		lines = append(lines, j.raised[first].advice)
	case j.Complete():
		lines.Add("No new run is left to make.")
	case j.Settled:
		lines.Add("The verdict needs no more runs, though more would narrow the intervals.")
	case j.Replicated():
		lines.Add("More replicates are needed.")
	default: // how many cannot be told: what is undecided now may stay so for ten more runs or for hundreds
		lines.Add("More runs are needed.")
		j.MoreRuns = 5 * max((len(j.evidence.Runs)+9)/10, 1)
	}
	j.Text = strings.Join(lines, "\n")
}

// onDoubts says why inputs are undecided.
func (j *judgement) onDoubts() (lines words.List) {
	for k, d := range j.raised {
		switch names := j.names(j.withheld[k]); {
		case names == nil:
		case d.inputs != nil:
			lines.Add("There is no role yet for %s, since %s.", strings.Join(words.AllPrintable(names), ", "), d.cause)
		case k > 0 && d.cause == j.raised[k-1].cause && j.withheld[k-1] != nil:
			lines.Add("While that is so, no other input can be fixed either.")
		default:
			lines.Add("No input can be fixed while %s.", d.cause)
		}
	}
	told := slices.Concat(j.withheld...)
	if names := j.names(j.where(func(i int) bool {
		return j.Roles[i] == Undecided && !slices.Contains(told, i) && j.Shares[i].seemsSmall(j.threshold) && j.Shares[i].mayBeGrave(j.threshold)
	})); names != nil {
		lines.Add("These look small, but the runs cannot yet rule out over %.3g%% of the variance: %s.", 100*grave*j.threshold, strings.Join(words.AllPrintable(names), ", "))
	}
	return lines
}

// onFixing says what fixing the negligible inputs costs. The promise and its condition share a sentence.
func (j *judgement) onFixing() (lines words.List) {
	negligible := j.having(Negligible)
	if negligible == nil {
		return nil
	}
	condition := ""
	if !j.Complete() && !j.Replicated() {
		condition = fmt.Sprintf(", unless the runs have missed an effect that is confined to less than about %s of the inputs' space", percent(runs.BlindSpot(j.Law, j.X, negligible)))
	}
	lines.Add("Fixing %s gives up about %s of the variance, and at most %s%s.",
		[]string{"it", "all of them at once"}[min(len(negligible)-1, 1)], percent(j.FixingCost.Value), percentAtMost(j.FixingCost.Hi), condition)
	return lines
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

// caveats says what the roles rest on, beyond what has been said.
func (j *judgement) caveats(said string) (lines words.List) {
	if r2 := "R² " + formatR2(j.Fit.R2); j.Complete() || j.Replicated() {
		lines.Add("Every combination of the inputs has been run.")
	} else if !strings.Contains(said, r2) {
		lines.Add("The model predicts left-out runs with %s.", r2)
	}
	switch share := j.noiseShare(); {
	case j.StatedNoise:
	case share > j.threshold && j.noiseIsSeen():
		lines.Add("%.2g%% of the variance is noise, as the replicates show; the shares are of the rest.", 100*min(share, 0.99))
	case share > j.threshold:
		lines.Add("%.2g%% of the variance was taken for noise. If repeated runs agree, it is fine detail instead, and may belong to any input.", 100*min(share, 0.99))
	case j.Complete():
		lines.Add("Each value is taken as exact. If a repeated run would differ, that noise passes for effects of the inputs: state it, or repeat some runs.")
	}
	if j.Jumps && !j.Complete() && slices.ContainsFunc(j.having(Undecided), func(i int) bool { return j.Shares[i].Value < j.threshold }) {
		lines.Add("The output seems to change abruptly somewhere, and so few runs cannot show that a small input does not move that place.")
	}
	if j.Caveat != "" {
		lines = append(lines, j.Caveat)
	}
	return lines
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
