//go:build !linux

package atomicfile

import (
	"io/fs"
	"os"
)

// createUnnamed returns nil, since only Linux has files without a name.
func createUnnamed(string, fs.FileMode) (file *os.File, link func() error) { return nil, nil }
