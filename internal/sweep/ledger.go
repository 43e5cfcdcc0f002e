package sweep

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/owac/owac/internal/files/atomicfile"
	"github.com/owac/owac/solve"
)

// span is a run of bytes in a file.
type span struct{ start, end int64 }

// visitor is shown each row of a file, and says whether the row is to stay.
type visitor func(row Row) (keep bool, err error)

// scan visits the rows in r. It returns the parts to drop: the rows not kept,
// and a last line that a kill or a crash left unfinished.
func scan(r io.Reader, path string, f format, visit visitor) (drop []span, err error) {
	lines := bufio.NewReader(r)
	var at span
	for number := 1; ; number++ {
		line, readErr := lines.ReadBytes('\n')
		if readErr != nil && readErr != io.EOF {
			return nil, readErr
		}
		if len(line) == 0 {
			return drop, nil
		}
		at = span{at.end, at.end + int64(len(line))}
		if line = bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF"))); len(line) == 0 {
			continue
		}
		row, err := decode(f, line)
		keep := err == nil
		// After a crash, the end of a file may read as zeros.
		if err != nil && readErr == io.EOF && f.couldBegin(bytes.TrimRight(line, "\x00")) {
			err = nil
		} else if err == nil && row != nil {
			keep, err = visit(*row)
		}
		if err != nil {
			return nil, fmt.Errorf("cannot resume from %s, line %d: %w\nthe file is unchanged; to start afresh, choose another name or move it away", path, number, err)
		}
		if !keep {
			drop = append(drop, at)
		}
	}
}

func decode(f format, line []byte) (*Row, error) {
	if bytes.HasPrefix(line, []byte("\xFF\xFE")) || bytes.HasPrefix(line, []byte("\xFE\xFF")) {
		return nil, errors.New("it is UTF-16, and a sweep appends UTF-8")
	}
	row, err := f.decode(line)
	if err != nil || row == nil {
		return nil, err
	}
	if _, err := parseFingerprint(row.Fingerprint); err != nil {
		return nil, err
	}
	switch row.Status {
	case solve.Optimal, solve.Approximate, solve.Feasible:
		if row.Objective == nil {
			return nil, fmt.Errorf("it is %s but has no objective", row.Status)
		}
	case solve.Infeasible, solve.Unbounded, solve.Unknown:
	default:
		return nil, fmt.Errorf("%q is not a status", row.Status)
	}
	return row, nil
}

// ledger is the file of a sweep's rows, locked and open for appending.
type ledger struct {
	file   *os.File
	format format
}

// openLedger visits the rows of the file at path, which it creates if need be.
// It changes the file only after every row has been accepted.
func openLedger(path string, spec *Spec, visit visitor) (*ledger, error) {
	f, err := formatOf(path, spec.Grid, spec.Columns...)
	if err != nil {
		return nil, err
	}
	file, err := openLocked(path)
	if err != nil {
		return nil, err
	}
	drop, err := scan(file, path, f, visit)
	if err == nil && len(drop) > 0 {
		file, err = without(file, drop)
	}
	l := &ledger{file, f}
	if err == nil {
		err = l.prepare()
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return l, nil
}

func openLocked(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot keep a sweep in %s: it is not a regular file", path)
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	if !tryLock(file) {
		file.Close()
		return nil, fmt.Errorf("another sweep is writing to %s; give each its own file", path)
	}
	return file, nil
}

// without replaces file by a copy that lacks the spans, and opens the copy.
func without(file *os.File, drop []span) (*os.File, error) {
	defer file.Close()
	err := atomicfile.Write(file.Name(), func(w io.Writer) error {
		defer file.Close() // Windows cannot replace an open file
		info, err := file.Stat()
		if err != nil {
			return err
		}
		from := int64(0)
		for _, gap := range append(drop, span{info.Size(), info.Size()}) {
			if _, err := io.Copy(w, io.NewSectionReader(file, from, gap.start-from)); err != nil {
				return err
			}
			from = gap.end
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return openLocked(file.Name())
}

// prepare ends the last line if it is open, and writes a header if one is due.
func (l *ledger) prepare() error {
	info, err := l.file.Stat()
	if err != nil {
		return err
	}
	due, last := l.format.header(), []byte{'\n'}
	if info.Size() > 0 {
		if _, err := l.file.ReadAt(last, info.Size()-1); err != nil {
			return err
		}
	}
	if last[0] != '\n' {
		due = append([]byte{'\n'}, due...)
	}
	_, err = l.file.Write(due)
	return err
}

// add appends a row in one write, so that a kill can tear only the last line.
func (l *ledger) add(row Row) error {
	line, err := l.format.encode(row)
	if err == nil {
		_, err = l.file.Write(line)
	}
	return err
}

func (l *ledger) sync() error {
	if err := l.file.Sync(); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

func (l *ledger) close() error { return errors.Join(l.sync(), l.file.Close()) }
