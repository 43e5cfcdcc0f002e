// Package infile reads whole input files, up to a size limit.
package infile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/owac/owac/internal/system/limits"
	"github.com/owac/owac/internal/system/memory"
)

// Read returns the contents of the file at path, which limit caps.
func Read(path string, limit limits.Limit, set limits.Set) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	defer file.Close()
	size := int64(0)
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	return read(file, size, path, limit, set)
}

// ReadFrom is Read for an open stream, which messages call name.
func ReadFrom(r io.Reader, name string, limit limits.Limit, set limits.Set) ([]byte, error) {
	return read(r, 0, name, limit, set)
}

// Unpack returns data as it is, unless it is a gzip file. That is measured
// first, since the size that it states cannot be trusted.
func Unpack(data []byte, name string, set limits.Set) ([]byte, error) {
	unpacker, notPacked := gzip.NewReader(bytes.NewReader(data))
	if notPacked != nil {
		return data, nil
	}
	size, err := io.Copy(io.Discard, beyond(unpacker, set.Of(limits.Unpacked)))
	if err == nil {
		err = unpacker.Reset(bytes.NewReader(data))
	}
	if err != nil {
		return nil, cannotRead(name, err)
	}
	return read(unpacker, size, name, limits.Unpacked, set)
}

// beyond ends r one byte after what is allowed.
func beyond(r io.Reader, allowed int64) io.Reader {
	return io.LimitReader(r, max(allowed, allowed+1)) // max guards against overflow
}

// read takes in a stream that is expected to hold size bytes, but may hold more.
func read(r io.Reader, size int64, name string, limit limits.Limit, set limits.Set) ([]byte, error) {
	allowed := set.Of(limit)
	if size > allowed {
		return nil, limit.Exceeded(name, allowed)
	}
	r = beyond(r, allowed)
	var data []byte
	for room := size + bytes.MinRead; ; room += min(room, allowed-room+1) {
		if shortage := memory.Room(name, float64(room)); shortage != nil {
			// More memory would be of no use to what is over the limit as well.
			if rest, _ := io.Copy(io.Discard, r); int64(len(data))+rest <= allowed {
				return nil, shortage
			}
			return nil, limit.Exceeded(name, allowed)
		}
		data = append(make([]byte, 0, room), data...)
		for len(data) < cap(data) {
			n, err := r.Read(data[len(data):cap(data)])
			switch data = data[:len(data)+n]; {
			case int64(len(data)) > allowed:
				return nil, limit.Exceeded(name, allowed)
			case err == io.EOF:
				return data, nil
			case err != nil:
				return nil, cannotRead(name, err)
			}
		}
	}
}

func cannotRead(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
