package exampletest

import (
	"encoding/gob"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"
)

func TestTolerance(t *testing.T) {
	loose := tolerance{relative: 0.2, integers: true}
	for _, test := range []struct {
		within    tolerance
		got, want string
		same      bool
	}{
		{defaultTolerance, "x1  100.9\n", "x1 100.0", true},
		{defaultTolerance, "101.2", "100.0", false},
		{defaultTolerance, "0.13", "0.12", true},
		{defaultTolerance, "0.14", "0.12", false},
		{defaultTolerance, "-0.00", "0.00", true},
		{defaultTolerance, "-0.50", "0.50", false},
		{defaultTolerance, "2", "2.001", true},
		{defaultTolerance, "2", "2.400", false},
		{defaultTolerance, "3e-16", "-8.1e-15", true},
		{defaultTolerance, "3.0e-06", "8.1e-06", false},
		{defaultTolerance, "1000", "1001", false},
		{defaultTolerance, "NaN", "1.0", false},
		{defaultTolerance, "|---|", "|-----|", true},
		{defaultTolerance, "a", "a b", false},
		{defaultTolerance, "a b", "", false},
		{loose, "35 runs", "30 runs", true},
		{loose, "x10", "x11", false},
	} {
		if err := test.within.compare(test.got, test.want); (err == nil) != test.same {
			t.Errorf("%q and %q: got %v", test.got, test.want, err)
		}
	}
}

func TestCellsAreComparedAsTheirTagsSay(t *testing.T) {
	pipe, err := os.Create(filepath.Join(t.TempDir(), "pipe"))
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close()
	encoder := gob.NewEncoder(pipe)
	for _, text := range []string{"half", "done 1.0"} {
		message := struct {
			Data      map[string]any
			DisplayID string
		}{map[string]any{"text/plain": text}, "bar"}
		if err := encoder.Encode(message); err != nil {
			t.Fatal(err)
		}
	}
	displays, err := readDisplays(pipe.Name())
	if err != nil {
		t.Fatal(err)
	}
	const farOff = `"outputs": [{"data": {"text/plain": "done 1.3"}}]`
	for stored, same := range map[string]bool{
		`"outputs": [{"data": {"text/plain": ["do", "ne 1.0"]}}, {"name": "stderr", "text": "noise"}]`:    true,
		`"outputs": [{"name": "stdout", "text": "Set: A=\"b\"\n"}, {"data": {"text/plain": "done 1.0"}}]`: true,
		`"outputs": [{"data": {"text/plain": "done 1.0", "image/png": "AAAA"}}]`:                          false,
		`"outputs": [{"data": {"text/plain": "done 1.0"}}, {"output_type": "error"}]`:                     false,
		`"outputs": []`: false,
		farOff:          false,
		farOff + `, "metadata": {"tags": ["volatile"]}`:      true,
		farOff + `, "metadata": {"tags": ["tolerance=0.3"]}`: true,
		farOff + `, "metadata": {"tags": ["tolerance=30"]}`:  false,
	} {
		var cell storedCell
		if err := json.Unmarshal([]byte("{"+stored+"}"), &cell); err != nil {
			t.Fatal(err)
		}
		if err := cell.compare(transcript{displays: displays}); (err == nil) != same {
			t.Errorf("%s: got %v", stored, err)
		}
	}
}
