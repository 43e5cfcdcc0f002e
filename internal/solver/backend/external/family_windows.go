package external

import (
	"os"
	"os/exec"

	"golang.org/x/sys/windows"
)

// family is a program and its descendants, as a job object.
type family struct {
	process *os.Process
	job     windows.Handle // 0 if there is none
}

func start(process *exec.Cmd) (*family, error) {
	if err := process.Start(); err != nil {
		return nil, err
	}
	f := &family{process: process.Process}
	if job, err := windows.CreateJobObject(nil, nil); err == nil {
		f.job = job
		_ = f.process.WithHandle(func(handle uintptr) { _ = windows.AssignProcessToJobObject(job, windows.Handle(handle)) })
	}
	return f, nil
}

// interrupt has nothing to send: a console's Ctrl-C reaches the program by itself.
func (f *family) interrupt() bool { return true }

func (f *family) kill() {
	_ = f.process.Kill()
	if f.job != 0 {
		_ = windows.TerminateJobObject(f.job, 1)
		_ = windows.CloseHandle(f.job)
		f.job = 0
	}
}
