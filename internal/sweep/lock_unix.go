//go:build unix

package sweep

import (
	"os"

	"golang.org/x/sys/unix"
)

// tryLock locks file until it is closed, and fails only if another holds the
// lock. Some cluster file systems have no locks, and must work all the same.
func tryLock(file *os.File) bool {
	return unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB) != unix.EWOULDBLOCK
}
