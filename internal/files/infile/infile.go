// Package infile reads whole input files, up to a size limit.
package infile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/owac/owac/internal/system/limits"
)

// Read returns the contents of the file at path, which limit caps.
func Read(path string, limit limits.Limit, set limits.Set) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	defer file.Close()
	return ReadFrom(file, path, limit, set)
}

// ReadFrom is Read for an open stream, which messages call name.
func ReadFrom(r io.Reader, name string, limit limits.Limit, set limits.Set) ([]byte, error) {
	allowed := set.Of(limit)
	data, err := io.ReadAll(io.LimitReader(r, max(allowed, allowed+1))) // max guards against overflow
	if err != nil {
		return nil, cannotRead(name, err)
	}
	if int64(len(data)) > allowed {
		return nil, limit.Exceeded(name, allowed)
	}
	return data, nil
}

func cannotRead(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
