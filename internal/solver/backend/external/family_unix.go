//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// family is a program and its descendants, as a process group.
type family int

func start(process *exec.Cmd) (family, error) {
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(process.SysProcAttr)
	if err := process.Start(); err != nil {
		return 0, err
	}
	return family(process.Process.Pid), nil
}

func (f family) interrupt() bool { return syscall.Kill(-int(f), syscall.SIGINT) == nil }

func (f family) kill() { _ = syscall.Kill(-int(f), syscall.SIGKILL) }
