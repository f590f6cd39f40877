package slurm

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// reserved are the options of sbatch that would hide a job or its log from us.
var reserved = []string{
	"-a", "--array", "-D", "--chdir", "-e", "--error", "-J", "--job-name", "-M", "--clusters",
	"-o", "--output", "-Q", "--quiet", "-W", "--wait", "--test-only", "--wrap",
}

// switches are the short options that take no value, so that another may follow in the same word.
const switches = "HOsv"

var nextOption = regexp.MustCompile(`\s+-`)

// splitOptions turns options as people type them ("--mem=4G", "-p short -c 4")
// into arguments.
func splitOptions(options []string) ([]string, error) {
	var args []string
	for _, text := range options {
		for option := range strings.SplitSeq(nextOption.ReplaceAllString(strings.TrimSpace(text), "\x00-"), "\x00") {
			head, value, spaced := strings.Cut(option, " ")
			name, _, joined := strings.Cut(head, "=")
			if !strings.HasPrefix(name, "-") || strings.Trim(name, "-") == "" {
				return nil, fmt.Errorf("%q is not an option of sbatch; write it like --partition=short", option)
			}
			if err := checkOption(name); err != nil {
				return nil, err
			}
			if spaced && !joined {
				args = append(args, head, strings.TrimSpace(value))
			} else {
				args = append(args, option)
			}
		}
	}
	return args, nil
}

// checkOption refuses a reserved option, however it is abbreviated.
func checkOption(name string) error {
	if letters := strings.TrimLeft(name[1:], switches); name[1] != '-' && letters != "" {
		name = "-" + letters[:1]
	}
	i := slices.IndexFunc(reserved, func(option string) bool { return strings.HasPrefix(option, name) })
	if i < 0 {
		return nil
	}
	advice := ""
	if reserved[i] == "-M" || reserved[i] == "--clusters" {
		advice = otherCluster
	}
	return fmt.Errorf("the sbatch option %s cannot be passed on: jobs must keep the name, place and logs by which they are followed%s", name, advice)
}
