package slurm

import (
	"os"
	"regexp"
	"slices"
)

var (
	// These would filter the queue, stand in for a reserved option, or clash with a job's own memory.
	interfering = regexp.MustCompile(`^(SQUEUE_|SCANCEL_|SBATCH_(ARRAY_INX|ERROR|WAIT)=|SLURM_MEM_PER_)`)
	// Slurm describes a job in these. sbatch hands them on, and srun takes them for its options.
	ofAJob = regexp.MustCompile(`^(SLURMD?_|SRUN_|SBATCH_(MEM|CPU)_BIND|PMIX?_|(CUDA|ROCR)_VISIBLE_DEVICES=|GPU_DEVICE_ORDINAL=|ZE_AFFINITY_MASK=)`)
	// Those of them that a user or a site sets, to reach the cluster or for every step.
	preferences = regexp.MustCompile(`^(SLURM_(CONF|CONF_SERVER|CLUSTERS|JWT|ACCOUNT|PARTITION|QOS|HINT|MPI_TYPE|KILL_BAD_EXIT|UNBUFFEREDIO)=|SLURM_PMIX_[A-Z_]*(CONN|TIMEOUT)|PMIX_MCA_)`)
)

// environment returns that of Slurm's commands, and so of the jobs. If this
// process is itself in a job, its settings are not theirs.
func environment() []string {
	inJob := os.Getenv("SLURM_JOB_ID") != ""
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return interfering.MatchString(variable) || inJob && ofAJob.MatchString(variable) && !preferences.MatchString(variable)
	})
}
