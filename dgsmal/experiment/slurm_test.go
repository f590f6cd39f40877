//go:build unix

package experiment

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/gsa/dgsmal/internal/system/slurm/slurmtest"
)

func TestArrayOutlastsBadMinutesAndLateParts(t *testing.T) {
	g, _ := smallGrid(t)
	node := g
	node.Dir = t.TempDir()
	must(t, node.RunShare(t.Context(), 0, 1))
	t.Setenv("PARTS", filepath.Join(node.Dir, partsDir))
	cluster := slurmtest.Start(t, map[string]string{
		"squeue": "once squeue && refuse Socket timed out",
		"queued": "refuse Socket timed out",
		"end":    `(sleep 1.5; mv "$PARTS" .) &`,
	})
	var warnings []string
	results, err := g.RunOnSlurm(t.Context(), Array{Command: []string{"true"}, Tasks: 2, Warn: func(w string) { warnings = append(warnings, w) }})
	must(t, err)
	if len(results) != len(g.Acqs) || len(cluster.States()) != 1 || len(warnings) != 1 || !strings.Contains(warnings[0], "Socket timed out") {
		t.Errorf("got %d results from the jobs %v, with the warnings %q", len(results), cluster.States(), warnings)
	}
}

func TestArrayThatFailsIsReported(t *testing.T) {
	g, _ := smallGrid(t)
	slurmtest.Start(t, nil)
	if _, err := g.RunOnSlurm(t.Context(), Array{Command: []string{"false"}}); err == nil || !strings.Contains(err.Error(), "job 1 ended as FAILED") {
		t.Errorf("got %v", err)
	}
}

func TestInterruptDuringSbatchCancelsTheArray(t *testing.T) {
	g, _ := smallGrid(t)
	cluster := slurmtest.Start(t, map[string]string{"sbatch": "once sbatch; sleep 0.3", "start": "exit"})
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for !cluster.Seen("sbatch") && ctx.Err() == nil {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()
	_, err := g.RunOnSlurm(ctx, Array{Command: []string{os.DevNull}})
	if !errors.Is(err, context.Canceled) || !slices.Equal(cluster.States(), []string{"CANCELLED"}) {
		t.Errorf("got %v, and the jobs are %v", err, cluster.States())
	}
}
