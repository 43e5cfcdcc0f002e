//go:build !nolpsolve && amd64

package lpsolve

import (
	"fmt"
	"path/filepath"
	"syscall"
)

// open loads a shared library and returns a way to find its functions.
func open(path string) (find func(name string) (uintptr, error), err error) {
	if !filepath.IsAbs(path) { // Windows would look in the working folder, among a model's data
		return nil, fmt.Errorf("%s is not a full path", path)
	}
	shared, err := syscall.LoadLibrary(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return func(name string) (uintptr, error) { return syscall.GetProcAddress(shared, name) }, nil
}
