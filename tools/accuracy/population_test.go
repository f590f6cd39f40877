package main

import (
	"flag"
	"strings"
	"testing"

	"example.com/gsa/figures/data/accuracy"
)

func setFlags(t *testing.T, values map[string]string) {
	t.Helper()
	for name, value := range values {
		f := flag.Lookup(name)
		if err := f.Value.Set(value); err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = f.Value.Set(f.DefValue) })
	}
}

func TestThePopulationIsMeasuredAndComparedWithAFolder(t *testing.T) {
	folder := t.TempDir()
	setFlags(t, map[string]string{"from": "3", "seeds": "2", "methods": "default-qr", "budgets": "10,14", "keep": folder})
	var text strings.Builder
	if err := measurePopulation(t.Context(), &text); err != nil {
		t.Fatal(err)
	}
	setFlags(t, map[string]string{"seeds": "4", "budgets": "14", "stored": "true", "against": folder})
	if err := measurePopulation(t.Context(), &text); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"seeds 3 to 4", "### thresholds", "| mean runs | 10.0 | 14.0 |", "| studies | 1 |\n", "| everyday | default model, qr, 14 | the other folder | 1 |",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}
	for name, value := range map[string]string{"budgets": "70,35", "against": t.TempDir(), "keep": t.TempDir()} {
		before := flag.Lookup(name).Value.String()
		if setFlags(t, map[string]string{name: value}); measurePopulation(t.Context(), &text) == nil {
			t.Errorf("-%s %s was accepted", name, value)
		}
		setFlags(t, map[string]string{name: before})
	}
}

func TestPopulationTables(t *testing.T) {
	made := func(design string, errors ...float64) (records []record) {
		for seed, e := range errors {
			a := answer{Trial: "everyday plain", Design: design, Seed: seed, Inputs: 4, Decided: 1 + seed, Settled: seed == 0, Error: e, Predicted: 24, Width: 0.5}
			a.Intervals = map[string]accuracy.Intervals{"q95": {{float64(seed) - 0.5, 1}}}
			records = append(records, record{answer: a, Budget: 35, Seconds: 10 * e, Truth: truth{Total: []float64{1}}})
		}
		return records
	}
	ours, theirs := append(made(accuracy.Default, 0.1, 0.4), made(accuracy.DefaultQR, 0.4, 0.4, 9)...), made(accuracy.Default, 0.2, 0.8)
	var text strings.Builder
	if err := printPopulation(&text, ours, theirs, true); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"| summed error | 0.250 ± 0.150 |", "| its geometric mean | 0.200 ± 0.139 |", "| settled | 50.0% |", "| roles decided | 37.5% |",
		"| `q95` holds | 50.0% (1) |", "| predictions hold | 75.0% (0.50) |",
		"| everyday | default, 35 | default model, qr, 35 | 2 | 0.250 / 0.400 | 0.625 ± 0.375 | 0.500 ± 0.347 | 0.625 ± 0.375 |",
		"| everyday plain | default, 35 | the other folder | 2 | 0.250 / 0.500 | 0.500 ± 0.000 | 0.500 ± 0.000 |",
	} {
		if !strings.Contains(text.String(), want) {
			t.Errorf("no %q in\n%s", want, &text)
		}
	}
	theirs[1].Truth.Total[0] = 0.5
	if err := printPopulation(&text, ours, theirs, false); err == nil || !strings.Contains(err.Error(), "another simulator") {
		t.Errorf("with other truths: got %v", err)
	}
}
