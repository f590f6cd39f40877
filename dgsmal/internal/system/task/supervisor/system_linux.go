package supervisor

import "syscall"

func nameProcess() { _ = write("/proc/self/comm", []byte(Name), false) }

func endWithParent(attr *syscall.SysProcAttr) { attr.Pdeathsig = syscall.SIGTERM }

// diskIsFull is cheap enough to ask while the program runs, which may clear up before it ends.
func diskIsFull(dir string) bool {
	var disk syscall.Statfs_t
	if syscall.Statfs(dir, &disk) != nil || disk.Blocks == 0 {
		return false
	}
	return disk.Bavail == 0 && !hasRoom(dir)
}
