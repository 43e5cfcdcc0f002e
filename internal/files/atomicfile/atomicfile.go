// Package atomicfile replaces a file all at once or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Write gives path the content that fill writes. If fill or the disk fails, or
// the process is killed, the old file stays whole. It keeps the file's
// permissions and follows symbolic links. Devices and pipes, which cannot be
// replaced, are written directly.
func Write(path string, fill func(io.Writer) error) error {
	target, err := resolve(path)
	if err != nil {
		return failure(path, err)
	}
	switch target {
	case "/dev/stdout", "/dev/fd/1":
		return fill(named{os.Stdout, path})
	case "/dev/stderr", "/dev/fd/2":
		return fill(named{os.Stderr, path})
	}
	old, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, target, nil, fill)
	case err != nil:
		return failure(path, err)
	}
	// Opening also refuses a folder, and a read-only file that a rename would replace.
	file, err := os.OpenFile(target, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return failure(path, err)
	}
	if old.Mode().IsRegular() && !isDescriptor(target) {
		file.Close()
		return replace(path, target, old, fill)
	}
	if err := fill(named{file, path}); err != nil {
		file.Close()
		return err
	}
	return failure(path, file.Close())
}

// Remove deletes the file that Write would replace, and reports whether there was one.
func Remove(path string) (removed bool, err error) {
	target, err := resolve(path)
	if err != nil {
		return false, failure(path, err)
	}
	if info, err := os.Stat(target); err != nil || !info.Mode().IsRegular() || isDescriptor(target) {
		return false, nil
	}
	err = os.Remove(target)
	return err == nil, err
}

func replace(path, target string, old fs.FileInfo, fill func(io.Writer) error) error {
	folder, _ := filepath.Split(target)
	temporary := fmt.Sprintf("%s.owac-%016x.tmp", folder, rand.Uint64())
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	file, link := createUnnamed(temporary, mode)
	if file == nil {
		var err error
		if file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
			return failure(path, err)
		}
	}
	defer os.Remove(temporary)
	defer file.Close()
	if err := fill(named{file, path}); err != nil {
		return err
	}
	if old != nil {
		// A file system without owners or modes may refuse these.
		keepOwner(file, old)
		_ = file.Chmod(mode)
		// The old content must not go before the new is on the disk.
		if err := file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return failure(path, err)
		}
	}
	if link != nil {
		if err := link(); err != nil {
			return failure(path, err)
		}
	}
	if err := file.Close(); err != nil {
		return failure(path, err)
	}
	return failure(path, os.Rename(temporary, target))
}

// resolve follows symbolic links, also to a file that does not exist yet.
func resolve(path string) (string, error) {
	for range 255 {
		if isDescriptor(path) {
			return path, nil
		}
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(link) {
			// Not Join, which would cancel ".." against a folder that is itself a link.
			folder, _ := filepath.Split(path)
			link = folder + link
		}
		path = link
	}
	return "", errors.New("too many levels of symbolic links")
}

// isDescriptor reports whether path stands for a file that is already open.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") ||
		strings.HasPrefix(path, "/proc/") && strings.Contains(path, "/fd/")
}

// named reports write errors under the path that the user gave.
type named struct {
	file *os.File
	path string
}

func (n named) Write(data []byte) (int, error) {
	count, err := n.file.Write(data)
	return count, failure(n.path, err)
}

func failure(path string, err error) error {
	switch cause := err.(type) {
	case nil:
		return nil
	case *fs.PathError:
		err = cause.Err
	case *os.LinkError:
		err = cause.Err
	}
	return &fs.PathError{Op: "cannot write", Path: path, Err: err}
}
