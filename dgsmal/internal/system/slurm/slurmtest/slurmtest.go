// Package slurmtest puts scripts in the place of Slurm's commands. They run each
// job at once on this machine, and can be made to misbehave.
package slurmtest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// A job is a file in jobs, named by its id, that holds "STATE|REASON|NAME".
var commands = map[string]string{
	"sbatch": `
for arg; do
  case $arg in
  --job-name=*) name=${arg#*=} ;;
  --chdir=*) dir=${arg#*=} ;;
  --array=*) last=${arg#*-*-*-} ;;
  esac
done
hook sbatch
id=$(($(ls "$cluster/scripts" | wc -l) + 1))
cat >"$cluster/scripts/$id"
mark() { echo "$1|$name" >"$cluster/jobs/.$id" && mv "$cluster/jobs/.$id" "$cluster/jobs/$id"; }
mark 'PENDING|None'
(
  cd "$dir" || exit
  hook start
  mark 'RUNNING|None'
  state=COMPLETED
  for task in $(seq 0 "${last:-0}"); do
    SLURM_JOB_ID=$id SLURM_ARRAY_TASK_ID=$task sh "$cluster/scripts/$id" >>slurm.log 2>&1 || state=FAILED
  done
  hook end
  mark "$state|None"
) </dev/null >/dev/null 2>&1 &
hook queued
echo "$id"`,
	"squeue": `
case $* in *PreemptTime*) hook preemption; echo N/A; exit ;; esac
hook squeue
cd "$cluster/jobs" && for id in $(ls | sort -n); do echo "$id|$(cat "$id")"; done`,
	"scancel": `
hook scancel
for job in $(grep -l "|${2#*=}\$" "$cluster"/jobs/*); do echo "CANCELLED|None|${2#*=}" >"$job"; done`,
	"srun": `hook srun`,
}

const preamble = `#!/bin/sh
cluster=${0%/*}
hook() { [ ! -e "$cluster/$1.hook" ] || . "$cluster/$1.hook"; }
once() { mkdir "$cluster/$1.once" 2>/dev/null; }
refuse() { echo "$*" >&2; exit 1; }
`

// Cluster is the folder of the scripts.
type Cluster string

// Start puts the scripts first on the PATH. Each hook is sh that runs at the
// moment it is named for: as sbatch, squeue, scancel or srun begins, once a job is
// "queued", at its "start" and its "end", and when asked about "preemption". A
// hook may call "once NAME", "refuse MESSAGE" and, in a job, "mark STATE|REASON".
func Start(t *testing.T, hooks map[string]string) Cluster {
	dir := t.TempDir()
	write := func(name, text string) {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	for name, script := range commands {
		write(name, preamble+script)
	}
	for name, script := range hooks {
		write(name+".hook", script)
	}
	write("jobs/.keep", "")
	write("scripts/.keep", "")
	// A job may still be winding up when its result has been read.
	t.Cleanup(func() {
		for deadline := time.Now().Add(time.Minute); slices.Contains(Cluster(dir).States(), "RUNNING") && time.Now().Before(deadline); {
			time.Sleep(10 * time.Millisecond)
		}
	})
	t.Setenv("PATH", dir+string(filepath.ListSeparator)+os.Getenv("PATH"))
	return Cluster(dir)
}

// States returns the state of each job that has been submitted.
func (c Cluster) States() (states []string) {
	jobs, _ := filepath.Glob(filepath.Join(string(c), "jobs", "[0-9]*"))
	for _, job := range jobs {
		text, _ := os.ReadFile(job)
		state, _, _ := strings.Cut(string(text), "|")
		states = append(states, state)
	}
	return states
}

// Seen reports whether a hook has called "once" with this name.
func (c Cluster) Seen(name string) bool {
	_, err := os.Stat(filepath.Join(string(c), name+".once"))
	return err == nil
}
