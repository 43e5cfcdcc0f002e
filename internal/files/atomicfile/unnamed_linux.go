package atomicfile

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"golang.org/x/sys/unix"
)

// createUnnamed opens a file that appears at path only when link is called, so
// that a killed process leaves nothing behind. It returns nil if it cannot.
func createUnnamed(path string, mode fs.FileMode) (file *os.File, link func() error) {
	folder, _ := filepath.Split(path)
	file, err := os.OpenFile(cmp.Or(folder, "."), os.O_WRONLY|unix.O_TMPFILE, mode)
	if err != nil {
		return nil, nil
	}
	handle := "/proc/self/fd/" + strconv.Itoa(int(file.Fd()))
	if _, err := os.Stat(handle); err != nil {
		file.Close()
		return nil, nil
	}
	return file, func() error {
		return unix.Linkat(unix.AT_FDCWD, handle, unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
	}
}
