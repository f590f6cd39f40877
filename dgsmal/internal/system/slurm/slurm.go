// Package slurm submits, watches and cancels batch jobs through Slurm's own
// commands, and outlasts a controller's bad minutes. Jobs are known by name, so
// one can be found even if the answer to its submission was lost.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// FileLag is how long a file written on a node may take to show here; NFS
// caches a folder for up to a minute. Tests shorten it.
var FileLag = 70 * time.Second

// patience is how long a controller may go on failing. Tests shorten it.
var patience = 15 * time.Minute

const (
	tick         = 200 * time.Millisecond
	longestPause = 30 * time.Second
	longestCall  = 2 * time.Minute // Slurm's own time-outs are shorter
)

// Check reports whether Slurm's commands are installed and the user's options
// can be passed on.
func Check(options []string) error {
	if _, err := splitOptions(options); err != nil {
		return err
	}
	if cluster := os.Getenv("SBATCH_CLUSTERS"); cluster != "" {
		return fmt.Errorf("SBATCH_CLUSTERS would send jobs to %q, where squeue does not look; unset it%s", cluster, otherCluster)
	}
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("cannot use Slurm: %s is not on the PATH", program)
		}
	}
	return nil
}

const otherCluster = ". To use another cluster, set SLURM_CLUSTERS, which all of Slurm's commands follow"

// Quote joins words into a command line from which sh gets the same words.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		// sbatch refuses a script that holds CR LF, so the two are kept apart.
		quoted[i] = "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(word) + "'"
	}
	return strings.Join(quoted, " ")
}

// call runs one of Slurm's commands and returns what it printed.
func call(ctx context.Context, stdin, program string, args ...string) (string, error) {
	limited, release := context.WithTimeout(ctx, longestCall)
	defer release()
	cmd := exec.CommandContext(limited, program, args...)
	var stderr bytes.Buffer
	cmd.Stdin, cmd.Stderr, cmd.WaitDelay = strings.NewReader(stdin), &stderr, time.Second
	cmd.Env, cmd.SysProcAttr = environment(), apartFromTerminal()
	out, err := cmd.Output()
	switch {
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return string(out), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case limited.Err() != nil:
		return "", fmt.Errorf("%s timed out after %v", program, longestCall)
	case stderr.Len() > 0:
		return "", errors.New(strings.ReplaceAll(strings.TrimSpace(stderr.String()), "\n", "; "))
	}
	return "", fmt.Errorf("%s: %w", program, err)
}

// pauseAfter grows with the time spent waiting, to spare the controller.
func pauseAfter(waited time.Duration) time.Duration { return min(max(waited/4, tick), longestPause) }

func sleep(ctx context.Context, pause time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(pause):
	}
	return ctx.Err()
}

func user() string { return fmt.Sprint(os.Getuid()) }
