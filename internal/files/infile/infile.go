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
	"unsafe"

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
	return ReadFrom(file, path, limit, set)
}

// ReadFrom is Read for an open file or stream, which messages call name.
func ReadFrom(r io.Reader, name string, limit limits.Limit, set limits.Set) ([]byte, error) {
	size := int64(0)
	if file, isFile := r.(*os.File); isFile {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			size = info.Size()
		}
	}
	return read(r, size, name, limit, set)
}

// ErrDamaged is the fault of a gzip file that cannot be unpacked.
var ErrDamaged = errors.New("the gzip file is damaged or cut short")

// IsPacked reports whether data is a gzip file.
func IsPacked(data []byte) bool { return bytes.HasPrefix(data, []byte("\x1f\x8b")) }

// Unpack returns data as it is, unless it is a gzip file. That is measured first,
// since the size that it states is only that of its last part, modulo 4 GB.
func Unpack(data []byte, name string, set limits.Set) ([]byte, error) {
	if !IsPacked(data) {
		return data, nil
	}
	unpacker, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, cannotRead(name, ErrDamaged)
	}
	size, err := io.Copy(io.Discard, beyond(unpacker, set.Of(limits.Unpacked)))
	if err != nil || unpacker.Reset(bytes.NewReader(data)) != nil {
		return nil, cannotRead(name, ErrDamaged)
	}
	return read(unpacker, size, name, limits.Unpacked, set)
}

// Text returns data as a string without copying it, so data must not change afterwards.
func Text(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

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
		data = append(memory.Make[byte](int(room))[:0], data...)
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
