package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/owac/owac/internal/files/atomicfile"
)

// checkOutputs refuses outputs that would replace an input or each other, or
// that cannot be written. Empty paths are skipped.
func checkOutputs(inputs []string, outputs ...string) error {
	for i, output := range outputs {
		if output == "" || output == stdPath {
			continue
		}
		if err := refuseInput(inputs, output); err != nil {
			return err
		}
		info, err := os.Stat(output)
		if err == nil && !info.Mode().IsRegular() && !info.IsDir() {
			continue // a device or a pipe, which a trial would disturb
		}
		for _, earlier := range outputs[:i] {
			if earlier != "" && samePlace(earlier, output) {
				return usagef("two outputs would be written to %s", output)
			}
		}
		errTrial := errors.New("only a trial")
		if err := atomicfile.Write(output, func(io.Writer) error { return errTrial }); !errors.Is(err, errTrial) {
			return err
		}
	}
	return nil
}

// refuseInput fails if output is one of the inputs under any name.
func refuseInput(inputs []string, output string) error {
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() {
		return nil
	}
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == stdPath {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(info, target) {
			return fmt.Errorf("refusing to write %s: it would overwrite the input %s", output, sourceName(input))
		}
	}
	return nil
}

// samePlace reports whether two paths, which need not exist, name one file.
func samePlace(a, b string) bool {
	return sameFile(a, b) || filepath.Base(a) == filepath.Base(b) && sameFile(filepath.Dir(a), filepath.Dir(b))
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// extension returns the extension of path in lower case, looking past ".gz".
func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// writeFile replaces the file at path atomically, compressed if its name ends
// in ".gz". The path "-" is standard output.
func (con *console) writeFile(path string, fill func(io.Writer) error) error {
	if path == stdPath {
		return fill(con.stdout)
	}
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		fill = compressed(fill)
	}
	return con.writeFiles(outputFile{path, fill})
}

type outputFile struct {
	path string
	fill func(io.Writer) error
}

// writeFiles replaces none of the files until all of them are filled.
func (con *console) writeFiles(files ...outputFile) error {
	con.writing.Lock()
	err := con.fillThenReplace(files)
	con.writing.Unlock()
	if con.quitting.Load() {
		select {} // quit is about to end the process
	}
	return err
}

// fillThenReplace writes each file within the write of the one before it.
func (con *console) fillThenReplace(files []outputFile) error {
	if len(files) == 0 {
		return nil
	}
	return atomicfile.Write(files[0].path, func(w io.Writer) error {
		if err := files[0].fill(abandonable{w, con}); err != nil {
			return err
		}
		return con.fillThenReplace(files[1:])
	})
}

func compressed(fill func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		if err := fill(packer); err != nil {
			return err
		}
		return packer.Close()
	}
}

// abandonable fails once the process is quitting.
type abandonable struct {
	w   io.Writer
	con *console
}

func (a abandonable) Write(p []byte) (int, error) {
	if a.con.quitting.Load() {
		return 0, context.Canceled
	}
	return a.w.Write(p)
}

// systemCause strips the operation and path from an error of the system.
func systemCause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
