package streak

import (
	"strings"
	"testing"
)

func TestStreakIsLongerWhereRunsOftenFail(t *testing.T) {
	for runs, want := range map[string]int{
		"xxxx": 0, "xxxxx": 5, "...xxxx": 0, "...xxxxx": 5, "xxxxx.": 0,
		"x.x.x.x.xxxxxxxxx": 0, "x.x.x.x.xxxxxxxxxx": 10,
		"xxxxxxxx.xxxxxxxxxxxxxxxxxxx": 0, "xxxxxxxx.xxxxxxxxxxxxxxxxxxxx": 20,
	} {
		if got := Length([]rune(runs), func(run rune) ([]float64, bool) { return nil, run == 'x' }); got != want {
			t.Errorf("%s has a streak of %d, want %d", runs, got, want)
		}
	}
}

func TestFailuresThatAnInputExplainsAreNoOutage(t *testing.T) {
	// Each run is the value of its one input, and fails if that is a digit from 5.
	for runs, want := range map[string]int{"0123456789": 0, "abc56789": 0, "0a77777": 0, "0a56789": 5, "01" + strings.Repeat("89", 10): 20} {
		if got := Length([]rune(runs), func(x rune) ([]float64, bool) { return []float64{float64(x)}, x >= '5' && x <= '9' }); got != want {
			t.Errorf("%s has a streak of %d, want %d", runs, got, want)
		}
	}
}
