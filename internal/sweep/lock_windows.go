package sweep

import (
	"os"

	"golang.org/x/sys/windows"
)

// tryLock locks file until it is closed, and fails only if another holds the
// lock. The locked byte lies far past the end, so that readers are not kept out.
func tryLock(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: 1 << 30})
	return err != windows.ERROR_LOCK_VIOLATION
}
