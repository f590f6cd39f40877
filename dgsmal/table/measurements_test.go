package table_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/table"
)

func readMeasurements(t *testing.T, text string) ([]dgsmal.Measurement, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "measured.txt")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	measured, _, err := table.ReadMeasurements(path, []string{"drag force", "T[t=0]", "T[t=1]"})
	return measured, err
}

func TestMeasurementsAsPeopleWriteThem(t *testing.T) {
	want := []dgsmal.Measurement{{Name: "drag force", Value: -2.5, SD: 0.25}, {Name: "T[t=0.5]", Value: 300, SD: 2}}
	for _, text := range []string{
		"drag force -2.5 0.25\nT[t=0.5] 300 2",
		"# name value sd\n\"drag force\"\t-2.5\t0.25  # rig 2\n\nT[t=0.5]\t3e2\t2\n",
		"\ufeffname,value,sd\r\nDrag_Force,-2.5,0.25\r\nT[t=0.5],300,2\r\n",
		"Tests of 3 May 2024\nName;Sigma;Value\ndrag force [N];0,25;-2,5\nT[t=0.5];2;300\n",
		",name,value,sd,note\n0,drag force,-2.5,0.25,good\n1,T[t=0.5],300,2,\n",
		"drag force = -2.5 ± 0.25\nT[t=0.5] = 300 +/- 2\n",
	} {
		if got, err := readMeasurements(t, text); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q is read as %v, with the error %v", text, got, err)
		}
	}
}

func TestTheColumnsOfMeasurementsInAnyOrder(t *testing.T) {
	got, err := readMeasurements(t, "sd,value,name\n0.25,-2.5,drag force\n")
	if err != nil || !slices.Equal(got, []dgsmal.Measurement{{Name: "drag force", Value: -2.5, SD: 0.25}}) {
		t.Errorf("it is read as %v, with the error %v", got, err)
	}
}

func TestBadMeasurementsAreRefused(t *testing.T) {
	for text, why := range map[string]string{
		"":                              "holds no measurements",
		"drag force 2.5\n":              "is not a name, a value and its standard deviation",
		"lift 2.5\ndrag force 2.5 1\n":  "line 1",
		"drag force 2.5 1\nlift 1 2 3":  "line 2",
		"drag force 2.5 1\nlift high 2": "line 2",
		"drag force 2.5 0\n":            "must be above 0",
		"drag force 2.5 5%\n":           "not as a percentage",
	} {
		if got, err := readMeasurements(t, text); err == nil || !strings.Contains(err.Error(), why) {
			t.Errorf("%q is read as %v, with the error %v", text, got, err)
		}
	}
}
