package table

import (
	"fmt"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
)

func TestTooLongASeriesIsRefusedByItsHeader(t *testing.T) {
	opts := Options{Series: []string{"*"}, Outputs: []string{"peak"}}
	for _, delimiter := range []string{",", "\t", `"; "`, "  "} {
		longest := "# runs\npeak" + strings.Repeat(delimiter+"T", dgsmal.MaxSteps)
		if err := (file{name: "runs.csv", data: longest + "\n"}).checkLengths(opts); err != nil {
			t.Errorf("parted by %q, the longest gave %v", delimiter, err)
		}
		if _, err := parseRuns(file{name: "runs.csv", data: longest + delimiter + "T\n"}, nil, opts); !strings.Contains(fmt.Sprint(err), "runs.csv has 1000001 steps") {
			t.Errorf("parted by %q, one more gave %.200v", delimiter, err)
		}
	}
}
