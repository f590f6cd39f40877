package study

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"example.com/gsa/dgsmal/internal/system/task/supervisor"
	"example.com/gsa/dgsmal/study/internal/journal"
)

var killCount = flag.Int("kills", 60, "how many kills TestRandomKills makes, over all its kinds")

// descendants returns a process and all below it, parents first.
func descendants(root int) []int {
	children := map[int][]int{}
	stats, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range stats {
		text, _ := os.ReadFile(path)
		if fields := strings.Fields(string(text[strings.LastIndexByte(string(text), ')')+1:])); len(fields) > 1 {
			pid, _ := strconv.Atoi(filepath.Base(filepath.Dir(path)))
			parent, _ := strconv.Atoi(fields[1])
			children[parent] = append(children[parent], pid)
		}
	}
	all := []int{root}
	for i := 0; i < len(all); i++ {
		all = append(all, children[all[i]]...)
	}
	return all
}

// The simulator prints a wrong number first, and another if it gets SIGTERM.
func TestRandomKills(t *testing.T) {
	t.Parallel()
	targets := []struct {
		name string
		pids func(root int) []int
	}{
		{"process", func(root int) []int { return []int{root} }},
		{"group", func(root int) []int { return []int{-root} }},
		{"descendants", descendants},
	}
	for i, target := range targets {
		for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
			t.Run(fmt.Sprint(target.name, " ", signal), func(t *testing.T) {
				t.Parallel()
				k := killer{rng: rand.New(rand.NewPCG(uint64(i), uint64(signal))), signal: signal, pids: target.pids}
				for k.kills*2*len(targets) < *killCount {
					k.harass(t)
				}
				t.Logf("%d kills, %d values, %d stopped under way, %d finished twice", k.kills, k.values, k.restarts-k.repeats, k.repeats)
				// This reaches no evaluation.
				if signal == syscall.SIGKILL && target.name == "process" && k.restarts > 0 {
					t.Errorf("%d evaluations were started again", k.restarts)
				}
			})
		}
	}
}

type killer struct {
	rng    *rand.Rand
	signal syscall.Signal
	pids   func(root int) []int

	kills, values, restarts, repeats int
}

// harass kills the driver of one study until that is complete. Every value must be
// right, and an evaluation whose supervisor has vouched for it must never start again.
func (k *killer) harass(t *testing.T) {
	const budget = 12
	b, startsWhenVouched := bench{t.TempDir()}, map[int]int{}
	starts := func(id int) int {
		return len(slices.DeleteFunc(b.ledger("started"), func(other int) bool { return other != id }))
	}
	for !k.drive(t, b, budget) {
		k.kills++
		endings, _ := filepath.Glob(filepath.Join(b.study(), journal.StateName, "*", supervisor.EndingFile))
		for _, path := range endings {
			id, _ := strconv.Atoi(filepath.Base(filepath.Dir(path))[:4])
			if text, _ := os.ReadFile(path); strings.HasPrefix(string(text), "exit 0") && startsWhenVouched[id] == 0 {
				startsWhenVouched[id] = starts(id)
			}
		}
	}
	s, err := Read(b.study())
	must(t, err)
	for _, e := range s.Evaluations() {
		if then := startsWhenVouched[e.ID]; !slices.Equal(e.Y, []float64{plane(e.X)}) || then > 0 && starts(e.ID) != then {
			t.Errorf("%+v was started %d times, %d before it counted; want y = %v", e, starts(e.ID), then, plane(e.X))
		}
	}
	if len(s.Evaluations()) != budget {
		t.Errorf("the study has %d evaluations", len(s.Evaluations()))
	}
	k.values += budget
	k.restarts += len(b.ledger("started")) - budget
	k.repeats += len(b.ledger("finished")) - budget
}

// drive starts a driver and signals it at a random moment, and reports whether it had completed the study.
func (k *killer) drive(t *testing.T, b bench, budget int) (complete bool) {
	journalSize := func() int64 {
		if info, err := os.Stat(b.journal()); err == nil {
			return info.Size()
		}
		return 0
	}
	before := journalSize()
	cmd := b.driver(t, "stubborn", budget, 1+k.rng.IntN(3), ownSession)
	ctx, exited := context.WithCancel(t.Context())
	// It is reaped only later, so that its id cannot pass to another process.
	go func() {
		_ = unix.Waitid(unix.P_PID, cmd.Process.Pid, nil, unix.WEXITED|unix.WNOWAIT, nil)
		exited()
	}()
	// Most kills are timed from a write, so they land in the thick of the work on
	// a machine of any speed.
	if k.rng.IntN(4) > 0 {
		await(t, "a record", func() bool { return journalSize() != before || ctx.Err() != nil })
	}
	time.Sleep(time.Duration(k.rng.ExpFloat64() * float64(150*time.Millisecond)))
	for _, pid := range k.pids(cmd.Process.Pid) {
		_ = syscall.Kill(pid, k.signal)
	}
	_ = cmd.Wait()
	if complaint := fmt.Sprint(cmd.Stderr); complaint != "" && complaint != context.Canceled.Error()+"\n" {
		t.Fatalf("after %d kills: %s", k.kills, complaint)
	}
	return cmd.ProcessState.Success()
}
