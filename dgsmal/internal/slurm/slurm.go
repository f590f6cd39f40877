// Package slurm submits, watches and cancels batch jobs through Slurm's own
// commands. Jobs are known by name, so a program that was killed just after
// submitting one can still find it.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// Job is a batch job, or an array of them.
type Job struct {
	Name    string   // unique to the work; letters, digits and hyphens
	Dir     string   // absolute folder in which the script starts
	Log     string   // file in Dir for the script's output; %a is the array index
	Array   string   // indices as sbatch takes them, such as "0-15"; empty for one job
	Options []string // the user's options for sbatch
	Script  string   // commands for /bin/sh
}

// Submit queues the job and returns its id. Jobs of one name run one after
// another, unless the user's options set another dependency.
func Submit(ctx context.Context, job Job) (string, error) {
	options, err := splitOptions(job.Options)
	if err != nil {
		return "", err
	}
	args := slices.Concat([]string{"--dependency=singleton"}, options,
		[]string{"--parsable", "--job-name=" + job.Name, "--chdir=" + job.Dir, "--output=" + literal(job.Dir) + "/" + job.Log})
	if job.Array != "" {
		args = append(args, "--array="+job.Array)
	}
	// sbatch reads directives up to the first command, so ":" keeps it out of the script.
	out, err := call(ctx, "#!/bin/sh\n:\n"+job.Script+"\n", "sbatch", args...)
	if err != nil {
		return "", err
	}
	match := jobID.FindStringSubmatch(out)
	if match == nil {
		return "", fmt.Errorf("sbatch printed %q, not a job id", strings.TrimSpace(out))
	}
	return match[1], nil
}

// literal guards a folder against sbatch's filename patterns, which apply to the
// whole path of a log. Any backslash turns them off.
func literal(dir string) string {
	if strings.Contains(dir, `\`) {
		return strings.ReplaceAll(dir, `\`, `\\`)
	}
	return strings.ReplaceAll(dir, "%", "%%")
}

var jobID = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

// Cancel cancels the user's jobs of this name, if there are any.
func Cancel(ctx context.Context, name string) error {
	_, err := call(ctx, "", "scancel", "--user="+user(), "--name="+name)
	return err
}

// Check reports whether Slurm's commands are installed and the user's options
// can be passed on.
func Check(options []string) error {
	if _, err := splitOptions(options); err != nil {
		return err
	}
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("cannot use Slurm: %s is not on the PATH", program)
		}
	}
	return nil
}

// Quote joins words into a command line from which sh gets the same words.
func Quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		// sbatch refuses a script that holds CR LF, so the two are kept apart.
		quoted[i] = "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(word) + "'"
	}
	return strings.Join(quoted, " ")
}

// reserved are the options of sbatch that would hide a job or its log from us.
var reserved = []string{
	"-a", "--array", "-D", "--chdir", "-e", "--error", "-J", "--job-name", "-M", "--clusters",
	"-o", "--output", "-Q", "--quiet", "-W", "--wait", "--test-only", "--wrap",
}

var nextOption = regexp.MustCompile(`\s+-`)

// splitOptions turns options as people type them ("--mem=4G", "-p short -c 4")
// into arguments.
func splitOptions(options []string) ([]string, error) {
	var args []string
	for _, text := range options {
		for option := range strings.SplitSeq(nextOption.ReplaceAllString(strings.TrimSpace(text), "\x00-"), "\x00") {
			if len(option) < 2 || option[0] != '-' {
				return nil, fmt.Errorf("%q is not an option of sbatch; write it like --partition=short", option)
			}
			head, value, spaced := strings.Cut(option, " ")
			name, _, joined := strings.Cut(head, "=")
			if option[1] != '-' {
				name = option[:2]
			}
			switch {
			case slices.Contains(reserved, name):
				return nil, fmt.Errorf("the sbatch option %s cannot be passed on: jobs must keep the name, place and logs by which they are followed", name)
			case spaced && !joined:
				args = append(args, head, strings.TrimSpace(value))
			default:
				args = append(args, option)
			}
		}
	}
	return args, nil
}

// call runs one of Slurm's commands and returns what it printed.
func call(ctx context.Context, stdin, program string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdin = strings.NewReader(stdin)
	cmd.Env = slices.DeleteFunc(os.Environ(), interferes)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	switch {
	case err == nil:
		return string(out), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case stderr.Len() > 0:
		return "", errors.New(strings.ReplaceAll(strings.TrimSpace(stderr.String()), "\n", "; "))
	}
	return "", fmt.Errorf("%s: %w", program, err)
}

// interferes reports whether an environment variable would filter the queue or
// stand in for a reserved option.
func interferes(variable string) bool {
	return slices.ContainsFunc([]string{"SQUEUE_", "SCANCEL_", "SBATCH_ARRAY_INX=", "SBATCH_CLUSTERS=", "SBATCH_ERROR=", "SBATCH_WAIT="},
		func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

func user() string { return fmt.Sprint(os.Getuid()) }
