package streak

import "testing"

func TestStreakIsLongerWhereRunsOftenFail(t *testing.T) {
	for runs, want := range map[string]int{
		"xxxx": 0, "xxxxx": 5, "...xxxx": 0, "...xxxxx": 5, "xxxxx.": 0,
		"x.x.x.x.xxxxxxxxx": 0, "x.x.x.x.xxxxxxxxxx": 10,
		"xxxxxxxx.xxxxxxxxxxxxxxxxxxx": 0, "xxxxxxxx.xxxxxxxxxxxxxxxxxxxx": 20,
	} {
		if got := Length([]rune(runs), func(run rune) bool { return run == 'x' }); got != want {
			t.Errorf("%s has a streak of %d, want %d", runs, got, want)
		}
	}
}
